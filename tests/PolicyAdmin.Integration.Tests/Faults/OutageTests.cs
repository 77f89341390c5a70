using System.Net;
using PolicyAdmin.Contracts;
using PolicyAdmin.Integration.Tests.Support;

namespace PolicyAdmin.Integration.Tests.Faults;

public sealed class OutageTests(Servers servers)
{
    [Fact]
    public async Task One_process_starts_before_its_servers_and_rides_out_the_loss_of_each()
    {
        var (database, url) = (await servers.NewDatabaseAsync(), await servers.NewVirtualHostAsync());
        using var toDatabase = Wire.ToPostgres(database);
        using var toBroker = Wire.ToBroker(url);
        await using var office = new Office(toDatabase.Address, toBroker.Address);
        await using var amqp = await AmqpClient.ConnectAsync(url);
        await amqp.SubscribeAsync(nameof(PremiumCalculated));

        toDatabase.Unplug();
        toBroker.Unplug();
        var service = office.Launch();
        await service.WaitForAsync("/health/live");
        using var probe = service.Client();
        await UntilHealthAsync(probe, HttpStatusCode.ServiceUnavailable, database: "down", broker: "down");
        toDatabase.Restore();
        toBroker.Restore();
        await UntilHealthAsync(probe, HttpStatusCode.OK, database: "up", broker: "up");
        var client = await office.ClientAsync(service);

        toDatabase.Unplug();
        await amqp.SendAsync(Calls.Issues(0, 5));
        AssertToldToRetry(await client.AskAsync("/v1/events", Calls.Issue(5)));
        AssertToldToRetry(await client.AskAsync("/v1/valuations"));
        await UntilHealthAsync(probe, HttpStatusCode.ServiceUnavailable, database: "down", broker: "up");
        await Eventually.TrueAsync(() => service.Log.Contains("Taking no events from the queue"), "the consumer has paused");
        Assert.Contains("Answering 503: PostgreSQL is out of reach", service.Log);
        toDatabase.Restore();
        await database.UntilCountAsync(5, "audit.events");
        Assert.Equal(HttpStatusCode.Created, (await client.AskAsync("/v1/events", Calls.Issue(5))).Status);
        await database.UntilCountAsync(0, "ledger.outbox");

        toBroker.Unplug();
        await UntilHealthAsync(probe, HttpStatusCode.OK, database: "up", broker: "down");
        Assert.Equal(HttpStatusCode.Created, (await client.AskAsync("/v1/events", Calls.Issue(6))).Status);
        Assert.Equal(1, await database.CountAsync("ledger.outbox"));
        toBroker.Restore();
        await database.UntilCountAsync(0, "ledger.outbox");
        var published = await amqp.TakeMessagesAsync(nameof(PremiumCalculated), 7);
        Assert.Equal(Enumerable.Range(0, 7).Select(number => $"P{number:D5}"), published.Select(message => (string?)message["policyNumber"]).Order());

        toDatabase.Unplug();
        toBroker.Unplug();
        Assert.Equal(0, await service.StopAsync());
        await amqp.AssertNothingIsLeftAsync();
    }

    [Fact]
    public async Task Without_a_broker_the_outbox_keeps_its_rows_for_a_process_that_has_one()
    {
        var (database, url) = (await servers.NewDatabaseAsync(), await servers.NewVirtualHostAsync());
        await using var office = new Office(database);
        var alone = office.Launch();
        var client = await office.ClientAsync(alone);
        await client.StoreAsync(Calls.Issues(0, 3));
        var hash = await client.HashOfNewRunAsync();
        Assert.Equal(0, await alone.StopAsync());
        Assert.Equal(4, await Sql.ScalarAsync<long>(database, "SELECT sum(messages) FROM ledger.outbox"));

        await using var downstream = await AmqpClient.ConnectAsync(url);
        await downstream.SubscribeAsync(nameof(PremiumCalculated));
        await downstream.SubscribeAsync(nameof(ValuationCompleted));
        office.Cli.Settings["ConnectionStrings__RabbitMq"] = url;
        office.Launch();
        Assert.Equal(3, (await downstream.TakeMessagesAsync(nameof(PremiumCalculated), 3)).DistinctBy(message => (string?)message["policyNumber"]).Count());
        Assert.Equal(hash, (string?)(await downstream.TakeMessagesAsync(nameof(ValuationCompleted), 1))[0]["resultHash"]);
    }

    private static void AssertToldToRetry(Answer answer) => Assert.Equal((HttpStatusCode.ServiceUnavailable, TimeSpan.FromSeconds(5)), (answer.Status, answer.RetryAfter));

    private static Task UntilHealthAsync(HttpClient probe, HttpStatusCode status, string database, string broker) => Eventually.PassesAsync(async () =>
    {
        var health = await probe.AskAsync("/health/ready");
        Assert.Equal((status, database, broker), (health.Status, (string?)health.Body["database"], (string?)health.Body["broker"]));
    });
}
