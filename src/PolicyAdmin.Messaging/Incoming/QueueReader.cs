using System.Diagnostics;
using MassTransit;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace PolicyAdmin.Messaging.Incoming;

/// <summary>
/// Reads the queue of events only while they can be stored. Each time a message goes back to the queue it counts against the broker's
/// delivery limit, so in an outage the consumer is cancelled, and the messages in hand are kept.
/// </summary>
internal sealed partial class QueueReader(
    IReceiveEndpointConnector bus, PatientIntake intake, BrokerHealth health, ILogger<QueueReader> logger, Task databaseReady, StoreCheck checkStore)
    : BackgroundService
{
    private static readonly TimeSpan Beat = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan CheckTimeout = TimeSpan.FromSeconds(5);

    // MassTransit connects again by itself, but slowly, and never after a refused password.
    private static readonly TimeSpan LongestDisconnection = TimeSpan.FromSeconds(15);

    // At shutdown the batches in hand get this long. What is left then stays unacknowledged, and the broker delivers it again.
    private static readonly TimeSpan StopTimeout = TimeSpan.FromSeconds(10);

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        var stopped = base.StopAsync(cancellationToken);
        await stopped.WaitAsync(intake.IsHolding ? Beat : StopTimeout, cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await intake.GiveUpAsync();
        await stopped.WaitAsync(StopTimeout, cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (!stoppingToken.IsCancellationRequested)
        {
            // The endpoint declares the queue at once, so that senders need no database, and consumes when its gate opens.
            var gate = new ConsumerGate(health);
            var endpoint = bus.ConnectReceiveEndpoint(EventQueue.Name, (context, configurator) =>
            {
                EventQueue.Configure(configurator, context);
                gate.Attach(configurator);
            });

            while (!stoppingToken.IsCancellationRequested && !await CanStoreAsync(stoppingToken))
                await BackOff.PauseAsync(Beat, stoppingToken);
            if (!stoppingToken.IsCancellationRequested)
                await ConsumeAsync(gate, stoppingToken);

            using var lingering = endpoint.ReceiveEndpoint.ConnectReceiveObserver(new LastAcknowledgements());

            // This cancels the consumer at once, and returns when the messages in hand are stored or the broker has taken them back.
            // It gets no token, because a stop that is cancelled leaves the channel open.
            var stopped = endpoint.StopAsync(CancellationToken.None);
            gate.Close();
            await stopped.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task ConsumeAsync(ConsumerGate gate, CancellationToken stopping)
    {
        if (health.IsPaused)
            LogResumed();
        health.IsPaused = false;
        gate.Open();

        var disconnected = Stopwatch.StartNew();
        while (disconnected.Elapsed < LongestDisconnection)
        {
            await BackOff.PauseAsync(Beat, stopping);
            if (!await CanStoreAsync(stopping))
                break;
            if (health.IsConsuming)
                disconnected.Restart();
        }

        health.IsPaused = disconnected.Elapsed < LongestDisconnection;
        if (health.IsPaused && !stopping.IsCancellationRequested)
            LogPaused();
    }

    private async Task<bool> CanStoreAsync(CancellationToken stopping)
    {
        if (stopping.IsCancellationRequested || !databaseReady.IsCompleted || intake.IsHolding)
            return false;

        // Those who need the database report why it fails.
        var check = checkStore(stopping).WaitAsync(CheckTimeout, stopping);
        await check.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return check.IsCompletedSuccessfully;
    }

    [LoggerMessage(LogLevel.Warning, "Taking no events from the queue until they can be stored")]
    private partial void LogPaused();

    [LoggerMessage(LogLevel.Information, "Taking events from the queue again")]
    private partial void LogResumed();
}
