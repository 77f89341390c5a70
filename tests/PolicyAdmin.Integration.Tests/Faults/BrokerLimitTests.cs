using System.Net;
using System.Text.Json.Nodes;
using PolicyAdmin.Contracts;
using PolicyAdmin.Integration.Tests.Messaging;
using PolicyAdmin.Integration.Tests.Support;
using PolicyAdmin.Integration.Tests.Web.Api;

namespace PolicyAdmin.Integration.Tests.Faults;

/// <summary>A broker of its own, which takes a delivery back after three seconds and not after half an hour.</summary>
public sealed class ImpatientBroker : IAsyncLifetime
{
    internal PrivateRabbitMq Node { get; private set; } = null!;

    public async ValueTask InitializeAsync() => Node = await PrivateRabbitMq.StartNewAsync("{consumer_timeout, 3000}, {channel_tick_interval, 500}");

    public ValueTask DisposeAsync() => Node.DisposeAsync();
}

/// <summary>RabbitMQ's alarms and delivery limits.</summary>
public sealed class BrokerLimitTests(Servers servers, ImpatientBroker broker) : IClassFixture<ImpatientBroker>
{
    [Fact]
    public async Task During_an_alarm_the_backlog_drains_and_afterwards_the_outbox_does()
    {
        const int Backlog = 6000;
        var (database, url) = (await servers.NewDatabaseAsync(), await broker.Node.NewVirtualHostAsync());
        await using var office = new Office(database, url);
        var first = office.Launch();
        await office.ClientAsync(first);
        await first.StopAsync();
        await using (var upstream = await AmqpClient.ConnectAsync(url))
        {
            await upstream.SubscribeAsync(nameof(PremiumCalculated));
            await upstream.SendAsync(Calls.Issues(0, Backlog));
        }

        await broker.Node.SetAlarmAsync(isOn: true);
        try
        {
            var blocked = office.Launch();
            var client = await office.ClientAsync(blocked);
            await database.UntilCountAsync(Backlog, "audit.events");
            await client.UntilHealthAsync("brokerAlarm");
            Assert.Equal(HttpStatusCode.Created, (await client.AskAsync("/v1/events", Calls.Issue(Backlog))).Status);
            Assert.Contains("policyadmin_degraded{cause=\"brokerAlarm\"} 1", await client.GetStringAsync("/metrics"));
            await Eventually.TrueAsync(() => blocked.Log.Contains("RabbitMQ has an alarm (low on memory)"), "the alarm is logged");
            Assert.Equal(0, await blocked.StopAsync());

            client = await office.ClientAsync(office.Launch());
            await client.UntilHealthAsync("brokerAlarm");
            await broker.Node.SetAlarmAsync(isOn: false);
            await database.UntilCountAsync(0, Queries.UnsentMessages);
            await client.UntilHealthAsync();
        }
        finally
        {
            await broker.Node.SetAlarmAsync(isOn: false);
        }

        await using var downstream = await AmqpClient.ConnectAsync(url);
        var heard = await downstream.HearPoliciesAsync(nameof(PremiumCalculated));
        await Eventually.TrueAsync(() => heard.Distinct().Count() == Backlog + 1, "every premium has come");
    }

    [Fact]
    public async Task An_outage_uses_up_no_delivery_of_new_events_and_one_of_those_in_hand()
    {
        var (database, url) = (await servers.NewDatabaseAsync(), await broker.Node.NewVirtualHostAsync());
        await broker.Node.Admin.SetPolicyAsync(url, "house-rule", AmqpClient.Events, new JsonObject { ["delivery-limit"] = 1 });
        await using var office = new Office(database, url);
        await using var upstream = await AmqpClient.ConnectAsync(url);
        var service = office.Launch();
        var client = await office.ClientAsync(service);
        Task UntilLeftInQueueAsync(uint count) => Eventually.PassesAsync(async () =>
            Assert.Equal((count, 0u), await upstream.QueueAsync(AmqpClient.Events) is { } queue ? (queue.MessageCount, queue.ConsumerCount) : default));

        // A full disk shows only in a write, so these are taken, held, and taken back by the broker.
        await database.RefuseInsertsAsync("ledger.journal", error: "disk_full");
        await upstream.SendAsync(Calls.Issues(0, 50));
        await UntilLeftInQueueAsync(50);
        await client.UntilHealthAsync("eventsNotStored");

        // Neither a closed database nor a restart makes the service take them again.
        await database.AlterAsync("ALLOW_CONNECTIONS false");
        await upstream.SendAsync(Calls.Issues(50, 50));
        await service.StopAsync();
        service = office.Launch();
        await Eventually.TrueAsync(() => service.Log.Contains("not currently accepting connections"), "the new service has met the outage");
        await Task.Delay(TimeSpan.FromSeconds(4));
        await UntilLeftInQueueAsync(100);

        await service.StopAsync();
        await database.AlterAsync("ALLOW_CONNECTIONS true");
        await Sql.RowsAsync(database, "DROP TRIGGER refuse ON ledger.journal");
        office.Launch();
        await database.UntilCountAsync(100, "audit.events");
    }

    [Fact]
    public async Task With_the_policy_in_deploy_what_the_broker_gives_up_on_waits_in_the_error_queue_for_a_retry()
    {
        var (database, url) = (await servers.NewDatabaseAsync(), await broker.Node.NewVirtualHostAsync());
        var policy = JsonNode.Parse(await File.ReadAllTextAsync(Snapshot.PathOf("deploy/rabbitmq-policy.json")))!;
        policy["delivery-limit"] = 1;
        await broker.Node.Admin.SetPolicyAsync(url, "policy-events", AmqpClient.Events, policy, priority: 100);
        await using var office = new Office(database, url);
        await using var amqp = await AmqpClient.ConnectAsync(url);
        var service = office.Launch();
        await office.ClientAsync(service);
        await Eventually.TrueAsync(async () => await amqp.QueueAsync(AmqpClient.Errors) is not null, "the error queue is declared");
        await service.StopAsync();

        await amqp.SendAsync(Calls.Issue(1));
        await Upstream.PublishAsync(url, [Upstream.Issue("ENVELOPE")]);
        await Upstream.PublishAsync(url, [Upstream.Issue("RAW")], rawJson: true);
        await Eventually.PassesAsync(async () =>
        {
            // A consumer that crashes with them in hand.
            await using (var crashing = await AmqpClient.ConnectAsync(url))
                await crashing.Channel.BasicGetAsync(AmqpClient.Events, autoAck: false);
            Assert.Equal(3u, (await amqp.QueueAsync(AmqpClient.Errors))!.MessageCount);
        });

        Assert.Equal(3, (int)(await office.Cli.JsonAsync("error-queue", "retry"))["stored"]!);
        Assert.Equal(["ENVELOPE", "P00001", "RAW"], await database.LinesAsync("SELECT policy_number FROM audit.premiums"));
        await amqp.AssertNothingIsLeftAsync();
    }
}
