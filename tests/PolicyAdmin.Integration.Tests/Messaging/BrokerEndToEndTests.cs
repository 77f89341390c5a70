using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using PolicyAdmin.Contracts;
using PolicyAdmin.Integration.Tests.Support;
using RabbitMQ.Client;

namespace PolicyAdmin.Integration.Tests.Messaging;

/// <summary>From a message on RabbitMQ, through the real <c>serve</c>, to the audit views and the messages that go out.</summary>
public sealed class BrokerEndToEndTests(Servers servers) : IAsyncLifetime
{
    private const string Catalog = """
        {
          "bases": [{"code": "DM-5", "interest": {"kind": "fixed", "rate": 0.05},
                     "mortality": [{"sex": "male", "kind": "deMoivre", "omega": 100}, {"sex": "female", "kind": "deMoivre", "omega": 103}]}],
          "products": [
            {"code": "WL", "name": "Whole life", "currency": "IDR", "benefit": "wholeLife",
             "pricing": [{"from": "1990-01-01", "basis": "DM-5"}], "valuation": [{"from": "1990-01-01", "basis": "DM-5", "methods": ["illinois"]}]},
            {"code": "END", "name": "Endowment", "currency": "IDR", "benefit": "endowment",
             "pricing": [{"from": "1990-01-01", "basis": "DM-5"}], "valuation": [{"from": "1990-01-01", "basis": "DM-5", "methods": ["illinois"]}]}
          ]
        }
        """;

    private string _database = null!;
    private string _url = null!;
    private Cli _cli = null!;
    private AmqpClient _broker = null!;

    public async ValueTask InitializeAsync()
    {
        (_database, _url) = (await servers.NewDatabaseAsync(), await servers.NewVirtualHostAsync());
        _cli = new Cli(_database, _url);
        await _cli.JsonAsync("migrate");
        await _cli.JsonAsync("catalog", "apply", _cli.Home.Write("catalog.json", Catalog));
        _broker = await AmqpClient.ConnectAsync(_url);
        foreach (var contract in (string[])[nameof(PremiumCalculated), nameof(PolicyEventRejected), nameof(ValuationCompleted)])
            await _broker.SubscribeAsync(contract);
    }

    public async ValueTask DisposeAsync()
    {
        await _broker.DisposeAsync();
        _cli.Dispose();
    }

    [Fact]
    public async Task The_18_De_Moivre_policies_as_bare_JSON_get_the_published_premiums()
    {
        var published = TestData.Reference("published.json").Where(row => ((string)row!["name"]!).StartsWith("De Moivre whole life", StringComparison.Ordinal))
            .ToDictionary(row => ((string)row!["name"]!).Split(' ')[^1], row => row!);
        // The reference has no figures for rows 7 and 12, which repeat the terms of the rows before them.
        (published["7"], published["12"]) = (published["6"], published["11"]);
        await using var service = await ServeAsync();

        await _broker.SendAsync(published.Select(row => Issue(row.Key, row.Value["quote"]!["sumAssured"]!.ToJsonString(), row.Value["quote"]!["lives"]!.ToJsonString())));

        var announced = (await _broker.TakeMessagesAsync(nameof(PremiumCalculated), 18)).ToDictionary(message => (string)message["policyNumber"]!);
        var stored = await Sql.RowsAsync(_database, "select policy_number, net_annual_premium from audit.premiums");
        Assert.Equal(18, stored.Count);
        foreach (var (number, premium) in stored.Select(row => ((string)row[0], (decimal)row[1])))
        {
            var expected = published[number]["expect"]!.AsArray().Single(value => (string?)value!["path"] == "netAnnualPremium")!;
            Assert.InRange(premium - (decimal)expected["value"]!, -(decimal)expected["within"]!, (decimal)expected["within"]!);
            Assert.Equal(premium.ToString("F2", CultureInfo.InvariantCulture), (string?)announced[number]["netAnnualPremium"]);
        }

        await AssertAllAcknowledgedAsync(service);
    }

    [Fact]
    public async Task All_five_MassTransit_messages_are_stored_and_repeating_them_changes_nothing()
    {
        await using var service = await ServeAsync();

        await Upstream.PublishAsync(_url, Upstream.WholeLifeCycle("PA/1"));
        await WaitForEventsAsync(5, service);
        await Upstream.PublishAsync(_url, Upstream.WholeLifeCycle("PA/1"), rawJson: true);
        await Upstream.PublishAsync(_url, [Upstream.Issue("PA/2")], rawJson: true);

        var announced = await _broker.TakeMessagesAsync(nameof(PremiumCalculated), 3);
        await AssertAllAcknowledgedAsync(service);
        Assert.Equal(
            ["PolicyCorrected rabbitmq", "PolicyEventReversed rabbitmq", "PolicyIssued rabbitmq", "PolicyReinstated rabbitmq", "PolicyTerminated rabbitmq"],
            await TextsAsync("select type || ' ' || actor from audit.events where policy_number = 'PA/1' order by 1"));
        Assert.Equal(
            ["PA/1 0 1234567.80", "PA/1 1 100000.00", "PA/2 0 1234567.80"],
            await TextsAsync("select concat_ws(' ', policy_number, revision, sum_assured) from audit.premiums order by 1"));
        Assert.Equal("3500.50", (string?)announced.Single(message => (int)message["revision"]! == 1)["chargedAnnualPremium"]);
        Assert.Equal("lapsed", (string?)(await _cli.JsonAsync("policy", "show", "PA/1"))["status"]);
        Assert.Equal(0u, (await _broker.QueueAsync(nameof(PolicyEventRejected)))!.MessageCount);
    }

