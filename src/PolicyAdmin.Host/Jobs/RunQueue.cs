using Hangfire;

namespace PolicyAdmin.Host.Jobs;

/// <summary>Gives Hangfire a job for each chunk of a run.</summary>
internal sealed partial class RunQueue(IBackgroundJobClient client, IRunReader runs, ILogger<RunQueue> log)
{
    public void Enqueue(Run run)
    {
        LogStarted(run.Id, run.Date, run.Chunks);
        try
        {
            Enqueue(run.Id, Enumerable.Range(0, run.Chunks));
        }
        catch (BackgroundJobClientException error)
        {
            LogNotEnqueued(error, run.Id);
        }
    }

    /// <summary>
    /// Enqueues what unfinished runs lack. Jobs cannot share the journal's transaction, so a process may die between starting a run and
    /// enqueuing it. Call this only while Hangfire has no jobs, or the chunks that merely wait their turn are doubled.
    /// </summary>
    public async Task ResumeAsync(TimeSpan idleFor, CancellationToken cancellation)
    {
        foreach (var run in (await runs.UnfinishedAsync(cancellation)).Where(run => run.Idle >= idleFor))
        {
            LogResumed(run.Id, run.MissingChunks.Count);

            // With no chunk missing, any chunk's job completes the run.
            Enqueue(run.Id, run.MissingChunks.DefaultIfEmpty(0));
        }
    }

    private void Enqueue(long runId, IEnumerable<int> chunks)
    {
        foreach (var chunk in chunks)
            client.Enqueue<ValuationJobs>(jobs => jobs.ValueChunkAsync(runId, chunk, CancellationToken.None));
    }

    [LoggerMessage(LogLevel.Information, "Run {RunId} started for {Date:O}; chunks: {Chunks}")]
    private partial void LogStarted(long runId, DateOnly date, int chunks);

    [LoggerMessage(LogLevel.Warning, "Run {RunId} is stored, but not all of its jobs are; a worker will resume it")]
    private partial void LogNotEnqueued(Exception error, long runId);

    [LoggerMessage(LogLevel.Warning, "Run {RunId} had no jobs, and is resumed; chunks missing: {Chunks}")]
    private partial void LogResumed(long runId, int chunks);
}
