using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Intake;

namespace PolicyAdmin.Messaging.Outgoing;

/// <summary>Publishes the outbox, at least once: a message counts as sent only after the broker has confirmed it.</summary>
internal sealed partial class OutboxRelay(IOutbox outbox, Publisher publisher, BrokerHealth health, ILogger<OutboxRelay> logger, Task databaseReady) : BackgroundService
{
    private static readonly TimeSpan IdlePause = TimeSpan.FromMilliseconds(250);

    // At shutdown the messages in hand get this long, since those that are cut off are published again.
    private static readonly TimeSpan StopTimeout = TimeSpan.FromSeconds(5);

    private readonly Dictionary<string, RetryPace> _retries = Envelope.Types.ToDictionary(type => type, _ => new RetryPace(TimeProvider.System));

    /// <summary>The types whose refusal has been logged, until none of their messages is left.</summary>
    private readonly HashSet<string> _refusedTypes = [];

    private bool CanPublish => databaseReady.IsCompleted && health is { IsConnected: true, HasAlarm: false };

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var overdue = new CancellationTokenSource();
        await using var onStop = stoppingToken.Register(() => overdue.CancelAfter(StopTimeout));
        var failures = 0;
        while (!stoppingToken.IsCancellationRequested)
        {
            try
            {
                var tried = CanPublish ? await RelayAsync(overdue.Token) : 0;
                failures = 0;
                health.IsOutboxFailing = false;
                if (tried == 0)
                    await BackOff.PauseAsync(IdlePause, stoppingToken);
            }
            catch (Exception error)
            {
                health.IsOutboxFailing = true;
                if (BackOff.IsWorthLogging(failures) && !stoppingToken.IsCancellationRequested)
                    LogWaiting(error is StoreUnavailableException ? null : error, error.Message);
                await BackOff.PauseAsync(BackOff.After(failures++), stoppingToken);
            }
        }
    }

    /// <summary>Publishes new messages, then the refused ones that are due. Gives their number.</summary>
    private async Task<int> RelayAsync(CancellationToken cancellation)
    {
        var tried = (await outbox.RelayAsync(PublishAsync, cancellation)).Tried;
        foreach (var (type, pace) in _retries.Where(retry => retry.Value.IsDue))
        {
            var retry = await outbox.RetryRefusedAsync(type, pace.Size, PublishAsync, cancellation);
            pace.Record(retry);
            tried += retry.Tried;
            if (retry.Tried == 0 && _refusedTypes.Remove(type))
                LogAllSent(type);
        }

        return tried;
    }

    private async Task<IReadOnlyList<int>> PublishAsync(IReadOnlyList<object> messages, CancellationToken cancellation)
    {
        var refusals = await publisher.PublishAsync(messages, cancellation);
        foreach (var first in refusals.Where(refusal => _refusedTypes.Add(refusal.Type)))
            LogRefused(Envelope.ExchangeOf(first.Type), first.Reason);
        return refusals.ConvertAll(refusal => refusal.Place);
    }

    [LoggerMessage(LogLevel.Warning, "The outbox waits: {Reason}")]
    private partial void LogWaiting(Exception? error, string reason);

    [LoggerMessage(LogLevel.Warning, "RabbitMQ refused a message for {Exchange}: {Reason}. Refused messages are kept and tried again; later ones are still published")]
    private partial void LogRefused(string exchange, string reason);

    [LoggerMessage(LogLevel.Information, "Every {Type} that RabbitMQ had refused is now sent")]
    private partial void LogAllSent(string type);
}
