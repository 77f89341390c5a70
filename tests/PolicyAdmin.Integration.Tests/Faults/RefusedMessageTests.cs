using System.Text.RegularExpressions;
using PolicyAdmin.Contracts;
using PolicyAdmin.Integration.Tests.Application;
using PolicyAdmin.Integration.Tests.Support;
using PolicyAdmin.Persistence;
using PolicyAdmin.Persistence.Intake;
using RabbitMQ.Client;

namespace PolicyAdmin.Integration.Tests.Faults;

/// <summary>Subscribers that make the broker refuse a message.</summary>
public sealed class RefusedMessageTests(Servers servers)
{
    private const string Premiums = nameof(PremiumCalculated);

    [Fact]
    public async Task A_full_queue_holds_up_no_other_subscriber_floods_none_and_gets_everything_once_it_has_room()
    {
        const int Policies = 1200, Room = 400;
        var (database, url) = (await servers.NewDatabaseAsync(), await servers.NewVirtualHostAsync());
        await using var downstream = await AmqpClient.ConnectAsync(url);
        await downstream.SubscribeAsync(Premiums);
        await downstream.SubscribeWithLimitAsync(Premiums, "slow", Room);
        var healthy = await downstream.HearPoliciesAsync(Premiums);
        await using var office = new Office(database, url);
        var service = office.Launch();
        var client = await office.ClientAsync(service);

        await client.StoreAsync(Calls.Issues(0, Policies - 1));
        await client.UntilHealthAsync("messagesRefused");
        await client.StoreAsync([Calls.Issue(Policies - 1)]);
        await Eventually.TrueAsync(() => healthy.Distinct().Count() == Policies && healthy.Count > Policies, "all have come, and a refused one was tried again");
        Assert.InRange(healthy.Count, Policies + 1, Policies + 10);
        Assert.Equal(Policies - Room, await database.CountAsync(Queries.UnsentMessages));
        Assert.Single(Regex.Matches(service.Log, "RabbitMQ refused a message for PolicyAdmin.Contracts:PremiumCalculated: .*reject-publish"));
        Assert.DoesNotMatch(@"policyadmin_outbox_age_seconds 0\s", await client.GetStringAsync("/metrics"));

        // They are kept in the database, so another process can send them.
        await service.StopAsync();
        var slow = await downstream.HearPoliciesAsync("slow");
        client = await office.ClientAsync(office.Launch());
        await Eventually.TrueAsync(() => slow.Distinct().Count() == Policies, "the slow subscriber has caught up");
        await client.UntilHealthAsync();
        Assert.Equal(0, await database.CountAsync(Queries.UnsentMessages));
    }

    [Fact]
    public async Task A_broker_that_is_slower_than_the_databases_timeouts_gets_each_message_once()
    {
        await using var book = await servers.NewBookAsync(await Calls.SampleCatalogAsync());
        var database = book.Database.ConnectionString;
        await book.SendAsync([Calls.Issue(1)]);
        foreach (var timeout in await database.LinesAsync("SELECT name FROM pg_settings WHERE name IN ('transaction_timeout', 'idle_in_transaction_session_timeout')"))
            await database.AlterAsync($"SET {timeout} = '1s'");
        await using var limited = new Database(database);

        var relayed = await new Outbox(limited).RelayAsync(
            async (_, cancellation) =>
            {
                await Task.Delay(TimeSpan.FromSeconds(1.5), cancellation);
                return [];
            },
            default);

        Assert.Equal((1, 0L), (relayed.Tried, await database.CountAsync(Queries.UnsentMessages)));
    }

    [Fact]
    public async Task An_exchange_that_a_subscriber_declared_wrongly_holds_up_no_other_type()
    {
        const string Rejections = nameof(PolicyEventRejected);
        var (database, url) = (await servers.NewDatabaseAsync(), await servers.NewVirtualHostAsync());
        await using var downstream = await AmqpClient.ConnectAsync(url);
        await downstream.Channel.ExchangeDeclareAsync($"PolicyAdmin.Contracts:{Rejections}", ExchangeType.Topic, durable: true);
        await downstream.SubscribeAsync(Premiums);
        await using var office = new Office(database, url);
        var service = office.Launch();
        var client = await office.ClientAsync(service);

        await client.AskAsync("/v1/events", $$"""[{"eventId": "bad"}, {{Calls.Issue(1)}}]""");

        Assert.Equal("P00001", (string?)(await downstream.TakeMessagesAsync(Premiums, 1))[0]["policyNumber"]);
        await client.UntilHealthAsync("messagesRefused");
        Assert.Contains("inequivalent arg 'type'", service.Log);
        await service.StopAsync();
        await downstream.Channel.ExchangeDeleteAsync($"PolicyAdmin.Contracts:{Rejections}");
        await downstream.SubscribeAsync(Rejections);
        office.Launch();
        Assert.Equal("bad", (string?)(await downstream.TakeMessagesAsync(Rejections, 1))[0]["rejectedEventId"]);
    }
}
