using System.Security.Cryptography;
using System.Text;
using MassTransit;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using PolicyAdmin.Contracts;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Intake;

namespace PolicyAdmin.Messaging;

/// <summary>Publishes the outbox, at least once: a message counts as sent only after the broker has confirmed it.</summary>
internal sealed partial class OutboxRelay(IOutbox outbox, IBus bus, PolicyBus connection, ILogger<OutboxRelay> logger, Task databaseReady) : BackgroundService, IHostedLifecycleService
{
    private static readonly TimeSpan IdlePause = TimeSpan.FromMilliseconds(250);

    // MassTransit retries a publish for hours, and the outbox would keep its transaction open all that time.
    private static readonly TimeSpan PublishTimeout = TimeSpan.FromSeconds(30);

    // At shutdown the messages in hand get this long, since those that are cut off are published again.
    private static readonly TimeSpan StopTimeout = TimeSpan.FromSeconds(5);

    /// <summary>Stops ahead of the bus, which the messages in hand need.</summary>
    public Task StoppingAsync(CancellationToken cancellationToken) => StopAsync(cancellationToken);

    public Task StartingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var overdue = new CancellationTokenSource();
        await using var onStop = stoppingToken.Register(() => overdue.CancelAfter(StopTimeout));
        var failures = 0;
        while (!stoppingToken.IsCancellationRequested)
        {
            try
            {
                var sent = databaseReady.IsCompleted && connection.IsConnected ? await outbox.RelayAsync(PublishAsync, overdue.Token) : 0;
                failures = 0;
                if (sent == 0)
                    await Task.Delay(IdlePause, stoppingToken);
            }
            catch (Exception error)
            {
                if (BackOff.IsWorthLogging(failures) && !stoppingToken.IsCancellationRequested)
                    LogWaiting(error is StoreUnavailableException ? null : error, error.Message);
                await BackOff.WaitAsync(failures++, stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }

    /// <summary>The same on each delivery, for subscribers whose inbox goes by the transport's id.</summary>
    private static Guid MessageId(object message)
    {
        var eventId = message switch
        {
            PremiumCalculated premium => premium.EventId,
            PolicyEventRejected rejection => rejection.EventId,
            ValuationCompleted valuation => valuation.EventId,
            _ => throw new ArgumentException($"{message.GetType()} is not a message that the system publishes.", nameof(message)),
        };
        return new Guid(SHA256.HashData(Encoding.UTF8.GetBytes(eventId)).AsSpan(0, 16), bigEndian: true);
    }

    private async Task PublishAsync(IReadOnlyList<object> messages, CancellationToken cancellation)
    {
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        timeout.CancelAfter(PublishTimeout);
        var confirmed = Task.WhenAll(messages.Select(message => bus.Publish(message, context => context.MessageId = MessageId(message), timeout.Token))).WaitAsync(timeout.Token);
        while (await Task.WhenAny(confirmed, Task.Delay(IdlePause, CancellationToken.None)) != confirmed)
        {
            // Left to itself, each message would go on trying to connect, and log every attempt.
            if (!connection.IsConnected)
                await timeout.CancelAsync();
        }

        try
        {
            await confirmed;
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw new StoreUnavailableException($"RabbitMQ did not confirm {messages.Count.Counted("message")}");
        }
    }

    [LoggerMessage(LogLevel.Warning, "The outbox waits: {Reason}")]
    private partial void LogWaiting(Exception? error, string reason);
}
