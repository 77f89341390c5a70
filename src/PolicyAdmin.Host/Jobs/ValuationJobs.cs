using System.ComponentModel;
using Hangfire;
using Hangfire.Storage;
using PolicyAdmin.Host.Monitoring;
using PolicyAdmin.Persistence;

namespace PolicyAdmin.Host.Jobs;

/// <summary>The jobs that start and carry out runs. Hangfire stores this class's and its jobs' names, so they must not change.</summary>
[Traced]
internal sealed partial class ValuationJobs(RunStarts starts, RunSteps steps, JobStorage storage, ILogger<ValuationJobs> log)
{
    public const string Nightly = "nightly-valuation";

    private const int Attempts = 3;
    private const int MostOverruns = 10;

    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);

    [DisplayName("Nightly valuation")]
    public Task NightlyAsync(CancellationToken cancellation) => starts.StartDueAsync(ScheduledSince, cancellation);

    /// <summary>
    /// Values one chunk, and completes the run if it was the last.
    /// It waits out an outage; any other fault ends the run on its third time.
    /// </summary>
    [DisplayName("Run {0}, chunk {1}")]
    [AutomaticRetry(Attempts = 0)]
    public async Task ValueChunkAsync(long runId, int chunk, CancellationToken cancellation)
    {
        var failures = 0;
        var overruns = 0;
        while (true)
        {
            try
            {
                if (await steps.ValueChunkAsync(runId, chunk, cancellation) && await steps.CompleteIfWholeAsync(runId, cancellation))
                    LogCompleted(runId);
                return;
            }
            catch (Exception error) when (Database.OutageOf(error) is { } outage && !(overruns >= MostOverruns && Database.IsOverrun(error)))
            {
                failures = 0;
                overruns = Database.IsOverrun(error) ? overruns + 1 : 0;
                LogWaiting(runId, chunk, outage.Message);
            }
            catch (Exception error) when (!cancellation.IsCancellationRequested)
            {
                failures++;
                LogFailure(error, runId, chunk, failures);
                if (failures >= Attempts)
                {
                    await steps.FailAsync(runId, $"chunk {chunk} failed {failures + overruns} times: {error.Message}", cancellation);
                    throw;
                }
            }

            await Task.Delay(Pause, cancellation);
        }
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
