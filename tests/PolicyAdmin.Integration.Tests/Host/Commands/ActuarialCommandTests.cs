using System.Text.Json.Nodes;
using PolicyAdmin.Integration.Tests.Support;

namespace PolicyAdmin.Integration.Tests.Host.Commands;

/// <summary>The commands that need no database, run as a user runs them.</summary>
public sealed class ActuarialCommandTests : IDisposable
{
    private const string Table = "age;male;female\n95;0,1;0,05\n96;0,2;0,1\n97;0,3;0,2\n98;0,5;0,4\n99;1;1\n";
    private const string Sult = """{"kind": "table", "name": "SULT"}""";

    private readonly Cli _cli = new();

    public void Dispose() => _cli.Dispose();

    [Fact]
    public async Task A_quote_prints_its_schedules_side_by_side()
    {
        var worked = TestData.Reference("worked.json")[0]!["quote"]!;
        var printed = (await _cli.PipeAsync(worked.ToJsonString(), "quote", "-")).Succeeded().Output;

        Assert.Matches(@"Net annual premium\W+15,233,642\.02", printed);
        Assert.Matches(@" 1\W+15,233,642\.02\W+15,476,263\.08\W+502,114\.71\W+0\.00\W+6,418,833\.43", printed);
    }

    [Fact]
    public async Task A_table_file_is_found_beside_the_quote_and_a_refused_quote_keeps_its_place()
    {
        const string Male = """{"kind": "table", "file": "rates.csv", "column": "male"}""";
        Directory.CreateDirectory(_cli.Home["basis"]);
        _cli.Home.Write("basis/rates.csv", Table);
        var result = await _cli.RunAsync("quote", _cli.Home.Write("basis/quotes.json", $"[{Quote(Male, age: 40)},\n{Quote(Male, age: 98)}]"), "--json");

        Assert.Equal(1, result.ExitCode);
        Assert.Equal("line 1: lives[0].age: age is 40; expected an age in the table, 95 to 99", (string?)result.Json[0]!["error"]);
        Assert.Equal(1 + (0.5 / 1.05), (double)result.Json[1]!["annuityValue"]!, 1e-14);
    }

    [Fact]
    public async Task A_simulation_is_the_same_on_one_core_and_near_the_printed_annuity()
    {
        var file = _cli.Home.Write("quote.json", Quote(Sult, age: 20));
        var first = await _cli.JsonAsync("simulate", file, "--seed", "7");
        _cli.Settings["DOTNET_PROCESSOR_COUNT"] = "1";

        Assert.Equal(first.ToJsonString(), (await _cli.JsonAsync("simulate", file, "--seed", "7")).ToJsonString());
        Assert.Equal(20_000, (int)first["paths"]!);
        Assert.Equal(19.9664, (double)first["annuityValue"]!["estimate"]!, 4 * (double)first["annuityValue"]!["standardError"]!);
    }

    [Fact]
    public async Task What_table_show_prints_can_be_read_back_and_given_commutation_columns()
    {
        var inline = await _cli.JsonAsync("table", "show", _cli.Home.Write("rates.csv", Table), "--column", "female");
        var columns = (await _cli.PipeAsync(inline.ToJsonString(), "table", "show", "-", "--interest", "0.25", "--age", "98", "--json")).Succeeded().Json["commutation"]!;

        Assert.Equal("""{"kind":"table","firstAge":95,"q":[0.05,0.1,0.2,0.4,1]}""", inline.ToJsonString());
        Assert.Equal(1 + (0.6 * 0.8), (double)columns[0]!["N"]! / (double)columns[0]!["D"]!, 1e-14);
        Assert.Equal(60_000, (double)columns[1]!["survivors"]!, 1e-9);
    }

    [Fact]
    public async Task A_built_in_table_is_shown_by_its_name() =>
        Assert.Matches(@" 21\W+0\.000253\d+\W+99,975\.0", (await _cli.RunAsync("table", "show", "sult", "--interest", "0.05", "--age", "20")).Succeeded().Output);

