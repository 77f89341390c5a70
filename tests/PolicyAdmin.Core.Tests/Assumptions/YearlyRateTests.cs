using System.Text;
using PolicyAdmin.Core.Assumptions;
using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Core.Tests.Assumptions;

/// <summary>The curves and lapses of a basis, inline and from files.</summary>
public sealed class YearlyRateTests
{
    private const string Fixed = """{"kind": "fixed", "rate": 0.05}""";

    [Fact]
    public void A_curve_from_a_file_is_stored_as_if_it_were_inline()
    {
        var files = new FakeFiles
        {
            Curve = file =>
            {
                Assert.Equal(new YearlyRateFile("c.xlsx", "3", "May", true), file);
                return new YearlyRates([0.05, 0.06], ["odd"]);
            },
        };

        var basis = Read("""{"kind": "curve", "file": "c.xlsx", "column": 3, "sheet": "May", "percent": true}""", files: files);

        Assert.Equal(Read("""{"kind": "curve", "spotRates": [0.05, 0.06]}""").Json, basis.Json);
        Assert.Equal(["c.xlsx: odd"], basis.Warnings);
    }

    [Theory]
    [InlineData("""{"kind": "curve", "spotRates": [6.5]}""", "found 6.5; expected a yearly rate between -1 and 1; 5% is 0.05")]
    [InlineData("""{"kind": "curve", "file": "c.csv"}""", "only on the command line; give the rates inline as spotRates")]
    [InlineData("""{"kind": "curve", "file": "c.csv", "spotRates": [0.05]}""", "expected one or the other")]
    [InlineData("""{"kind": "curve", "spotRates": [0.5], "percent": true}""", "percent: is not a known field")]
    public void An_unfit_curve_is_refused(string interest, string fault) => AssertRefused(fault, () => Read(interest));

    [Fact]
    public void Lapses_from_a_file_are_stored_as_if_they_were_inline()
    {
        var basis = Read(Fixed, """{"file": "l.csv"}""", new FakeFiles { Lapses = _ => new YearlyRates([0.2, 0.1], ["odd"]) });

        Assert.Equal(Read(Fixed, "[0.2, 0.1]").Json, basis.Json);
        Assert.Equal(["l.csv: odd"], basis.Warnings);
    }

    [Theory]
    [InlineData("[20]", "found 20; expected a yearly rate from 0 to 1; 20% is 0.2")]
    [InlineData("[-0.1]", "from 0 to 1")]
    [InlineData("0.1", "expected a list of yearly rates")]
    [InlineData("""{"file": "l.csv"}""", "only on the command line")]
    [InlineData("""{"rates": [0.1]}""", "rates: is not a known field")]
    public void Unfit_lapses_are_refused(string lapses, string fault) => AssertRefused(fault, () => Read(Fixed, lapses));

    [Theory]
    [InlineData("[1, 1, 0.5]", "policy year 1 means that 100% lapse; 1% would be 0.01")]
    [InlineData("[0.5, 1, 0.5]", "policy year 2 means that 100% lapse")]
    [InlineData("[0.8, 0.9, 0.95]", "if it is persistency, the share that stays, the lapse rate is 0.2")]
    public void Lapses_that_look_like_something_else_give_a_warning(string lapses, string warning) =>
        Assert.Contains(warning, Assert.Single(Read(Fixed, lapses).Warnings), StringComparison.Ordinal);

    [Theory]
    [InlineData("[0]")]
    [InlineData("[0.6, 0.3, 0.1]")]
    [InlineData("[0.1, 0.05, 0.8, 1]")]
    public void High_lapses_in_a_few_years_give_no_warning(string lapses) => Assert.Empty(Read(Fixed, lapses).Warnings);

    private static void AssertRefused(string fault, Func<object> read) =>
        Assert.Contains(fault, Assert.Throws<InputRefusedException>(read).Message, StringComparison.Ordinal);

    private static BasisDefinition Read(string interest, string? lapses = null, TableFileReader? files = null)
    {
        var projection = lapses is null ? "" : $$""", "projection": {"lapses": {{lapses}} }""";
        using var input = new JsonInput(Encoding.UTF8.GetBytes($$"""
            {"mortality": {"kind": "table", "name": "SULT"}, "interest": {{interest}} {{projection}} }
            """));
        var definition = BasisReader.Read(input.Root.Object()!, files);
        input.ThrowIfRefused();
        return definition!;
    }
}
