using System.Text;
using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Assumptions;
using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Core.Tests.Assumptions;

/// <summary>The percent and improvement of a table whose q at 60 is 0.25.</summary>
public sealed class AdjustedMortalityTests
{
    private const string Table = """ "kind":"table","firstAge":60,"q":[0.25,1],"fractional":"uniform" """;

    // Stored bases are hashed, so these texts must never change.
    [Theory]
    [InlineData(""" "percent":100.0,"improvement":null """, "")]
    [InlineData(""" "percent":90.0 """, ""","percent":90""")]
    [InlineData(
        """ "improvement":{"rates":[0.010,-0.0],"firstAge":60,"baseYear":2012},"percent":90 """,
        ""","percent":90,"improvement":{"baseYear":2012,"firstAge":60,"rates":[0.01,0]}""")]
    [InlineData(
        """ "improvement":{"rates":[[-0.01,0]],"firstYear":2013,"firstAge":60,"baseYear":2012,"negativeMeans":"improvement"} """,
        ""","improvement":{"baseYear":2012,"firstAge":60,"firstYear":2013,"rates":[[0.01,0]]}""")]
    public void They_are_stored_in_one_form(string given, string stored)
    {
        var json = Read(given).Json;

        Assert.StartsWith($$"""{"mortality":{{{Table.Trim()}}{{stored}}},"interest":""", json, StringComparison.Ordinal);
        Assert.Equal(json, BasisDefinition.FromJson(json).Json);
    }

    [Theory]
    [InlineData(""" "percent":90 """, 0.25 * 0.9)]
    [InlineData(""" "improvement":{"baseYear":2012,"firstAge":59,"rates":[0.01,0.02]} """, 0.25 * 0.98 * 0.98)]
    [InlineData(""" "percent":80,"improvement":{"baseYear":2012,"firstAge":60,"firstYear":2012,"rates":[[0.04,0.02,0.03]]} """, 0.25 * 0.8 * 0.98 * 0.97)]
    public void They_reach_the_valuation(string given, double q)
    {
        var definition = Read(given);

        Assert.Equal(q / 1.05, definition.Basis.Value(Plan.Term(1).On(new Life(60)).IssuedIn(2014)).BenefitValue, 1e-15);
        Assert.Empty(definition.Warnings);
    }

    [Fact]
    public void A_file_is_stored_as_its_rates()
    {
        var files = new FakeFiles
        {
            Scale = file => file == new ScaleFile("s.xlsx", "2", "Male") ? new ScaleRates(60, null, [[0.01]], ["odd"]) : throw new ArgumentException($"{file}"),
        };

        var definition = Read(""" "improvement":{"baseYear":2012,"file":"s.xlsx","column":2,"sheet":"Male"} """, files);

        Assert.Equal(Read(""" "improvement":{"baseYear":2012,"firstAge":60,"rates":[0.01]} """).Json, definition.Json);
        Assert.Equal(["s.xlsx: odd"], definition.Warnings);
    }

    [Theory]
    [InlineData("improvement", "[0.01,0]")]
    [InlineData("worsening", "[-0.01,0]")]
    public void A_file_of_negative_rates_needs_their_meaning(string meaning, string stored)
    {
        var files = new FakeFiles { Scale = _ => new ScaleRates(60, null, [[-0.01], [0]], []) };

        var refusal = Assert.Throws<InputRefusedException>(() => Read(""" "improvement":{"baseYear":2012,"file":"s.xml"} """, files));
        var definition = Read($$""" "improvement":{"baseYear":2012,"file":"s.xml","negativeMeans":"{{meaning}}"} """, files);

        Assert.Contains("negativeMeans", refusal.Message, StringComparison.Ordinal);
        Assert.Contains($"\"rates\":{stored}", definition.Json, StringComparison.Ordinal);
        Assert.Empty(definition.Warnings);
    }

    [Theory]
    [InlineData(""" "rates":[-0.01,-0.02,0] """, "gets worse each year; if it should improve")]
    [InlineData(""" "rates":[0.01],"negativeMeans":"improvement" """, "most rates are positive")]
    [InlineData(""" "rates":[0.1,0.1,0.2] """, "means 10% a year; 0.1% would be 0.001")]
    [InlineData(""" "rates":[0.00015] """, "no rate is above 0.015% a year")]
    [InlineData(""" "rates":[0.01,0.011,0.012,0.013,0.015,0.016,0.018,0.02,0.022,0.024] """, "as those of a mortality table do")]
    [InlineData(""" "firstYear":2020,"rates":[[0.01]] """, "the scale starts in 2020")]
    public void A_doubtful_scale_is_a_warning(string scale, string warning) => Assert.Contains(
        warning, Assert.Single(Read($$""" "improvement":{"baseYear":2012,"firstAge":60,{{scale}}} """).Warnings), StringComparison.Ordinal);

    [Theory]
    [InlineData(""" "percent":0.9 """, "mortality.percent: found 0.9; expected a percentage")]
    [InlineData(""" "percent":"90%" """, "mortality.percent: found \"90%\"")]
    [InlineData(""" "improvement":0.01 """, "mortality.improvement: found 0.01; expected an object")]
    [InlineData(""" "improvement":{"baseYear":2012} """, "mortality.improvement: a scale needs firstAge and rates")]
    [InlineData(""" "improvement":{"firstAge":0,"rates":[0.01]} """, "mortality.improvement.baseYear: is required")]
    [InlineData(""" "improvement":{"baseYear":12,"firstAge":0,"rates":[0.01]} """, "mortality.improvement.baseYear: found 12")]
    [InlineData(""" "improvement":{"baseYear":2012,"file":"s.xml"} """, "table show FILE --improvement --json")]
    [InlineData(""" "improvement":{"baseYear":2012,"firstAge":0,"rates":[0.5,1.5]} """, "rates[0]: found 0.5; expected a yearly rate")]
    [InlineData(""" "improvement":{"baseYear":2012,"firstAge":0,"rates":[0.01,null]} """, "rates[1]: found null")]
    [InlineData(""" "improvement":{"baseYear":2012,"firstAge":0,"rates":[0.01,[0.01]]} """, "rates[1]: found [0.01]")]
    [InlineData(""" "improvement":{"baseYear":2012,"firstAge":0,"rates":[[0.01]]} """, "firstYear: is required")]
    [InlineData(""" "improvement":{"baseYear":2012,"firstAge":0,"firstYear":2013,"rates":[0.01]} """, "firstYear: needs a list")]
    [InlineData(""" "improvement":{"baseYear":2012,"firstAge":0,"firstYear":2013,"rates":[[0.01],[0,0]]} """, "rates[1]: found 2 rates")]
    public void Unfit_input_gives_one_fault(string given, string fault) =>
        Assert.Contains(fault, $"{Assert.Single(Assert.Throws<InputRefusedException>(() => Read(given)).Faults)}", StringComparison.Ordinal);

    private static BasisDefinition Read(string members, TableFileReader? files = null)
    {
        using var input = new JsonInput(Encoding.UTF8.GetBytes($$"""{"mortality":{ {{Table}},{{members}} },"interest":{"kind":"fixed","rate":0.05} }"""));
        var definition = BasisReader.Read(input.Root.Object()!, files);
        input.ThrowIfRefused();
        return definition!;
    }
}
