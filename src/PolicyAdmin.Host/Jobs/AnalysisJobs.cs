using System.ComponentModel;
using Hangfire;
using PolicyAdmin.Application.Analyses;
using PolicyAdmin.Host.Monitoring;

namespace PolicyAdmin.Host.Jobs;

/// <summary>The job that carries out analyses. Hangfire stores this class's and its job's names, so they must not change.</summary>
[Traced]
internal sealed partial class AnalysisJobs(AnalysisSteps steps, ILogger<AnalysisJobs> log)
{
    /// <summary>Queues are served in the order of their names. This comes after "default", so a free worker takes a run's job first.</summary>
    public const string Queue = "low";

    [DisplayName("Analysis {0}, chunk {1}")]
    [Queue(Queue)]
    [AutomaticRetry(Attempts = 0)]
    public async Task WorkOnChunkAsync(long analysisId, int chunk, CancellationToken cancellation)
    {
        var attempts = new ChunkAttempts(
            chunk,
            reason => LogWaiting(analysisId, chunk, reason),
            (error, attempt) => LogFailure(error, analysisId, chunk, attempt),
            reason => steps.FailAsync(analysisId, reason, cancellation));
        if (await attempts.RunAsync(() => steps.WorkAsync(analysisId, chunk, cancellation), cancellation))
            LogCompleted(analysisId);
    }

    [LoggerMessage(LogLevel.Information, "Analysis {AnalysisId} completed")]
    private partial void LogCompleted(long analysisId);

    [LoggerMessage(LogLevel.Warning, "Analysis {AnalysisId}, chunk {Chunk} waits: {Reason}")]
    private partial void LogWaiting(long analysisId, int chunk, string reason);

    [LoggerMessage(LogLevel.Error, "Analysis {AnalysisId}, chunk {Chunk} failed on attempt {Attempt}")]
    private partial void LogFailure(Exception error, long analysisId, int chunk, int attempt);
}
