using System.Net.Http.Json;
using System.Text.Json.Nodes;
using PolicyAdmin.Application.Access;
using PolicyAdmin.Application.Valuation;
using PolicyAdmin.Core;
using PolicyAdmin.Integration.Tests.Support;
using static PolicyAdmin.Integration.Tests.Application.TestBook;

namespace PolicyAdmin.Integration.Tests.Application.Valuation;

/// <summary>Run 1 is ordinary, run 2 is in the future, and run 3 leaves out one policy.</summary>
public sealed class RunDateTests(Servers servers)
{
    private const string Future = "run 2 for 2102-12-31 is in the future";
    private const string LeftOut = "run 3 for 1999-12-31 left out 1 policy in force";
    private const string FarAhead = "the date 2102-12-31 is more than a year ahead";

    [Theory]
    [InlineData("report summary")]
    [InlineData("report exceptions")]
    [InlineData("audit replay")]
    [InlineData("export reserves --out out.csv")]
    [InlineData("export schedules --out out.xlsx")]
    [InlineData("export premiums --out out.csv")]
    public async Task A_command_names_the_date_of_its_run_and_warns_only_where_there_is_cause(string command)
    {
        await using var book = await NewBookAsync();
        using var cli = new Cli(book.Database.ConnectionString);

        var ordinary = (await cli.RunAsync([.. command.Split(' '), "--run", "1"])).Succeeded();
        var future = (await cli.RunAsync([.. command.Split(' '), "--run", "2"])).Succeeded();
        var incomplete = await cli.JsonAsync([.. command.Split(' '), "--run", "3"]);

        Assert.Contains("2022-06-30", ordinary.Output, StringComparison.Ordinal);
        Assert.Empty(ordinary.Error);
        Assert.StartsWith($"warning: {Future}", future.Error, StringComparison.Ordinal);
        AssertHeading(incomplete, 3, "1999-12-31", LeftOut);
    }

