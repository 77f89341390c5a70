using System.Diagnostics;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using PolicyAdmin.Core;
using PolicyAdmin.Messaging.Incoming;

namespace PolicyAdmin.Messaging;

/// <summary>Keeps the publishing connection open, logs each change of its state once, and counts the error queue.</summary>
internal sealed partial class BrokerWatch(BrokerConnection connection, ErrorQueue errorQueue, BrokerHealth health, ILogger<BrokerWatch> logger) : BackgroundService
{
    private static readonly TimeSpan Beat = TimeSpan.FromSeconds(2);

    // The broker logs each refusal.
    private static readonly TimeSpan PauseAfterRefusal = TimeSpan.FromSeconds(30);

    private long? _refusedAt;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        for (string? told = null; !stoppingToken.IsCancellationRequested; await BackOff.PauseAsync(Beat, stoppingToken))
        {
            if (connection is { IsOpen: true, Alarm: null } && _refusedAt is { } refusedAt && Stopwatch.GetElapsedTime(refusedAt) < PauseAfterRefusal)
                continue;

            var trouble = await LookAsync(stoppingToken);
            if (trouble == told || stoppingToken.IsCancellationRequested)
                continue;

            if (trouble is null)
                LogRecovered();
            else
                LogTrouble(trouble);
            told = trouble;
        }
    }

    /// <summary>What is wrong, or null.</summary>
    private async Task<string?> LookAsync(CancellationToken stopping)
    {
        try
        {
            if (!connection.IsOpen)
                await connection.OpenAsync(stopping);
            if (connection.Alarm is null && health.TakesEvents)
                health.HasEventsSetAside = await errorQueue.CountAsync(stopping) > 0;
            (_refusedAt, health.IsErrorQueueFailing) = (null, false);
        }
        catch (Exception error) when (error is StoreUnavailableException or OperationCanceledException)
        {
            health.IsErrorQueueFailing = connection is { IsOpen: true, Alarm: null };
            _refusedAt = error.InnerException is { } cause && BrokerConnection.IsRefusal(cause) ? Stopwatch.GetTimestamp() : null;
            if (connection.Alarm is null)
                return error.Message;
        }

        return connection.Alarm is { } alarm ? $"RabbitMQ has an alarm ({alarm}), so messages wait in the outbox." : null;
    }

    [LoggerMessage(LogLevel.Warning, "{Trouble}")]
    private partial void LogTrouble(string trouble);

    [LoggerMessage(LogLevel.Information, "RabbitMQ works again")]
    private partial void LogRecovered();
}
