using PolicyAdmin.Contracts;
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
        }

        await host.WaitUntilAsync(() => host.Lines.Count(line => line.Contains("Holding a batch of 1 ")) >= 2, "the broker has timed the consumer out and delivered again");

        await broker.StopAsync();
        await host.WaitUntilAsync(() => !host.Bus.IsConnected, "the host has noticed");
        host.Outbox.Enqueue(OutboxRelayTests.Premium("waited"));
        host.DatabaseIsAway = false;
        await using var early = await MessagingHost.StartAsync(laterUrl, wait: false);
        await early.WaitUntilAsync(() => early.Lines.Any(line => line.Contains("Connection Failed")), "the first attempt has failed");
        Assert.False(early.Bus.IsConnected);
        Assert.Single(host.Outbox);

        await broker.StartAsync();

        await early.WaitUntilAsync(() => early.Bus.IsConnected, "the host that started early has connected");
        await early.Bus.SendAsync(["late"u8.ToArray()], default);
        Assert.Equal(["late"], await early.StoredAsync(1));
        await using var after = await AmqpClient.ConnectAsync(url);
        Assert.Equal("waited", (string?)(await after.TakeMessagesAsync(nameof(PremiumCalculated), 1))[0]["eventId"]);
        Assert.Equal(["held"], (await host.StoredAsync(1)).Distinct());
        await host.StopAsync();
        await after.AssertNothingIsLeftAsync();
    }
}