    [Fact]
    public async Task A_movement_a_list_and_a_policy_name_each_run_that_they_use()
    {
        await using var book = await NewBookAsync();
        using var cli = new Cli(book.Database.ConnectionString);

        var backwards = await cli.JsonAsync("report", "movement", "--from", "2", "--to", "3");
        var forwards = (await cli.RunAsync("report", "movement", "--from", "1", "--to", "2")).Succeeded();

        AssertHeading(backwards, 3, "1999-12-31", "the movement runs backwards", Future, LeftOut);
        Assert.Equal((2, "2102-12-31"), ((int)backwards["fromRunId"]!, (string?)backwards["fromValuationDate"]));
        Assert.StartsWith("From run 1 for 2022-06-30 to run 2 for 2102-12-31", forwards.Output, StringComparison.Ordinal);
        Assert.DoesNotContain("backwards", forwards.Error, StringComparison.Ordinal);
        AssertHeading(await cli.JsonAsync("report", "runs"), null, null, Future, LeftOut);
        AssertHeading(await cli.JsonAsync("policy", "explain", "LONG", "--run", "2"), 2, "2102-12-31", Future);
        Assert.Contains(Future, (await cli.RunAsync("policy", "show", "LONG")).Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_export_that_defaults_to_a_future_run_says_so_and_offers_the_latest_past_one()
    {
        await using var book = await NewBookAsync();
        using var cli = new Cli(book.Database.ConnectionString);

        var export = (await cli.RunAsync("export", "reserves", "--out", "out.csv")).Succeeded();

        Assert.StartsWith("Wrote 2 rows of run 2 for 2102-12-31", export.Output, StringComparison.Ordinal);
        Assert.Contains(Future, export.Error, StringComparison.Ordinal);
        Assert.Contains("for 2022-06-30, the latest date up to today, give --run 1", export.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Value_warns_of_a_date_more_than_a_year_ahead_and_counts_properly()
    {
        await using var book = await NewBookAsync();
        using var cli = new Cli(book.Database.ConnectionString);

        var incomplete = (await cli.RunAsync("value", "--date", "1999-12-31")).Succeeded();

        Assert.Contains("1 exception.", incomplete.Output, StringComparison.Ordinal);
        Assert.StartsWith("warning: 1 policy in force is not in these totals", incomplete.Error, StringComparison.Ordinal);
        Assert.StartsWith($"warning: {FarAhead}", (await cli.RunAsync("value", "--date", "2102-12-31")).Succeeded().Error, StringComparison.Ordinal);
        Assert.Empty((await cli.RunAsync("value", "--date", book.Today.AddMonths(11).Iso())).Succeeded().Error);
    }

    [Theory]
    [InlineData("UTC", true)]
    [InlineData("Asia/Jakarta", false)]
    public async Task The_year_counts_from_the_day_that_the_run_was_started_in_the_valuation_time_zone(string zone, bool isWarned)
    {
        await using var book = await NewBookAsync();
        await book.TamperAsync("UPDATE ledger.journal SET recorded_at = '2021-06-29 20:00Z' WHERE position = (SELECT position FROM ledger.runs WHERE id = 1)");
        await using var zoned = new Book(book.Settings with { Schedule = ValuationSchedule.Read(null, zone, []) }, book.Database.ConnectionString);

        Assert.Equal(isWarned ? 1 : 0, (await zoned.Runs.CompletedAsync(1, default)).Warnings.Count);
    }

    [Fact]
    public async Task Every_route_of_a_run_names_its_date_and_warns_in_JSON_and_beside_CSV()
    {
        await using var book = await NewBookAsync();
        using var cli = new Cli(book.Database.ConnectionString) { Settings = { ["Valuation__Cron"] = "0 0 29 2 *" } };
        await using var service = await Support.Service.StartAsync(cli);
        using var client = service.Client(await book.Keys.CreateAsync("all", Role.Admin, default));
        async Task<JsonNode> GetAsync(string route) => (await client.GetFromJsonAsync<JsonNode>($"/v1/{route}"))!;

        foreach (var report in new[] { "summary", "reserves", "reserves?limit=1", "exceptions", "warnings" })
        {
            AssertHeading(await GetAsync($"valuations/1/{report}"), 1, "2022-06-30");
            AssertHeading(await GetAsync($"valuations/2/{report}"), 2, "2102-12-31", Future);
            AssertHeading(await GetAsync($"valuations/3/{report}"), 3, "1999-12-31", LeftOut);
        }

        AssertHeading(await GetAsync("valuations/2/reserves/LONG"), 2, "2102-12-31", Future);
        AssertHeading(await GetAsync("policies/LONG/schedule?run=2"), 2, "2102-12-31", Future);
        AssertHeading(await GetAsync("policies/LONG/reserves"), null, null, Future);
        AssertHeading(await GetAsync("valuations/1/movement?from=2"), 1, "2022-06-30", "the movement runs backwards", Future);

        using var started = await client.PostAsJsonAsync("/v1/valuations", new { date = "2102-12-31" });
        Assert.StartsWith(FarAhead, (string?)(await started.Content.ReadFromJsonAsync<JsonNode>())!["warnings"]![0], StringComparison.Ordinal);

        client.DefaultRequestHeaders.Accept.ParseAdd("text/csv");
        using var csv = await client.GetAsync("/v1/valuations/2/movement?from=1");
        Assert.Equal(["2022-06-30"], csv.Headers.GetValues("PolicyAdmin-From-Valuation-Date"));
        Assert.Equal(["2102-12-31"], csv.Headers.GetValues("PolicyAdmin-Valuation-Date"));
        Assert.StartsWith(Future, Assert.Single(csv.Headers.GetValues("PolicyAdmin-Warning")), StringComparison.Ordinal);
        Assert.StartsWith("currency,step,policies,sum_assured,reserve\r\n", await csv.Content.ReadAsStringAsync(), StringComparison.Ordinal);
    }

    private static void AssertHeading(JsonNode answer, int? runId, string? date, params string[] warnings)
    {
        Assert.Equal((runId, date), ((int?)answer["runId"], (string?)answer["valuationDate"]));
        Assert.Equal(warnings.Length, answer["warnings"]!.AsArray().Count);
        Assert.All(warnings, (warning, index) => Assert.StartsWith(warning, (string?)answer["warnings"]![index], StringComparison.Ordinal));
    }

    private async Task<Book> NewBookAsync()
    {
        var book = await servers.NewBookAsync();

        // The catalog has no valuation entry before 2000.
        await book.SendAsync(Issue("LONG", product: "LIFE", age: 0, term: null), Issue("EARLY", date: "1995-01-01"));
        foreach (var date in new[] { "2022-06-30", "2102-12-31", "1999-12-31" })
            await book.RunAsync(date);
        return book;
    }
}
