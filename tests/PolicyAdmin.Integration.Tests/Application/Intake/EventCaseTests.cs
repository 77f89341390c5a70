using System.Text.Json.Nodes;
using PolicyAdmin.Integration.Tests.Faults;
using PolicyAdmin.Integration.Tests.Support;

namespace PolicyAdmin.Integration.Tests.Application.Intake;

/// <summary>Sends the events of tests/cases to the built program in each way that events arrive.</summary>
public sealed class EventCaseTests(Servers servers)
{
    private static readonly string[] Files = ["events.jsonl", "death-in-the-future.jsonl"];

    private static string[] Events => [.. Files.SelectMany(name => File.ReadLines(TestData.Case(name)))];

    [Fact]
    public async Task By_import()
    {
        var database = await servers.NewMigratedDatabaseAsync();
        using var cli = new Cli(database);
        await cli.JsonAsync("catalog", "apply", TestData.Case("catalog.json"));

        var events = await cli.RunAsync("import", TestData.Case(Files[0]));
        var death = (await cli.RunAsync("import", TestData.Case(Files[1]))).Succeeded();

        Assert.Equal(1, events.ExitCode);
        Assert.All(
            ["did you mean premiumYears?", "branch", "may mean 500,000", "\"Case-1\"", "e-extra-2 has no effect"],
            part => Assert.Contains(part, events.Error, StringComparison.Ordinal));

        // Seven issues of 10,000,000, and one of "500.000".
        Assert.Contains(" 70,000,500.00 ", events.Output, StringComparison.Ordinal);
        Assert.Contains("2042-03-01", death.Error, StringComparison.Ordinal);
        await AssertTheBookIsRightAsync(cli, database);
    }

    [Fact]
    public async Task Over_HTTP()
    {
        var database = await servers.NewMigratedDatabaseAsync();
        await using var office = new Office(database);
        await office.Cli.JsonAsync("catalog", "apply", TestData.Case("catalog.json"));
        var service = office.Launch("--only", "api");
        await service.WaitForAsync("/health/ready");
        using var client = service.Client(await office.Cli.AdminKeyAsync());

        var outcomes = new List<JsonNode>();
        foreach (var json in Events)
            outcomes.Add((await client.AskAsync("/v1/events", json)).Body);
        var again = (await client.AskAsync("/v1/events", $"[{string.Join(',', Events)}]")).Body.AsArray();

        Assert.Equal(
            [
                "accepted 0", "rejected 0", "accepted 1", "accepted 0", "accepted 0", "accepted 1", "accepted 0", "accepted 0", "accepted 0", "waiting 1", "accepted 1",
                "accepted 0", "accepted 1",
            ],
            outcomes.Select(outcome => $"{outcome["outcome"]} {outcome["warnings"]!.AsArray().Count}"));
        Assert.Equal(outcomes.Select(outcome => $"{outcome["warnings"]}"), again.Select(outcome => $"{outcome!["warnings"]}"));
        Assert.Contains("field=\"branch\",kind=\"unknownField\"} 2", await client.GetStringAsync("/metrics"), StringComparison.Ordinal);
        Assert.Equal("EXTRA", (string?)Assert.Single((await client.AskAsync("/v1/warnings/events?field=branch")).Body["items"]!.AsArray())!["policyNumber"]);
        await AssertTheBookIsRightAsync(office.Cli, database);
    }

    [Fact]
    public async Task Over_RabbitMQ()
    {
        var (database, broker) = (await servers.NewMigratedDatabaseAsync(), await servers.NewVirtualHostAsync());
        await using var office = new Office(database, broker);
        await office.Cli.JsonAsync("catalog", "apply", TestData.Case("catalog.json"));
        await using var amqp = await AmqpClient.ConnectAsync(broker);
        await amqp.SubscribeAsync("PremiumCalculated");
        office.Launch();
        await amqp.WaitForConsumerAsync();

        // One at a time, since a warning tells of the book as the event found it.
        foreach (var (index, json) in Events.Index())
        {
            await amqp.SendAsync(json);
            await Eventually.TrueAsync(async () => await database.CountAsync("audit.events") + await database.CountAsync("ledger.rejections") > index, "the event is stored");
        }

        var warnings = (await amqp.TakeMessagesAsync("PremiumCalculated", 8)).ToDictionary(premium => (string)premium["policyNumber"]!, premium => premium["warnings"]!.AsArray());
        Assert.Equal("branch: is not a known field, and was left out", (string?)Assert.Single(warnings["EXTRA"]));
        Assert.Contains("may mean 500,000", (string?)Assert.Single(warnings["DOTS"]), StringComparison.Ordinal);
        Assert.Empty(warnings["SNAKE"]);
        await AssertTheBookIsRightAsync(office.Cli, database);
    }

    [Fact]
    public async Task Strict_intake_rejects_unknown_fields_and_doubtful_amounts()
    {
        var database = await servers.NewMigratedDatabaseAsync();
        using var cli = new Cli(database) { Settings = { ["Intake__Strict"] = "true" } };
        await cli.JsonAsync("catalog", "apply", TestData.Case("catalog.json"));

        await cli.RunAsync("import", TestData.Case("events.jsonl"));

        Assert.Equal(["DOTS", "EXTRA", "NEAR"], await database.LinesAsync("SELECT policy_number FROM ledger.rejections"));
    }

    private static async Task AssertTheBookIsRightAsync(Cli cli, string database)
    {
        var run = await cli.JsonAsync("value", "--date", "2025-12-31");

        Assert.Equal(
            ["Case-1 147178.94", "DOTS 7.36", "EXTRA 147178.94", "FD-1 147178.94", "MIDNIGHT 147178.94", "NULL 147178.94", "SNAKE 291624.61", "UNTAKEN 147178.94"],
            await database.LinesAsync("SELECT policy_number, net_annual_premium FROM audit.premiums"));
        Assert.Equal(
            ["Case-1 973604.67", "DOTS 48.68", "EXTRA 973604.67", "FD-1 973604.67", "MIDNIGHT 973604.67", "NULL 973604.67", "SNAKE 2018751.86"],
            await database.LinesAsync("SELECT policy_number, reserve FROM audit.reserves WHERE method = 'illinois'"));
        Assert.Equal("cancelled", (string?)(await cli.JsonAsync("policy", "show", "UNTAKEN", "--as-of", "2025-12-31"))["status"]);
        Assert.Collection(
            run["warnings"]!.AsArray().Select(warning => (string?)warning),
            waiting => Assert.EndsWith("waiting for the policy to be issued; did you mean policy \"Case-1\"?", waiting, StringComparison.Ordinal),
            idle => Assert.StartsWith("policy EXTRA: event e-extra-2 has no effect", idle, StringComparison.Ordinal),
            death => Assert.StartsWith("policy FD-1: event d-FD-1: effectiveDate: the death is dated 2042-03-01", death, StringComparison.Ordinal));
        Assert.Equal(
            ["branch unknownField 1", "effectiveDate futureDate 1", "effectiveDate noEffect 1", "policyNumber noEffect 1", "sumAssured doubtfulValue 1"],
            (await cli.JsonAsync("warnings", "count"))["items"]!.AsArray().Select(count => $"{count!["field"]} {count["kind"]} {count["events"]}"));
        Assert.Contains("did you mean premiumYears?", (await cli.RunAsync("rejections", "list")).Output, StringComparison.Ordinal);
    }
}
