using Microsoft.Extensions.Logging;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Intake;
using PolicyAdmin.Core.Policies;

namespace PolicyAdmin.Messaging.Incoming;

/// <summary>Keeps an event that cannot be stored for a fault of its own. Throws <see cref="StoreUnavailableException"/> where it cannot do so yet.</summary>
internal delegate Task SetAside(IncomingEvent incoming, Exception cause, CancellationToken cancellation);

/// <summary>Stores events from the queue, waits out any outage, and sets an event aside only when it fails alone.</summary>
internal sealed partial class PatientIntake(IEventIntake intake, SetAside setAside, ILogger<PatientIntake> logger) : IDisposable
{
    private readonly CancellationTokenSource _givenUp = new();
    private int _batchesHeld;

    /// <summary>Whether a batch is waiting for an outage to end.</summary>
    public bool IsHolding => Volatile.Read(ref _batchesHeld) > 0;

    /// <summary>Cancels all storing, now and from now on.</summary>
    public Task GiveUpAsync() => _givenUp.CancelAsync();

    public void Dispose() => _givenUp.Cancel();

    public async Task StoreAsync(IncomingEvent[] events)
    {
        var stopped = _givenUp.Token;
        var stored = 0;
        var partSize = events.Length;
        var outages = 0;
        try
        {
            while (stored < events.Length)
            {
                var part = new ArraySegment<IncomingEvent>(events, stored, Math.Min(partSize, events.Length - stored));
                try
                {
                    await StorePartAsync(part, stopped);
                    stored += part.Count;
                }
                catch (StoreUnavailableException outage)
                {
                    if (outages == 0)
                        Interlocked.Increment(ref _batchesHeld);
                    if (BackOff.IsWorthLogging(outages))
                        LogHolding(events.Length - stored, outage.Message);

                    // The server may limit a transaction's time or memory, and then the same batch would fail for ever.
                    partSize = Math.Max(1, part.Count / 2);
                    await Task.Delay(BackOff.After(outages++), stopped);
                }
                catch (Exception error) when (part.Count > 1 && !stopped.IsCancellationRequested)
                {
                    LogBatchFailed(error, part.Count);
                    partSize = 1;
                }
            }
        }
        finally
        {
            if (outages > 0)
                Interlocked.Decrement(ref _batchesHeld);
        }
    }

    private async Task StorePartAsync(IReadOnlyList<IncomingEvent> part, CancellationToken cancellation)
    {
        try
        {
            await intake.SubmitAsync(part, cancellation);
        }
        catch (Exception error) when (part is [var alone] && error is not StoreUnavailableException && !cancellation.IsCancellationRequested)
        {
            await setAside(alone, error, cancellation);
            LogSetAside(error, EventReader.Read(alone.Json).EventId, alone.Actor, ErrorQueue.Name);
        }
    }

    [LoggerMessage(LogLevel.Warning, "Holding a batch of {Count} until it can be stored: {Reason}")]
    private partial void LogHolding(int count, string reason);

    [LoggerMessage(LogLevel.Warning, "Storing a batch of {Count} failed; trying each event again by itself")]
    private partial void LogBatchFailed(Exception error, int count);

    [LoggerMessage(LogLevel.Error, "Event {EventId} from {Actor} could not be stored, and is moved to the queue {Queue}")]
    private partial void LogSetAside(Exception error, string? eventId, string actor, string queue);
}
