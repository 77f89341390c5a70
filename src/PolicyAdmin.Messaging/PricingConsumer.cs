using MassTransit;
using Microsoft.Extensions.Logging;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Intake;
using PolicyAdmin.Core.Policies;

namespace PolicyAdmin.Messaging;

/// <summary>Hands batches of events to the intake. MassTransit acknowledges a batch only when this returns.</summary>
internal sealed partial class PricingConsumer(IEventIntake intake, PolicyBus bus, ILogger<PricingConsumer> logger) : IConsumer<Batch<IncomingEvent>>
{
    public async Task Consume(ConsumeContext<Batch<IncomingEvent>> context)
    {
        IncomingEvent[] events = [.. context.Message.Select(delivery => delivery.Message)];
        try
        {
            await SubmitThroughOutagesAsync(events, context.CancellationToken);
        }
        catch (Exception error) when (!context.CancellationToken.IsCancellationRequested)
        {
            LogBatchFailed(error, events.Length);
            foreach (var incoming in events)
                await SubmitOrSetAsideAsync(incoming, context.CancellationToken);
        }
    }

    private async Task SubmitOrSetAsideAsync(IncomingEvent incoming, CancellationToken cancellation)
    {
        try
        {
            await SubmitThroughOutagesAsync([incoming], cancellation);
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            LogSetAside(error, EventReader.Read(incoming.Json).EventId, incoming.Actor, MessagingServices.ErrorQueue);
            await bus.SetAsideAsync(incoming, error, cancellation);
        }
    }

    // While a batch is held the prefetch limit stops further deliveries. If the broker's consumer timeout ends the channel
    // first, the token is cancelled, MassTransit opens another, and the same messages come again.
    private async Task SubmitThroughOutagesAsync(IncomingEvent[] events, CancellationToken cancellation)
    {
        for (var failures = 0; ; failures++)
        {
            try
            {
                cancellation.ThrowIfCancellationRequested();
                await intake.SubmitAsync(events, cancellation);
                return;
            }
            catch (StoreUnavailableException outage)
            {
                if (BackOff.IsWorthLogging(failures))
                    LogHolding(events.Length, outage.Message);
                await BackOff.WaitAsync(failures, cancellation);
            }
        }
    }

    [LoggerMessage(LogLevel.Warning, "Holding a batch of {Count} until the database is back: {Reason}")]
    private partial void LogHolding(int count, string reason);

    [LoggerMessage(LogLevel.Warning, "Storing a batch of {Count} failed; trying each event again by itself")]
    private partial void LogBatchFailed(Exception error, int count);

    [LoggerMessage(LogLevel.Error, "Event {EventId} from {Actor} could not be stored, and is moved to the queue {Queue}")]
    private partial void LogSetAside(Exception error, string? eventId, string actor, string queue);
}
