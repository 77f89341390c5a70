using System.Globalization;
using System.Text.Json.Nodes;
using PolicyAdmin.Integration.Tests.Support;

namespace PolicyAdmin.Integration.Tests.Application.Intake.Import;

public sealed class ImportExportTests(Servers servers)
{
    private const string Events = "SELECT count(*) FROM audit.events WHERE type LIKE 'Policy%'";

    private const string Book = """
        No Polis;Produk;Tanggal Terbit;Usia;JK;UP
        001;WL;13/04/2020;18;P;50.000.000
        002;LW;03/04/2020;33;L;250.000
        003;WL;31/04/2020;33;L;1.000.000
        """;

    [Fact]
    public async Task An_import_can_be_tried_repeated_and_mended()
    {
        var database = await servers.NewMigratedDatabaseAsync();
        using var cli = new Cli(database);
        await Catalogs.ApplyAsync(cli, "IDR", Catalogs.DeMoivre, 0.05);
        cli.Home.Write("book.csv", Book);

        var doubtful = await cli.RunAsync("import", cli.Home.Write("doubtful.csv", Book.Replace("13/04", "12/04", StringComparison.Ordinal)));
        var tried = await cli.RunAsync("import", "book.csv", "--dry-run", "--json");
        Assert.Contains("--date-order", doubtful.Error, StringComparison.Ordinal);
        Assert.Equal((1, 1, (1, 0, 2)), (doubtful.ExitCode, tried.ExitCode, Counts(tried.Json)));
        Assert.Equal(0, await Sql.ScalarAsync<long>(database, Events));
        Assert.Empty((await cli.JsonAsync("rejections", "list"))["items"]!.AsArray());

        var first = await cli.RunAsync("import", "book.csv");
        var again = await cli.RunAsync("import", "book.csv", "--json");
        Assert.Contains("column 6 \"UP\"", first.Output, StringComparison.Ordinal);
        Assert.Contains("line 4: issueDate: found \"31/04/2020\"", first.Error, StringComparison.Ordinal);
        Assert.Equal((1, (0, 1, 2), "book.refused-2.csv"), (first.ExitCode, Counts(again.Json), (string?)again.Json["refusedFile"]));

        var refusals = await File.ReadAllTextAsync(cli.Home["book.refused.csv"]);
        var mended = await cli.JsonAsync("import", cli.Home.Write("mended.csv", refusals.Replace(";LW;", ";WL;", StringComparison.Ordinal).Replace(";31/04", ";30/04", StringComparison.Ordinal)));
        Assert.Equal(((2, 0, 0), "1250000.00"), (Counts(mended), (string?)mended["accepted"]!["sumAssured"]!["IDR"]));
        Assert.Equal(3, await Sql.ScalarAsync<long>(database, $"{Events} AND actor LIKE 'cli:%'"));
    }

    [Fact]
    public async Task An_import_that_was_killed_can_be_run_again()
    {
        const int Policies = 20_000;
        var database = await servers.NewMigratedDatabaseAsync();
        using var cli = new Cli(database);
        await Catalogs.ApplyAsync(cli, "IDR", Catalogs.DeMoivre, 0.05);
        var file = cli.Home.Write("book.csv", "policy,product,issue date,age,sex,sum assured" + string.Concat(Enumerable.Range(1, Policies).Select(number => $"\n{number},WL,2020-01-01,40,M,1000")));

        await using (var killed = new ChildProcess(cli.StartInfo(["import", file])))
            await Eventually.TrueAsync(async () => await Sql.ScalarAsync<long>(database, Events) > 0, "a batch is stored");
        var (accepted, repeated, refused) = Counts(await cli.JsonAsync("import", file));

        Assert.Equal((Policies, 0, Policies), (accepted + repeated, refused, await Sql.ScalarAsync<long>(database, Events)));
        Assert.NotEqual(0, repeated);
    }

    [Fact]
    public async Task Exports_and_CSV_answers_agree_with_the_audit_views()
    {
        var database = await servers.NewMigratedDatabaseAsync();
        using var cli = new Cli(database);
        await Catalogs.ApplyAsync(cli, "IDR", Catalogs.DeMoivre, 0.05);
        await cli.JsonAsync("import", cli.Home.Write("events.jsonl", string.Join('\n', Enumerable.Range(100, 60).Select(number =>
            $$"""{"type": "PolicyIssued", "eventId": "e{{number}}", "policyNumber": "={{number}}", "productCode": "ENDW", "issueDate": "2020-02-29", "sumAssured": {{number}}000, "termYears": 10, "insureds": [{"age": 40, "sex": "male"}]}"""))));
        Assert.Contains("no run", (await cli.RunAsync("export", "reserves", "--out", "none.csv")).Error, StringComparison.Ordinal);
        await cli.JsonAsync("value", "--date", "2024-12-31");

        foreach (var (name, view, column) in new[] { ("premiums", "premiums", "net_annual_premium"), ("reserves", "reserves", "reserve"), ("schedules", "reserve_schedules", "terminal_reserve") })
        {
            await cli.JsonAsync("export", name, "--out", $"{name}.csv");
            var stored = await Sql.RowsAsync(database, $"SELECT '''' || policy_number, {column} FROM audit.{view}");
            Assert.Equal(stored.Select(row => ((string)row[0], (decimal)row[1])).Order(), Amounts(await File.ReadAllTextAsync(cli.Home[$"{name}.csv"]), column).Order());
        }

        var key = (await cli.RunAsync("keys", "create", "--name", "reader", "--role", "auditor")).Succeeded().Output.Trim();
        await using var service = await Service.StartAsync(cli);
        using var client = service.Client(key);
        client.DefaultRequestHeaders.Accept.ParseAdd("text/csv");
        Assert.Equal(await File.ReadAllTextAsync(cli.Home["reserves.csv"]), await client.GetStringAsync("/v1/valuations/1/reserves"));

        using var page = await client.GetAsync("/v1/valuations/1/reserves?limit=119");
        var next = page.Headers.GetValues("Link").Single().Split('<', '>')[1];
        Assert.Equal("'=159", Assert.Single(Amounts(await client.GetStringAsync($"/v1/valuations/1/reserves{next}"), "reserve")).PolicyNumber);

        string[] lists = ["policies", "policies/=100/events", "policies/=100/premiums", "policies/=100/reserves", "policies/=100/schedule", "rejections", "valuations", "valuations/1/summary", "valuations/1/movement?from=1", "valuations/1/exceptions"];
        foreach (var route in lists)
        {
            using var response = await client.GetAsync($"/v1/{route}");
            Assert.Equal((route, "text/csv"), (route, response.Content.Headers.ContentType?.MediaType));
        }
    }

    private static (int Accepted, int Repeated, int Refused) Counts(JsonNode report) => ((int)report["accepted"]!["count"]!, (int)report["repeated"]!["count"]!, (int)report["refused"]!["count"]!);

    private static IEnumerable<(string PolicyNumber, decimal Amount)> Amounts(string csv, string column)
    {
        var rows = csv.TrimEnd().Split("\r\n").Select(line => line.Split(',')).ToList();
        return rows.Skip(1).Select(row => (row[Array.IndexOf(rows[0], "policy_number")], decimal.Parse(row[Array.IndexOf(rows[0], column)], CultureInfo.InvariantCulture)));
    }
}
