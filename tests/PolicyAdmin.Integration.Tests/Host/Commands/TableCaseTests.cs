using System.Text.Json.Nodes;
using PolicyAdmin.Integration.Tests.Support;

namespace PolicyAdmin.Integration.Tests.Host.Commands;

/// <summary>The tables and rate histories of tests/cases, through the built program.</summary>
public sealed class TableCaseTests : IDisposable
{
    private readonly Cli _cli = new();

    public void Dispose() => _cli.Dispose();

    [Fact]
    public async Task A_scale_is_printed_in_the_form_that_a_mortality_takes()
    {
        var file = TestData.Case("negative-scale.csv");
        await AssertRefusedAsync("--improvement", "table", "show", file);
        await AssertRefusedAsync("--negative-means", "table", "show", file, "--improvement");

        var scale = await _cli.JsonAsync("table", "show", file, "--improvement", "--negative-means", "improvement");
        Assert.Equal("""{"firstAge":60,"firstYear":2020,"rates":[[0.02,0.015],[0.01,0]]}""", scale.ToJsonString());

        scale["baseYear"] = 2019;
        var mortality = $$"""{"kind": "table", "name": "SULT", "percent": 90, "improvement": {{scale.ToJsonString()}} }""";
        var shown = (await _cli.RunAsync("table", "show", mortality)).Succeeded();
        Assert.Contains("from 2019 by a scale for ages 60 to 61 and years 2020 to 2021", shown.Output, StringComparison.Ordinal);
        Assert.Contains("percent and improvement are not applied", shown.Error, StringComparison.Ordinal);
        await AssertRefusedAsync("cannot have percent or improvement", "table", "show", mortality, "--interest", "0.05");
    }

    [Fact]
    public async Task Central_rates_stop_a_quote_until_it_says_that_they_are_m()
    {
        var quote = JsonNode.Parse(File.ReadAllText(TestData.Case("central-rates-quote.json")))!;
        quote["basis"]!["mortality"]!["file"] = TestData.Case("central-rates.txt");
        quote["basis"]!["mortality"]!["values"] = "m";

        await AssertRefusedAsync("--values m", "quote", TestData.Case("central-rates-quote.json"));
        Assert.Equal("4103851.06", (string?)(await QuoteAsync(quote.ToJsonString()))["netAnnualPremium"]);
        var table = await _cli.JsonAsync("table", "show", TestData.Case("central-rates.txt"), "--column", "Male", "--values", "m");
        Assert.Equal(0.009 / 1.0045, (double)table["q"]![0]!, 1e-17);
    }

    [Fact]
    public async Task Rates_under_one_percent_are_a_warning_until_they_are_read_in_percent()
    {
        var file = TestData.Case("rates-under-one-percent.csv");
        var inPercent = await _cli.JsonAsync("fit", "cir", file, "--percent");

        Assert.Contains("--percent", (await _cli.RunAsync("fit", "cir", file)).Succeeded().Error, StringComparison.Ordinal);
        Assert.Equal(0.0009, (double)inPercent["interest"]!["r0"]!);
        Assert.Equal(0.00085024, (double)inPercent["interest"]!["theta"]!, 5e-9);
        Assert.Empty(inPercent["warnings"]!.AsArray());
    }

    [Theory]
    [InlineData("--latest-year", "2030")]
    [InlineData("--step", "0.0833")]
    public async Task Months_with_short_years_are_fitted_from_the_oldest(string option, string value)
    {
        var fit = await _cli.JsonAsync("fit", "cir", TestData.Case("rates-mmm-yy.csv"), option, value);

        Assert.Equal(0.055, (double)fit["interest"]!["r0"]!);
        AssertModel(fit, kappa: 3.497949, theta: 0.055855, sigma: 0.034374);
    }

