using System.Text.Json.Nodes;
using MassTransit;
using PolicyAdmin.Contracts;
using PolicyAdmin.Integration.Tests.Support;

namespace PolicyAdmin.Integration.Tests.Messaging.Outgoing;

public sealed class OutboxRelayTests(Servers servers)
{
    [Fact]
    public async Task After_a_database_outage_it_publishes_amounts_as_text_under_ids_that_repeat_with_the_event()
    {
        var url = await servers.NewVirtualHostAsync();
        await using var downstream = await AmqpClient.ConnectAsync(url);
        await downstream.SubscribeAsync(nameof(PremiumCalculated));
        await using var host = await MessagingHost.StartAsync(url, consume: false);
        host.DatabaseIsAway = true;
        await host.WaitUntilAsync(() => host.Lines.Any(line => line.Contains("The outbox waits")), "the relay has met the outage");

        foreach (var eventId in (string[])["abc", "other", "abc"])
            host.Outbox.Enqueue(Premium(eventId));
        host.DatabaseIsAway = false;

        var received = await downstream.TakeAsync(nameof(PremiumCalculated), 3);
        Assert.All(received, message => Assert.True(message.BasicProperties.Persistent));
        Assert.Equal("9999999999999.90", (string?)JsonNode.Parse(received[0].Body.Span)!["message"]!["netAnnualPremium"]);
        // The first half of the SHA-256 of "abc", from FIPS 180.
        Assert.Equal(2, received.Count(message => message.BasicProperties.MessageId == "ba7816bf-8f01-cfea-4141-40de5dae2223"));
        Assert.Null(await downstream.QueueAsync(AmqpClient.Events));
    }

    [Fact]
    public async Task A_message_is_what_MassTransit_would_publish_and_reaches_its_consumers()
    {
        var (url, premium) = (await servers.NewVirtualHostAsync(), Premium("abc"));
        await using var downstream = await AmqpClient.ConnectAsync(url);
        await downstream.SubscribeAsync(nameof(PremiumCalculated));
        await Upstream.PublishAsync(url, [premium]);
        var consumed = new TaskCompletionSource<PremiumCalculated>(TaskCreationOptions.RunContinuationsAsynchronously);
        var subscriber = Bus.Factory.CreateUsingRabbitMq(rabbit =>
        {
            rabbit.Host(new Uri(url));
            rabbit.ReceiveEndpoint("billing", endpoint => endpoint.Handler<PremiumCalculated>(context => Task.FromResult(consumed.TrySetResult(context.Message))));
        });
        await subscriber.StartAsync();
        await using var host = await MessagingHost.StartAsync(url, consume: false);

        host.Outbox.Enqueue(premium);

        Assert.Equivalent(premium, await consumed.Task.WaitAsync(Eventually.Deadline));
        await subscriber.StopAsync();
        var received = await downstream.TakeAsync(nameof(PremiumCalculated), 2);
        var (theirs, ours) = (JsonNode.Parse(received[0].Body.Span)!.AsObject(), JsonNode.Parse(received[1].Body.Span)!.AsObject());
        Assert.Equal(received[0].BasicProperties.ContentType, received[1].BasicProperties.ContentType);
        Assert.Equal(theirs.Select(field => (field.Key, field.Value is null)), ours.Select(field => (field.Key, field.Value is null)));
        foreach (var field in (string[])["message", "messageType", "destinationAddress"])
            Assert.Equal(theirs[field]!.ToJsonString(), ours[field]!.ToJsonString());
        Assert.Equal(received[0].BasicProperties.Headers?.Keys, received[1].BasicProperties.Headers?.Keys);
    }

    internal static PremiumCalculated Premium(string eventId) => new()
    {
        EventId = eventId,
        PolicyNumber = "1",
        ProductCode = "END",
        NetAnnualPremium = 9999999999999.90m,
        GrossAnnualPremium = 2m,
        Instalment = 1m,
        Currency = "IDR",
        BasisCode = "SULT-5",
        Revision = 0,
    };
}
