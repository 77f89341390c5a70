using System.Globalization;
using System.IO.Compression;
using System.Text.Json.Nodes;
using PolicyAdmin.Integration.Tests.Support;

namespace PolicyAdmin.Integration.Tests.Application.Intake.Import;

/// <summary>The spreadsheets of tests/cases, each imported by the program into a fresh book.</summary>
public sealed class SheetCaseTests(Servers servers)
{
    private const string Premiums = "SELECT policy_number || ' ' || net_annual_premium::numeric(20, 2) FROM audit.premiums ORDER BY 1";

    private const string Terms = """
        SELECT concat_ws(' ', policy_number, body::jsonb ->> 'termYears', body::jsonb ->> 'premiumYears', body::jsonb ->> 'paymentsPerYear')
        FROM audit.events WHERE type = 'PolicyIssued' ORDER BY 1
        """;

    [Theory]
    [InlineData("extra-mortality.csv", "EM-1 168605.47|EM-2 224379.06", null)]
    [InlineData("premiums-to-an-age.csv", "TA-1 1171709.15|TA-2 1877487.87", null)]
    [InlineData("hidden-row.xlsx", "HR-1 147178.94|HR-2 147178.94|HR-3 147178.94", "1 row is hidden or filtered out")]
    [InlineData("from-a-data-frame.csv", "800123.0 147178.94|800124.0 291624.61", "A program may have added that")]
    public async Task A_file_gives_its_premiums(string file, string premiums, string? warning)
    {
        using var cli = await NewBookAsync();

        var imported = await cli.JsonAsync("import", TestData.Case(file));

        Assert.Equal(premiums, await StoredAsync(cli, Premiums));
        Assert.Equal(warning is null ? 0 : 1, imported["warnings"]!.AsArray().Count);
        Assert.All(imported["warnings"]!.AsArray(), text => Assert.Contains(warning!, (string)text!, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("tenor-in-months.csv", "K-001 1 1 1|K-002 2 2 1|K-003 3 3 1", null)]
    [InlineData("units-row-months.csv", "K-001 1 1 1|K-002 2 2 1|K-003 3 3 1", null)]
    [InlineData("units-note-months.csv", "K-001 1 1 1", null)]
    [InlineData("years-and-months-heading.xlsx", "K-002 10 10 1", "line 3: termYears: found 5 years and 6 months")]
    [InlineData("cara-pembayaran.csv", "K-001 20 5 12", "line 3: premiumYears: found 10; expected 1 or nothing with a single premium")]
    [InlineData("currency-in-cell-format.xlsx", "", "expected an amount in IDR, the product's currency, and not in USD")]
    [InlineData("mixed-encoding.csv", "", "mixes UTF-8 with another encoding")]
    public async Task A_file_gives_its_terms_or_is_refused(string file, string terms, string? error)
    {
        using var cli = await NewBookAsync();

        var imported = await cli.RunAsync("import", TestData.Case(file));

        Assert.Equal((error is null ? 0 : 1, terms), (imported.ExitCode, await StoredAsync(cli, Terms)));
        Assert.Contains(error ?? "", imported.Error, StringComparison.Ordinal);
        Assert.Empty((await cli.JsonAsync("rejections", "list"))["items"]!.AsArray());
    }

    [Fact]
    public async Task One_slip_stops_the_file_until_the_decimal_mark_is_given()
    {
        const string Sums = "SELECT policy_number || ' ' || sum_assured::bigint FROM audit.premiums ORDER BY 1";
        using var cli = await NewBookAsync();

        var stopped = await cli.RunAsync("import", TestData.Case("one-slip.csv"));
        Assert.Equal((1, ""), (stopped.ExitCode, await StoredAsync(cli, Sums)));
        Assert.Matches("line 4: .*\"1000.000\".*--decimal-mark", stopped.Error);

        var settled = await cli.RunAsync("import", TestData.Case("one-slip.csv"), "--decimal-mark", "comma");
        Assert.Equal((1, "A1 250000|A2 500000"), (settled.ExitCode, await StoredAsync(cli, Sums)));
    }

    [Fact]
    public async Task A_workbook_that_counts_from_1904_gives_its_reserve()
    {
        using var cli = await NewBookAsync();

        await cli.JsonAsync("import", TestData.Case("dates-from-1904.xlsx"));
        var run = await cli.JsonAsync("value", "--date", "2025-12-31");

        Assert.Equal("D-1 147178.94", await StoredAsync(cli, Premiums));
        Assert.Equal("973604.67", (string?)run["totals"]![0]!["reserve"]);
    }

    [Fact]
    public async Task A_status_ends_its_policy_once()
    {
        using var cli = await NewBookAsync();

        var first = await cli.RunAsync("import", TestData.Case("status-column.csv"), "--json");
        var again = await cli.RunAsync("import", TestData.Case("status-column.csv"));

        Assert.Equal((1, 3, 2), (first.ExitCode, (int)first.Json["accepted"]!["count"]!, (int)first.Json["exits"]!["stored"]!));
        Assert.Contains("line 5: exitDate: found no date", first.Error, StringComparison.Ordinal);
        Assert.Matches(@"Exits repeated\W+2 ", again.Output);
        foreach (var (number, status) in new[] { ("S-1", "inForce"), ("S-2", "lapsed"), ("S-3", "died") })
            Assert.Equal(status, StatusIn(await cli.JsonAsync("policy", "show", number)));

        var lines = File.ReadAllLines(TestData.Case("status-column.csv"));
        cli.Home.Write("next-month.csv", $"{lines[0]}\n{string.Join(';', lines[2].Split(';')[..^2])};Aktif;");
        Assert.Contains("the stored status is lapsed", (await cli.RunAsync("import", "next-month.csv")).Error, StringComparison.Ordinal);
        Assert.Equal("2", await StoredAsync(cli, "SELECT count(*)::text FROM audit.events WHERE type = 'PolicyTerminated'"));
    }

    [Fact]
    public async Task A_gzipped_file_may_name_its_product_in_lower_case()
    {
        using var cli = await NewBookAsync();
        await using (var packed = new GZipStream(File.Create(cli.Home["book.csv.gz"]), CompressionLevel.Fastest))
            packed.Write("policy,product,issue date,age,term,sum assured\nG-1,end,2020-02-29,30,30,10000000\nG-2,end,soon,30,30,1"u8);

        var imported = await cli.RunAsync("import", "book.csv.gz", "--json");

        Assert.Equal("G-1 147178.94", await StoredAsync(cli, Premiums));
        Assert.Equal("book.refused.csv", (string?)imported.Json["refusedFile"]);
    }

    [Fact]
    public async Task A_published_census_ends_its_surrenders_and_deaths_and_gives_the_published_studies()
    {
        var file = TestData.RealFile("policies/actxps-census.csv");
        using var cli = await NewBookAsync();
        var catalog = JsonNode.Parse(await File.ReadAllTextAsync(TestData.Case("catalog.json")))!;
        var wholeLife = catalog["products"]![2]!.ToJsonString();
        catalog["products"] = new JsonArray([.. "abc".Select(code => JsonNode.Parse(wholeLife.Replace("WL", $"{code}", StringComparison.Ordinal)))]);
        await cli.JsonAsync("catalog", "apply", cli.Home.Write("abc.json", catalog.ToJsonString()));

        var imported = await cli.JsonAsync("import", file, "--set", "sumAssured=1000");
        var run = await cli.JsonAsync("value", "--date", "2019-12-31");

        // The file has 2,972 rows that say Surrender and 1,816 that say Death.
        Assert.Equal((20_000, 2_972 + 1_816), ((int)imported["accepted"]!["count"]!, (int)imported["exits"]!["stored"]!));
        Assert.Equal(15_361, (int)run["policies"]!);

        // The last exposure is that of actxps itself, whose census this is.
        string[] period = ["--from", "2005-01-01", "--to", "2019-12-31"];
        var lapses = await cli.JsonAsync(["study", "lapses", .. period, "--by", "policyYear"]);
        var deaths = await cli.JsonAsync(["study", "deaths", .. period]);
        var inNewYear = await cli.JsonAsync(["study", "lapses", .. period, "--on-anniversary", "newYear"]);
        Assert.Equal(
            [(2_869, 132_627.914), (802, 4_388.391), (1_770, 132_090.316), (2_869, 132_633.914)],
            new[] { lapses["total"]!, lapses["rows"]![10]!, deaths["total"]!, inNewYear["total"]! }
                .Select(row => ((int)row["actual"]!, Math.Round((double)row["exposure"]!, 3))));
    }

    private static string? StatusIn(JsonNode shown) => (string?)(shown["policy"] ?? shown)["status"];

    private static async Task<string> StoredAsync(Cli cli, string query) => string.Join(
        '|', (await Sql.RowsAsync(cli.Settings["ConnectionStrings__Postgres"]!, query)).Select(row => Convert.ToString(row[0], CultureInfo.InvariantCulture)));

    private async Task<Cli> NewBookAsync()
    {
        var cli = new Cli(await servers.NewMigratedDatabaseAsync());
        await cli.JsonAsync("catalog", "apply", TestData.Case("catalog.json"));
        return cli;
    }
}
