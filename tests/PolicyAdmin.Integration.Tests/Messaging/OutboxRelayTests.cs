using System.Text.Json.Nodes;
using PolicyAdmin.Contracts;
using PolicyAdmin.Integration.Tests.Support;

namespace PolicyAdmin.Integration.Tests.Messaging;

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
