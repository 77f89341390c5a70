using System.Security.Cryptography;
using System.Text;
using MassTransit;
using MassTransit.Context;
using MassTransit.Serialization;
using PolicyAdmin.Contracts;
using RabbitMQ.Client;

namespace PolicyAdmin.Messaging.Outgoing;

/// <summary>A message as MassTransit publishes it, written by MassTransit's own serializer.</summary>
internal sealed record Envelope(BasicProperties Properties, byte[] Body)
{
    public static IReadOnlyList<string> Types { get; } = [nameof(PremiumCalculated), nameof(PolicyEventRejected), nameof(ValuationCompleted)];

    public static string ExchangeOf(string type) => $"PolicyAdmin.Contracts:{type}";

    public static Envelope Of(object message, Uri broker) => message switch
    {
        PremiumCalculated premium => Of(premium, premium.EventId, broker),
        PolicyEventRejected rejection => Of(rejection, rejection.EventId, broker),
        ValuationCompleted valuation => Of(valuation, valuation.EventId, broker),
        _ => throw new ArgumentException($"{message.GetType()} is not a message that the system publishes.", nameof(message)),
    };

    private static Envelope Of<TMessage>(TMessage message, string eventId, Uri broker)
        where TMessage : class
    {
        // The same on each delivery, for subscribers whose inbox goes by the transport's id.
        var messageId = new Guid(SHA256.HashData(Encoding.UTF8.GetBytes(eventId)).AsSpan(0, 16), bigEndian: true);
        var serializer = SystemTextJsonMessageSerializer.Instance;
        var context = new MessageSendContext<TMessage>(message)
        {
            MessageId = messageId,
            ConversationId = NewId.NextGuid(),
            SourceAddress = new Uri($"{broker}policyadmin"),
            DestinationAddress = new Uri($"{broker}{ExchangeOf(typeof(TMessage).Name)}"),
        };
        var properties = new BasicProperties { Persistent = true, ContentType = serializer.ContentType.ToString(), MessageId = messageId.ToString() };
        return new Envelope(properties, serializer.GetMessageBody(context).GetBytes());
    }
}
