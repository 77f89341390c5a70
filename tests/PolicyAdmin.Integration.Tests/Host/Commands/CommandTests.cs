using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using PolicyAdmin.Application.Access;
using PolicyAdmin.Integration.Tests.Application;
using PolicyAdmin.Integration.Tests.Support;
using static PolicyAdmin.Integration.Tests.Application.TestBook;

namespace PolicyAdmin.Integration.Tests.Host.Commands;

/// <summary>The book through the built program.</summary>
public sealed class CommandTests(Servers servers)
{
    [Fact]
    public async Task The_demo_runs_twice_on_its_own_cluster_whatever_the_settings_say_and_stops_it()
    {
        var elsewhere = await servers.NewDatabaseAsync();
        using var cli = new Cli(elsewhere);

        var first = (await cli.RunAsync("demo")).Succeeded();
        var second = await cli.JsonAsync("demo");

        Assert.Contains("717,528.59", first.Output, StringComparison.Ordinal);
        Assert.Contains((string)second["run"]!["resultHash"]!, first.Output, StringComparison.Ordinal);
        Assert.Equal("91152.00", (string?)second["schedule"]![0]!["netPremium"]);
        Assert.Empty(Directory.GetFiles(cli.Home.Path, "postmaster.pid", SearchOption.AllDirectories));
        Assert.Equal(0, await Sql.ScalarAsync<long>(elsewhere, "SELECT count(*) FROM pg_namespace WHERE nspname = 'ledger'"));
    }

    [Fact]
    public async Task A_book_goes_from_its_catalog_to_a_proved_run()
    {
        using var cli = new Cli(await servers.NewDatabaseAsync());
        (await cli.RunAsync("catalog", "apply", cli.Home.Write("catalog.json", Catalog))).Succeeded();
        var import = await cli.RunAsync("import", cli.Home.Write("events.jsonl", $"{Issue("A/1")}\n{Issue("B", 2000, product: "NEW")}\n{End("A/1", "death", "2023-01-01")}\n"));
        Assert.Equal(1, import.ExitCode);
        Assert.Equal("productCode", (string?)(await cli.JsonAsync("rejections", "list"))["items"]![0]!["errors"]![0]!["field"]);
        (await cli.PipeAsync($$"""{"products": [{{Product("NEW")}}]}""", "catalog", "apply", "-")).Succeeded();
        (await cli.RunAsync("rejections", "retry")).Succeeded();

        var run = await cli.JsonAsync("value", "--date", "2022-06-30");
        (await cli.RunAsync("value", "--date", "2023-06-30")).Succeeded();

        Assert.Equal(("completed", "requested", "900.00"), ((string?)run["status"], (string?)run["trigger"], (string?)run["totals"]![1]!["reserve"]));
        var policy = await cli.JsonAsync("policy", "show", "A/1", "--as-of", "2023-01-01");
        Assert.Equal(("died", 2, "300.00"), ((string?)policy["status"], policy["events"]!.AsArray().Count, (string?)policy["reserves"]![0]!["reserve"]));
        Assert.Matches(@"Rounded +│ +600\.00 │ +444\.44", (await cli.RunAsync("policy", "explain", "B", "--run", "1")).Succeeded().Output);
        Assert.Matches(@"deaths +│ +-1 │ +-1,000\.00 │ +-300\.00", (await cli.RunAsync("report", "movement", "--from", "1", "--to", "2")).Succeeded().Output);
        Assert.Equal((string?)run["resultHash"], (string?)(await cli.JsonAsync("audit", "replay", "--run", "1"))["resultHash"]);
        Assert.Equal(1, (await cli.RunAsync("report", "summary", "--run", "9")).ExitCode);
        Assert.Equal(2, (await cli.RunAsync("value", "--date", "30/06/2022")).ExitCode);
        Assert.Equal(3, (await cli.RunAsync("catalog", "show", $"--ConnectionStrings:Postgres=Host={cli.Home.Path}")).ExitCode);
    }

