using System.Net.Mime;
using MassTransit;
using MassTransit.Serialization;
using PolicyAdmin.Core.Intake;

namespace PolicyAdmin.Messaging.Incoming;

/// <summary>
/// Makes an <see cref="IncomingEvent"/> of any message at all. MassTransit's own deserializers fault on malformed JSON,
/// read null and "" as an amount of 0, and take "1234,56" for 123456; only the intake may judge an event.
/// </summary>
internal sealed class RawEventDeserializer : ISerializerFactory, IMessageDeserializer
{
    private static readonly string[] MessageTypes = [MessageUrn.ForTypeString<IncomingEvent>()];

    /// <summary>With no other deserializer, this one also gets every other content type.</summary>
    public ContentType ContentType => SystemTextJsonMessageSerializer.JsonContentType;

    public static void ReplaceAllOf(IReceiveEndpointConfigurator endpoint)
    {
        var deserializer = new RawEventDeserializer();
        endpoint.ClearSerialization();
        endpoint.AddSerializer(deserializer);
        endpoint.AddDeserializer(deserializer, isDefault: true);
    }

    /// <summary>RabbitMQ refuses a message whose user-id is not that of its connection, so this one can be believed.</summary>
    public static string ActorOf(RabbitMQ.Client.IReadOnlyBasicProperties properties) => properties.UserId is { Length: > 0 } user ? $"rabbitmq:{user}" : "rabbitmq";

    public IMessageSerializer CreateSerializer() => SystemTextJsonMessageSerializer.Instance;

    public IMessageDeserializer CreateDeserializer() => this;

    public ConsumeContext Deserialize(ReceiveContext receiveContext)
    {
        var actor = receiveContext.TryGetPayload(out RabbitMqBasicConsumeContext? delivery) ? ActorOf(delivery.Properties) : "in-memory";
        string? Header(string name) => receiveContext.TransportHeaders.TryGetHeader(name, out var header) ? header as string : null;
        var incoming = new IncomingEvent(EventBody.Unwrap(receiveContext.Body.GetBytes(), Header(MessageHeaders.MessageType)), actor, Header("traceparent") ?? Header("MT-Activity-Id"));

        // A batch keeps one message for each MessageId and acknowledges the others unread, and senders do reuse ids.
        var headers = new DictionarySendHeaders();
        headers.Set(MessageHeaders.MessageId, NewId.NextGuid());
        var message = new RawMessageContext(headers, receiveContext.InputAddress, RawSerializerOptions.Default);
        return new BodyConsumeContext(receiveContext, new SystemTextJsonSerializerContext(
            SystemTextJsonMessageSerializer.Instance, SystemTextJsonMessageSerializer.Options, ContentType, message, MessageTypes, message: incoming));
    }

    public SerializerContext Deserialize(MessageBody body, Headers headers, Uri? destinationAddress = null) =>
        throw new NotSupportedException("Only MassTransit's schedulers and outboxes read a message apart from its delivery, and this endpoint has none.");

    public MessageBody GetMessageBody(string text) => new StringMessageBody(text);

    public void Probe(ProbeContext context) => context.CreateScope("rawEvents");
}
