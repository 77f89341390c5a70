using System.Text.Json.Nodes;
using Microsoft.Extensions.Configuration;
using PolicyAdmin.Application.Access;
using PolicyAdmin.Core;
using PolicyAdmin.Host.Wiring;
using PolicyAdmin.Integration.Tests.Support;
using Service = PolicyAdmin.Integration.Tests.Support.Service;

namespace PolicyAdmin.Integration.Tests.Web.Api;

[CollectionDefinition(nameof(RunningApi))]
public sealed class SharesRunningApi : ICollectionFixture<RunningApi>;

/// <summary>One service with a broker, an identity provider and a collector. The documented examples are played first, so they meet an empty book.</summary>
public sealed class RunningApi(Servers servers) : IAsyncLifetime
{
    internal const string ExamplesFile = "src/PolicyAdmin.Web/Api/OpenApi/examples.json";

    private readonly Dictionary<Role, string> _keys = [];

    internal Neighbours Neighbours { get; } = new();

    internal string Database { get; private set; } = "";

    internal Book Book { get; private set; } = null!;

    internal Cli Cli { get; private set; } = null!;

    internal Service Service { get; private set; } = null!;

    internal AmqpClient Broker { get; private set; } = null!;

    /// <summary>The examples, with the status and the answer that each got.</summary>
    internal JsonArray Exchanges { get; } = Snapshot.Read(ExamplesFile).AsArray();

    /// <summary>The envelopes that the examples caused to be published, by contract.</summary>
    internal Dictionary<string, List<JsonNode>> Published { get; } = [];

    internal JsonNode OpenApi { get; private set; } = null!;

    public async ValueTask InitializeAsync()
    {
        var broker = servers.NewVirtualHostAsync();
        await Neighbours.StartAsync();
        Database = await servers.NewDatabaseAsync();
        Cli = NewCli(await broker);
        Cli.Settings["Jwt__Authority"] = Cli.Settings["OTEL_EXPORTER_OTLP_ENDPOINT"] = Neighbours.Address;
        (Cli.Settings["Jwt__Audience"], Cli.Settings["Logging__Format"], Cli.Settings["Logging__LogLevel__PolicyAdmin"]) = (Neighbours.Audience, "json", "Debug");
        (Cli.Settings["OTEL_EXPORTER_OTLP_PROTOCOL"], Cli.Settings["OTEL_BSP_SCHEDULE_DELAY"]) = ("http/protobuf", "200");
        Service = await Service.StartAsync(Cli);
        Book = new Book(Settings.From(new ConfigurationBuilder().AddInMemoryCollection().Build(), Cli.Home.Path), Database);
        foreach (var role in Enum.GetValues<Role>())
            _keys[role] = await Book.Keys.CreateAsync(role.JsonName(), role, CancellationToken.None);

        Broker = await AmqpClient.ConnectAsync(await broker);
        await Eventually.TrueAsync(async () => $"{(await Service.SendAsync(null, "/health/ready")).Json["broker"]}" == "up", "the broker is up");
        await PlayExamplesAsync();
        OpenApi = (await Service.SendAsync(null, "/openapi/v1.json")).Json;
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var part in new IAsyncDisposable?[] { Service, Broker, Book, Neighbours }.OfType<IAsyncDisposable>())
            await part.DisposeAsync();
        Cli?.Dispose();
    }

    /// <summary>The program on this database, with no nightly run to disturb the ids.</summary>
    internal Cli NewCli(string? broker = null) => new(Database, broker) { Settings = { ["Valuation__Cron"] = $"0 {(DateTime.UtcNow.Hour + 12) % 24} * * *" } };

    internal string Key(Role role) => _keys[role];

    internal Task<Answer> AsAdminAsync(string url, string? body = null) => Service.SendAsync(Key(Role.Admin), url, body);

    /// <summary>Waits for the end of the run or the analysis that an answer names.</summary>
    internal async Task<JsonNode> EndOfAsync(Answer started)
    {
        var run = started.Json;
        var route = $"{started.Headers.Location}";
        await Eventually.TrueAsync(async () => $"{(run = (await AsAdminAsync(route)).Json)["status"]}" != "running", "the run ends", () => Service.Log);
        return run;
    }

    /// <summary>A policy that is in force in 2040 alone of the dates that tests value, unless it is given another issue date.</summary>
    internal static string Issue(string id, string issueDate = "2040-01-01", string sumAssured = "1000000", string insured = """{"age": 40}""") =>
        $$"""{"type": "PolicyIssued", "eventId": "{{id}}", "policyNumber": "{{id}}", "productCode": "END", "issueDate": "{{issueDate}}", "sumAssured": "{{sumAssured}}", "termYears": 5, "insureds": [{{insured}}]}""";

    private async Task PlayExamplesAsync()
    {
        (string Contract, int Count)[] expected = [("PremiumCalculated", 3), ("PolicyEventRejected", 2), ("ValuationCompleted", 2)];
        foreach (var (contract, _) in expected)
            await Broker.SubscribeAsync(contract);

        foreach (var exchange in Exchanges.OfType<JsonObject>())
        {
            var answer = await AsAdminAsync($"{exchange["url"]}", exchange["body"]?.ToJsonString());
            (exchange["status"], exchange["answer"]) = (answer.Status, Snapshot.Steady(answer.Json));
            if (answer.Headers.Location is not null)
                await EndOfAsync(answer);
        }

        foreach (var (contract, count) in expected)
            Published[contract] = [.. (await Broker.TakeAsync(contract, count)).Select(delivery => JsonNode.Parse(delivery.Body.Span)!)];
    }
}