    [Fact]
    public async Task The_API_takes_events_and_pages_through_what_was_stored()
    {
        await using var book = await servers.NewBookAsync();
        using var cli = new Cli(book.Database.ConnectionString);
        await using var service = await Support.Service.StartAsync(cli);
        using var client = service.Client(await book.Keys.CreateAsync("all", Role.Admin, default));
        string[] numbers = ["007", "A B", "A%2FB", "A/B", "é?#"];
        async Task<HttpStatusCode> PostAsync(string json) => (await client.PostAsync("/v1/events", new StringContent(json))).StatusCode;
        async Task<List<JsonNode>> ListAsync(string route, string? cursor = "")
        {
            var page = (await client.GetFromJsonAsync<JsonNode>(route + cursor))!;
            return [.. page["items"]!.AsArray().OfType<JsonNode>(), .. (string?)page["next"] is { } next ? await ListAsync(route, $"&cursor={next}") : []];
        }

        Assert.Equal(
            [HttpStatusCode.Created, HttpStatusCode.OK, HttpStatusCode.Conflict, HttpStatusCode.Accepted, HttpStatusCode.UnprocessableEntity, HttpStatusCode.OK],
            [
                await PostAsync(Issue("007")), await PostAsync(Issue("007")), await PostAsync(Issue("007", 5)), await PostAsync(End("X", "death", "2021-01-01")),
                await PostAsync("[{"), await PostAsync($"[null, {string.Join(',', numbers.Select(number => Issue(number)))}]"),
            ]);
        await book.RunAsync("2022-06-30");

        Assert.Equal(numbers, (await ListAsync("/v1/policies?limit=2")).Select(policy => (string?)policy["policyNumber"]));
        Assert.Equal(numbers.SelectMany(number => new[] { $"{number} 300.00", $"{number} 222.22" }), (await ListAsync("/v1/valuations/1/reserves?limit=3")).Select(row => $"{row["policyNumber"]} {row["reserve"]}"));
        Assert.Equal(3, (await ListAsync("/v1/rejections?limit=1")).Count);
        foreach (var number in numbers)
        {
            var route = $"/v1/policies/{Uri.EscapeDataString(number)}";
            var policy = (await client.GetFromJsonAsync<JsonNode>($"{route}?asOf=2030-01-01"))!;
            Assert.Equal((number, "matured", "100.00"), ((string?)policy["policyNumber"], (string?)policy["status"], (string?)policy["premium"]!["netAnnualPremium"]));
            Assert.Equal("key:all", (string?)Assert.Single(await ListAsync($"{route}/events"))["actor"]);
            Assert.Single(await ListAsync($"{route}/premiums"));
            Assert.Equal(2, (await ListAsync($"{route}/reserves")).Count);
            Assert.Equal("700.00", (string?)(await ListAsync($"{route}/schedule"))[6]["terminalReserve"]);
            Assert.Equal("700.00", (string?)(await ListAsync($"{route}/schedule?run=1"))[6]["terminalReserve"]);
            Assert.Equal("300.00", (string?)(await client.GetFromJsonAsync<JsonNode>($"/v1/valuations/1/reserves/{Uri.EscapeDataString(number)}"))!["reserve"]);
        }

        var ofAnotherRun = (await client.GetFromJsonAsync<JsonNode>($"/v1/valuations/{(await book.RunAsync("2023-06-30")).Id}/reserves?limit=1"))!["next"];
        Assert.Equal(HttpStatusCode.UnprocessableEntity, (await client.GetAsync($"/v1/valuations/1/reserves?cursor={ofAnotherRun}")).StatusCode);
        Assert.Equal(HttpStatusCode.NotFound, (await client.GetAsync("/v1/policies/007?knownAt=1")).StatusCode);
        Assert.Equal(HttpStatusCode.UnprocessableEntity, (await client.GetAsync("/v1/policies/007?as_of=2020-01-01")).StatusCode);
    }
}
