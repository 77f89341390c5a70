using System.Diagnostics;
using System.Net.Mime;
using MassTransit;
using MassTransit.Serialization;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Intake;

namespace PolicyAdmin.Messaging;

/// <summary>What the rest of the program may ask of the bus.</summary>
public sealed class PolicyBus
{
    private static readonly TimeSpan ConnectTimeout = TimeSpan.FromSeconds(30);
    private static readonly ContentType Json = new(MediaTypeNames.Application.Json);

    private readonly IBusControl _bus;

    internal PolicyBus(IBusControl bus) => _bus = bus;

    /// <summary>Whether the bus has started, reaches its broker and, where it consumes, is on the queue.</summary>
    public bool IsConnected => _bus.CheckHealth().Status == BusHealthStatus.Healthy;

    /// <summary>Puts events on the queue as bare JSON, and returns once the broker has them; the consumer stores them later.</summary>
    /// <exception cref="StoreUnavailableException">The broker is out of reach.</exception>
    public async Task SendAsync(IEnumerable<ReadOnlyMemory<byte>> events, CancellationToken cancellation)
    {
        var waited = Stopwatch.StartNew();
        while (!IsConnected)
        {
            if (waited.Elapsed > ConnectTimeout)
                throw new StoreUnavailableException($"RabbitMQ at {_bus.Address.Authority} is out of reach, or refused the user");
            await Task.Delay(50, cancellation);
        }

        // A "queue:" address would declare the queue again, as a classic one.
        var queue = await _bus.GetSendEndpoint(new Uri($"exchange:{MessagingServices.Queue}"));
        foreach (var chunk in events.Chunk(500))
            await Task.WhenAll(chunk.Select(json => queue.Send(new BareJson(), context => Fill(context, json), cancellation)));
    }

    internal async Task SetAsideAsync(IncomingEvent incoming, Exception cause, CancellationToken cancellation)
    {
        var queue = await _bus.GetSendEndpoint(new Uri($"queue:{MessagingServices.ErrorQueue}"));
        await queue.Send(
            new BareJson(),
            context =>
            {
                Fill(context, incoming.Json);
                context.Headers.Set(MessageHeaders.FaultExceptionType, cause.GetType().FullName);
            },
            cancellation);
    }

    private static void Fill(SendContext context, ReadOnlyMemory<byte> json)
    {
        context.Serializer = new CopyBodySerializer(Json, new MemoryMessageBody(json));
        // Otherwise the broker confirms a message that no queue took.
        if (context.TryGetPayload(out RabbitMqSendContext? rabbit))
            rabbit.Mandatory = true;
    }

    /// <summary>MassTransit sends only objects; this one's body is replaced before it leaves.</summary>
    internal sealed record BareJson;
}