    [Fact]
    public async Task Fitted_assumptions_go_into_a_basis_as_they_are()
    {
        // Each rate halves its distance from 4%, so κ = ln 2 a year.
        var rates = _cli.Home.Write("rates.csv", "date,rate\n2020-01-01,12\n2021-01-01,8\n2022-01-01,6\n2023-01-01,5\n2024-01-01,4.5\n");
        var interest = (await _cli.JsonAsync("fit", "cir", rates, "--percent"))["interest"]!;
        var mortality = (await _cli.JsonAsync("fit", "mortality", "SULT", "--law", "makeham", "--ages", "20-100"))["mortality"]!;
        var answer = await _cli.JsonAsync("quote", _cli.Home.Write("quote.json", Quote(mortality.ToJsonString(), age: 129, interest.ToJsonString())));

        Assert.Equal(Math.Log(2), (double)interest["kappa"]!, 1e-12);
        Assert.Equal(1.124, (double)mortality["c"]!, 1e-9);
        Assert.Equal(Math.Exp(-0.04 - (0.005 * 0.5 / Math.Log(2))), (double)answer["benefitValue"]!, 1e-12);
    }

    [Theory]
    [InlineData("table show SULT --interest 5", 1, "5% is 0.05")]
    [InlineData("table show SULT --interest 0,05", 2, "found 0,05; expected a number with a decimal point")]
    [InlineData("fit mortality SULT --law 1", 2, "expected one of deMoivre, gompertz, makeham, weibull")]
    [InlineData("fit mortality SULT --law weibull --ages 20-150", 1, "expected ages that the table has")]
    [InlineData("quote absent.json", 1, "there is no file absent.json")]
    public async Task Bad_input_is_explained(string command, int exitCode, string cause)
    {
        var result = await _cli.RunAsync(command.Split(' '));

        Assert.Equal(exitCode, result.ExitCode);
        Assert.Contains(cause, result.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_laws_fitted_to_the_Indonesian_table_match_other_optimisers()
    {
        var table = TestData.RealFile("tables/TMI_IV_2019.csv");
        var (gompertz, makeham, weibull) = (await Fit("gompertz", "survivors"), await Fit("makeham", "survivors"), await Fit("weibull", "likelihood"));

        // SciPy's figures, which stop within about 4 parts in a million of the optimum.
        AssertNear(gompertz["mortality"]!, 5e-6, ("b", 3.70545e-5), ("c", 1.094667));
        AssertNear(makeham["mortality"]!, 5e-6, ("a", 9.2751e-4), ("b", 8.16201e-6), ("c", 1.115124));
        Assert.Equal(0.0549877, (double)gompertz["objective"]!, 5e-8);
        Assert.Equal(0.0250061, (double)makeham["objective"]!, 5e-8);

        // From a golden-section search that uses expm1. Taking S(0) − S(1) directly keeps four digits, and moves the shape to about 6.325.
        AssertNear(weibull["mortality"]!, 1e-7, ("shape", 6.3229956), ("scale", 84.286963));
        Assert.Equal(-4.19247049157, (double)weibull["objective"]!, 1e-11);
        Assert.Equal(0.1344, (double)weibull["largestGap"]!, 5e-5);

        Task<JsonNode> Fit(string law, string method) => _cli.JsonAsync("fit", "mortality", table, "--column", "laki_laki", "--law", law, "--method", method, "--ages", "0-111");
    }

    [Fact]
    public async Task CIR_is_fitted_to_real_histories_as_they_were_published()
    {
        var indonesia = await _cli.JsonAsync("fit", "cir", TestData.RealFile("rates/BI-7Day-RR-2016-2025.xlsx"));
        var bills = await _cli.JsonAsync("fit", "cir", TestData.RealFile("rates/macrodata.csv"), "--column", "tbilrate", "--percent", "--step", "0.25");

        Assert.Equal(117, (int)indonesia["observations"]!);
        AssertNear(indonesia["interest"]!, 3e-6, ("kappa", 0.213662), ("theta", 0.0456682), ("sigma", 0.0259619), ("r0", 0.0475));
        AssertNear(bills["interest"]!, 3e-6, ("kappa", 0.172737), ("theta", 0.0502123), ("sigma", 0.0653852), ("r0", 0.0012));
    }

    private static void AssertNear(JsonNode model, double relativeError, params (string Name, double Value)[] expected) =>
        Assert.All(expected, parameter => Assert.Equal(parameter.Value, (double)model[parameter.Name]!, relativeError * parameter.Value));

    private static string Quote(string mortality, int age, string interest = """{"kind": "fixed", "rate": 0.05}""") =>
        $$"""{"plan": {"benefit": "wholeLife"}, "sumAssured": 1000, "lives": [{"age": {{age}}}], "basis": {"mortality": {{mortality}}, "interest": {{interest}} } }""";
}
