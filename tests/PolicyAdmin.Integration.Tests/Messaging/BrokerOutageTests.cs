using PolicyAdmin.Contracts;
using PolicyAdmin.Integration.Tests.Messaging.Outgoing;
using PolicyAdmin.Integration.Tests.Support;

namespace PolicyAdmin.Integration.Tests.Messaging;

public sealed class BrokerOutageTests
{
    [Fact]
    public async Task Hosts_ride_out_a_crashed_broker_one_that_is_not_up_yet_and_its_consumer_timeout()
    {
        await using var broker = await PrivateRabbitMq.StartNewAsync("{consumer_timeout, 3000}, {channel_tick_interval, 500}");
        var (url, laterUrl) = (await broker.NewVirtualHostAsync(), await broker.NewVirtualHostAsync());
        await using var host = await MessagingHost.StartAsync(url);
        host.DatabaseIsAway = true;
        await using (var before = await AmqpClient.ConnectAsync(url))
        {
            await before.SubscribeAsync(nameof(PremiumCalculated));
            await before.SendAsync("held");
            await host.WaitUntilAsync(() => host.Refusals > 0, "the event is held");
            await Eventually.TrueAsync(async () => await before.QueueAsync(AmqpClient.Events) is { MessageCount: 1, ConsumerCount: 0 }, "the broker has taken it back");
        }

        await broker.StopAsync();
        await host.WaitUntilAsync(() => !host.Broker.IsConnected, "the host has noticed");
        host.Outbox.Enqueue(OutboxRelayTests.Premium("waited"));
        host.DatabaseIsAway = false;
        await using var early = await MessagingHost.StartAsync(laterUrl, wait: false);
        await early.WaitUntilAsync(() => early.Lines.Any(line => line.Contains("Connection Failed")), "the first attempt has failed");
        Assert.False(early.Broker.IsConnected);
        Assert.Single(host.Outbox);

        await broker.StartAsync();

        await early.WaitUntilAsync(() => early.Broker.IsConsuming, "the host that started early has connected");
        await using var upstream = await AmqpClient.ConnectAsync(laterUrl);
        await upstream.SendAsync("late");
        Assert.Equal(["late"], await early.StoredAsync(1));
        await using var after = await AmqpClient.ConnectAsync(url);
        Assert.Equal("waited", (string?)(await after.TakeMessagesAsync(nameof(PremiumCalculated), 1))[0]["eventId"]);
        Assert.Equal(["held"], (await host.StoredAsync(1)).Distinct());
        await Eventually.TrueAsync(async () => await after.QueueAsync(AmqpClient.Events) is { MessageCount: 0, ConsumerCount: 1 }, "the host consumes again");
        await host.StoredAsync(2);
        await host.StopAsync();
        await after.AssertNothingIsLeftAsync();
    }
}
