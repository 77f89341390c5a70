using System.Globalization;
using PolicyAdmin.Integration.Tests.Support;

namespace PolicyAdmin.Integration.Tests.Application.Intake.Import;

/// <summary>Books of policies as others saved them, through the program and a real database.</summary>
public sealed class PublishedBookTests(Servers servers)
{
    private static object[] Cso2017 =>
    [
        new { sex = "male", kind = "table", file = TestData.RealFile("tables/t3287.xml") },
        new { sex = "female", kind = "table", file = TestData.RealFile("tables/t3288.xml") },
    ];

    [Fact]
    public async Task Ten_thousand_term_policies_give_the_reference_totals()
    {
        var (mortality, database) = (Cso2017, await servers.NewMigratedDatabaseAsync());
        using var cli = new Cli(database);
        await Catalogs.ApplyAsync(cli, "USD", mortality, 0.035);

        var imported = await cli.JsonAsync("import", TestData.RealFile("policies/lifelib-BasicTermASL_ME.xlsx"), "--set", "productCode=TERM");
        var run = await cli.JsonAsync("value", "--date", "2024-12-31");

        Assert.Equal(10_000, (int)imported["accepted"]!["count"]!);
        Assert.Equal(14_581_291.29, (double)await Sql.ScalarAsync<decimal>(database, "SELECT sum(net_annual_premium) FROM audit.premiums"), 0.05);
        Assert.Equal(["illinois", "prospective"], run["totals"]!.AsArray().Select(total => (string?)total!["method"]));
        Assert.All(run["totals"]!.AsArray().Zip([42_206_891.63, 46_093_095.01]), total =>
        {
            Assert.Equal((8_202, "4148361000.00"), ((int)total.First!["policies"]!, (string?)total.First["sumAssured"]));
            Assert.Equal(total.Second, double.Parse((string)total.First["reserve"]!, CultureInfo.InvariantCulture), 0.05);
        });
    }

    [Fact]
    public async Task A_book_with_no_issue_dates_says_so_and_loads_once_they_are_set()
    {
        var (mortality, file) = (Cso2017, TestData.RealFile("policies/lifelib-simplelife-policydata.csv"));
        using var cli = new Cli(await servers.NewMigratedDatabaseAsync());
        await Catalogs.ApplyAsync(cli, "USD", mortality, 0.035);

        var refused = await cli.RunAsync("import", file);
        var imported = await cli.JsonAsync("import", file, "--set", "issueDate=2020-01-01", "--map", "paymentsPerYear=PremFreq");

        Assert.Equal(1, refused.ExitCode);
        Assert.Contains("--set issueDate=", refused.Error, StringComparison.Ordinal);
        Assert.Equal((300, "300000000.00"), ((int)imported["accepted"]!["count"]!, (string?)imported["accepted"]!["sumAssured"]!["USD"]));
    }

    [Fact]
    public async Task An_Indonesian_spreadsheet_gives_the_published_premiums_in_any_culture_and_time_zone()
    {
        var (file, database) = (TestData.RealFile("policies/seumur-hidup.csv"), await servers.NewMigratedDatabaseAsync());
        using var cli = new Cli(database) { Settings = { ["LC_ALL"] = "de_DE.UTF-8", ["TZ"] = "Pacific/Kiritimati" } };
        await Catalogs.ApplyAsync(cli, "IDR", Catalogs.DeMoivre, 0.05);

        await cli.JsonAsync("import", file, "--set", "productCode=WL");

        var stored = await Sql.RowsAsync(database, "SELECT policy_number, net_annual_premium FROM audit.premiums ORDER BY 1");
        Assert.Equal(Enumerable.Range(1, 18).Select(number => $"{number:00000}"), stored.Select(row => (string)row[0]));

        // The reference file lacks rows 7 and 12. These come from the closed form, A = a(n)/n with n = 100 - x.
        Assert.Equal([2_028_557.70m, 1_120_077.66m], new[] { stored[6], stored[11] }.Select(row => (decimal)row[1]));
        Assert.All(stored.Index().Where(row => row.Index is not (6 or 11)), row =>
        {
            var expected = TestData.Reference("published.json").Single(item => (string?)item!["name"] == $"De Moivre whole life, row {row.Index + 1}")!["expect"]![0]!;
            Assert.Equal((double)expected["value"]!, (double)(decimal)row.Item[1], (double)expected["within"]!);
        });
        Assert.Equal("2018-02-04", await Sql.ScalarAsync<string>(database, "SELECT body::jsonb ->> 'issueDate' FROM audit.events WHERE policy_number = '00001'"));
    }
}