    [Fact]
    public async Task Bad_input_is_kept_with_its_reason_and_the_rest_of_its_batch_goes_through()
    {
        (string Body, string Reason)[] bad =
        [
            ("garbage", "malformed JSON"), ("{}", "eventId"), ("", "empty"),
            (Issue("null", "null"), "sumAssured"), (Issue("blank", "\"\""), "sumAssured"), (Issue("comma", "\"1234,56\""), "1234,56"),
            (Issue("product", "1000").Replace("WL", "NONE"), "NONE"), (Issue("age", "1000", """[{"age": 150, "sex": "male"}]"""), "150"),
        ];
        var envelope = $$"""{"messageType": ["urn:message:PolicyAdmin.Contracts:PolicyIssued"], "message": {{Issue("envelope", "\"1,234\"")}}}""";
        var good = Enumerable.Range(10, 20).Select(number => $"{number}").ToList();
        var shared = new BasicProperties { MessageId = Guid.NewGuid().ToString() };
        await using var service = await ServeAsync();

        string[] bodies = [.. good.Select(number => Issue(number, "1000")), .. bad.Select(input => input.Body), "", envelope];
        new Random(1).Shuffle(bodies);
        await Task.WhenAll(bodies.Select(body => _broker.SendAsync(Encoding.UTF8.GetBytes(body), shared)));

        var rejections = await _broker.TakeMessagesAsync(nameof(PolicyEventRejected), bad.Length + 1);
        foreach (var (body, reason) in bad)
        {
            var id = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(body)));
            Assert.Contains(reason, Assert.Single(rejections, rejection => (string?)rejection["rejectionId"] == id)["errors"]!.ToJsonString());
        }

        Assert.Contains("1,234", Assert.Single(rejections, rejection => (string?)rejection["policyNumber"] == "envelope")["errors"]!.ToJsonString());
        await WaitForEventsAsync(good.Count, service);
        await AssertAllAcknowledgedAsync(service);
        Assert.Equal(good, await TextsAsync("select policy_number from audit.premiums order by 1"));
    }

    [Fact]
    public async Task What_commands_did_without_a_broker_is_published_once_a_service_has_one()
    {
        _cli.Settings["ConnectionStrings__RabbitMq"] = null;
        var import = await _cli.RunAsync("import", _cli.Home.Write("book.jsonl", $"{Issue("1", "1000")}\n{Issue("2", "0")}\n"));
        Assert.Equal(1, import.ExitCode);
        var run = await _cli.JsonAsync("value", "--date", "2024-12-31");
        await using (var brokerless = await Service.StartAsync(_cli))
            Assert.Equal(0, await brokerless.StopAsync());

        _cli.Settings["ConnectionStrings__RabbitMq"] = _url;
        await using var service = await ServeAsync();

        Assert.Equal("1", (string?)(await _broker.TakeMessagesAsync(nameof(PremiumCalculated), 1))[0]["policyNumber"]);
        Assert.Equal("issue-2", (string?)(await _broker.TakeMessagesAsync(nameof(PolicyEventRejected), 1))[0]["rejectedEventId"]);
        JsonNode completed;
        // A service also makes up for the nightly runs that it has missed.
        do
            completed = (await _broker.TakeMessagesAsync(nameof(ValuationCompleted), 1))[0];
        while ((long)completed["runId"]! != (long)run["id"]!);
        Assert.Equal(("2024-12-31", 1, (string?)run["resultHash"]), ((string?)completed["date"], (int)completed["policies"]!, (string?)completed["resultHash"]));
        Assert.Equal("1000.00", (string?)completed["totals"]![0]!["sumAssured"]);
    }

    private static string Issue(string number, string sumAssured, string insureds = """[{"age": 40, "sex": "male"}]""") =>
        $$"""{"type": "PolicyIssued", "eventId": "issue-{{number}}", "policyNumber": "{{number}}", "productCode": "WL", "issueDate": "2018-02-04", "sumAssured": {{sumAssured}}, "insureds": {{insureds}}}""";

    private async Task<Service> ServeAsync()
    {
        var service = await Service.StartAsync(_cli);
        await _broker.WaitForConsumerAsync();
        return service;
    }

    private async Task<IEnumerable<string>> TextsAsync(string query) => (await Sql.RowsAsync(_database, query)).Select(row => (string)row[0]);

    private Task WaitForEventsAsync(long count, Service service) => Eventually.PassesAsync(
        async () => Assert.Equal(count, await Sql.ScalarAsync<long>(_database, "select count(*) from audit.events where policy_number is not null")), () => service.Log);

    private async Task AssertAllAcknowledgedAsync(Service service)
    {
        Assert.Equal(0, await service.StopAsync());
        await _broker.AssertNothingIsLeftAsync();
    }
}
