using System.ComponentModel;
using Hangfire;
using Hangfire.Storage;
using PolicyAdmin.Host.Monitoring;

namespace PolicyAdmin.Host.Jobs;

/// <summary>The jobs that start and carry out runs. Hangfire stores this class's and its jobs' names, so they must not change.</summary>
[Traced]
internal sealed partial class ValuationJobs(RunStarts starts, RunSteps steps, JobStorage storage, ILogger<ValuationJobs> log)
{
    public const string Nightly = "nightly-valuation";

    [DisplayName("Nightly valuation")]
    public Task NightlyAsync(CancellationToken cancellation) => starts.StartDueAsync(ScheduledSince, cancellation);

    /// <summary>Values one chunk, and completes the run if it was the last.</summary>
    [DisplayName("Run {0}, chunk {1}")]
    [AutomaticRetry(Attempts = 0)]
    public async Task ValueChunkAsync(long runId, int chunk, CancellationToken cancellation)
    {
        var attempts = new ChunkAttempts(
            chunk,
            reason => LogWaiting(runId, chunk, reason),
            (error, attempt) => LogFailure(error, runId, chunk, attempt),
            reason => steps.FailAsync(runId, reason, cancellation));
        if (await attempts.RunAsync(ValueAndCompleteAsync, cancellation))
            LogCompleted(runId);

        async Task<bool> ValueAndCompleteAsync() =>
            await steps.ValueChunkAsync(runId, chunk, cancellation) && await steps.CompleteIfWholeAsync(runId, cancellation);
    }

    private DateTimeOffset? ScheduledSince()
    {
        using var connection = storage.GetConnection();
        return connection.GetRecurringJobs([Nightly]).SingleOrDefault()?.CreatedAt;
    }

    [LoggerMessage(LogLevel.Information, "Run {RunId} completed")]
    private partial void LogCompleted(long runId);

    [LoggerMessage(LogLevel.Warning, "Run {RunId}, chunk {Chunk} waits: {Reason}")]
    private partial void LogWaiting(long runId, int chunk, string reason);

    [LoggerMessage(LogLevel.Error, "Run {RunId}, chunk {Chunk} failed on attempt {Attempt}")]
    private partial void LogFailure(Exception error, long runId, int chunk, int attempt);
}
