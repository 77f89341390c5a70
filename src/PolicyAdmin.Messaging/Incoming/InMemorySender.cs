using System.Net.Mime;
using MassTransit;
using MassTransit.Serialization;

namespace PolicyAdmin.Messaging.Incoming;

/// <summary>Lets the demo send itself events with no broker.</summary>
public sealed class InMemorySender(IBus bus)
{
    private static readonly ContentType Json = new(MediaTypeNames.Application.Json);

    /// <summary>Puts events on the queue as bare JSON; the consumer stores them later.</summary>
    public async Task SendAsync(IEnumerable<ReadOnlyMemory<byte>> events, CancellationToken cancellation)
    {
        var queue = await bus.GetSendEndpoint(new Uri($"queue:{EventQueue.Name}"));
        foreach (var json in events)
            await queue.Send(new BareJson(), context => context.Serializer = new CopyBodySerializer(Json, new MemoryMessageBody(json)), cancellation);
    }

    /// <summary>MassTransit sends only objects; this one's body is replaced before it leaves.</summary>
    internal sealed record BareJson;
}
