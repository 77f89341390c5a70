using Hangfire;
using PolicyAdmin.Application.Analyses;

namespace PolicyAdmin.Host.Jobs;

/// <summary>Gives Hangfire a job for each chunk of an analysis.</summary>
internal sealed partial class AnalysisQueue(IBackgroundJobClient client, JobStorage storage, IAnalysisStore store, ILogger<AnalysisQueue> log)
    : ChunkQueue(storage, AnalysisJobs.Queue)
{
    public void Enqueue(Analysis analysis)
    {
        LogStarted(analysis.Id, analysis.Kind, analysis.Progress.Chunks);
        EnqueueAll(analysis.Id, analysis.Progress.Chunks);
    }

    protected override void Enqueue(long id, int chunk) =>
        client.Enqueue<AnalysisJobs>(jobs => jobs.WorkOnChunkAsync(id, chunk, CancellationToken.None));

    protected override Task<IReadOnlyList<UnfinishedWork>> UnfinishedAsync(CancellationToken cancellation) => store.UnfinishedAsync(cancellation);

    [LoggerMessage(LogLevel.Warning, "Analysis {AnalysisId} is stored, but not all of its jobs are; a worker will resume it")]
    protected override partial void LogNotEnqueued(Exception error, long analysisId);

    [LoggerMessage(LogLevel.Warning, "Analysis {AnalysisId} had no jobs, and is resumed; chunks missing: {Chunks}")]
    protected override partial void LogResumed(long analysisId, int chunks);

    [LoggerMessage(LogLevel.Information, "Analysis {AnalysisId} started, of kind {Kind}; chunks: {Chunks}")]
    private partial void LogStarted(long analysisId, AnalysisKind kind, int chunks);
}