    [Fact]
    public async Task A_list_of_changes_is_held_from_month_to_month()
    {
        await AssertRefusedAsync("--hold", "fit", "cir", TestData.Case("rate-changes.csv"));
        var fit = await _cli.JsonAsync("fit", "cir", TestData.Case("rate-changes.csv"), "--hold");

        Assert.Equal(60, (int)fit["observations"]!);
        AssertModel(fit, kappa: 1.357805, theta: 0.044757, sigma: 0.015931);
    }

    [Fact]
    public async Task One_year_is_chosen_from_a_stack()
    {
        var file = TestData.Case("stacked-by-year.txt");

        await AssertRefusedAsync("--where Year=", "table", "show", file);
        Assert.Equal(0.00893, (double)(await _cli.JsonAsync("table", "show", "--where", "Year=2021", file))["q"]![0]!);
        Assert.Equal(60, (int)(await _cli.JsonAsync("fit", "mortality", file, "--law", "gompertz", "--where", "Year=2021"))["firstAge"]!);
        Assert.Equal(2, (await _cli.RunAsync("table", "show", file, "--where", "2021")).ExitCode);
    }

    [Theory]
    [InlineData("""{"Year": 2021}""")]
    [InlineData("""{"year": "2021"}""")]
    [InlineData("\"Year=2021\"")]
    [InlineData("""["Year=2021"]""")]
    public async Task A_quote_chooses_it_too(string where)
    {
        var answer = await QuoteAsync(Quote("""{"benefit": "term", "termYears": 1}""", "stacked-by-year.txt", $"\"where\": {where}"));

        Assert.Equal(0.00893 / 1.05, (double)answer["benefitValue"]!, 1e-16);
    }

    [Fact]
    public async Task Ages_may_end_in_a_point()
    {
        var table = await _cli.JsonAsync("table", "show", TestData.Case("ages-with-point.csv"));

        Assert.Equal((60, 41), ((int)table["firstAge"]!, table["q"]!.AsArray().Count));
    }

    [Fact]
    public async Task A_first_age_with_no_rate_is_a_warning()
    {
        var shown = (await _cli.RunAsync("table", "show", TestData.Case("first-rate-nan.csv"))).Succeeded();

        Assert.Contains("warning: age 60 has no rate", shown.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_last_of_consecutive_durations_is_the_ultimate()
    {
        const string Name = "select-without-ultimate-heading.csv";
        var answer = await QuoteAsync(Quote("""{"benefit": "wholeLife"}""", Name, "\"selectBy\": \"attainedAge\""));
        var oneColumn = (await _cli.RunAsync("table", "show", TestData.Case(Name), "--column", "0")).Succeeded();

        Assert.Equal(14.245301, (double)answer["annuityValue"]!, 5e-7);
        Assert.Empty(answer["warnings"]!.AsArray());
        Assert.Contains("one duration of a select table", oneColumn.Error, StringComparison.Ordinal);
    }

    private static string Quote(string plan, string table, string option) => $$"""
        // A quote may have comments and trailing commas.
        {"plan": {{plan}}, "sumAssured": "1000", "lives": [{"age": 60},],
         "basis": {"mortality": {"kind": "table", "file": {{JsonValue.Create(TestData.Case(table)).ToJsonString()}}, {{option}} },
                   "interest": {"kind": "fixed", "rate": 0.05} } }
        """;

    private static void AssertModel(JsonNode fit, double kappa, double theta, double sigma)
    {
        Assert.Equal(kappa, (double)fit["interest"]!["kappa"]!, 5e-7);
        Assert.Equal(theta, (double)fit["interest"]!["theta"]!, 5e-7);
        Assert.Equal(sigma, (double)fit["interest"]!["sigma"]!, 5e-7);
    }

    private async Task<JsonNode> QuoteAsync(string quote) => (await _cli.PipeAsync(quote, "quote", "-", "--json")).Succeeded().Json;

    private async Task AssertRefusedAsync(string advice, params string[] arguments)
    {
        var result = await _cli.RunAsync(arguments);

        Assert.Equal(1, result.ExitCode);
        Assert.Contains(advice, result.Error, StringComparison.Ordinal);
    }
}
