using Hangfire;
using Hangfire.States;

namespace PolicyAdmin.Host.Jobs;

/// <summary>Gives Hangfire a job for each chunk of a run.</summary>
internal sealed partial class RunQueue(IBackgroundJobClient client, JobStorage storage, IRunReader runs, ILogger<RunQueue> log)
    : ChunkQueue(storage, EnqueuedState.DefaultQueue)
{
    public void Enqueue(Run run)
    {
        LogStarted(run.Id, run.Date, run.Chunks);
        EnqueueAll(run.Id, run.Chunks);
    }

    protected override void Enqueue(long id, int chunk) =>
        client.Enqueue<ValuationJobs>(jobs => jobs.ValueChunkAsync(id, chunk, CancellationToken.None));

    protected override Task<IReadOnlyList<UnfinishedWork>> UnfinishedAsync(CancellationToken cancellation) => runs.UnfinishedAsync(cancellation);

    [LoggerMessage(LogLevel.Warning, "Run {RunId} is stored, but not all of its jobs are; a worker will resume it")]
    protected override partial void LogNotEnqueued(Exception error, long runId);

    [LoggerMessage(LogLevel.Warning, "Run {RunId} had no jobs, and is resumed; chunks missing: {Chunks}")]
    protected override partial void LogResumed(long runId, int chunks);

    [LoggerMessage(LogLevel.Information, "Run {RunId} started for {Date:O}; chunks: {Chunks}")]
    private partial void LogStarted(long runId, DateOnly date, int chunks);
}
