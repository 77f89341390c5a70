using System.ComponentModel;
using Hangfire;
using Hangfire.Storage;
using PolicyAdmin.Core.Valuation;
using PolicyAdmin.Persistence;

namespace PolicyAdmin.Host.Jobs;

/// <summary>Starts runs, and holds the jobs that carry them out. Hangfire stores this class's and its jobs' names, so they must not change.</summary>
[Telemetry.Traced]
internal sealed partial class ValuationJobs(Book book, IBackgroundJobClient client, JobStorage storage, ILogger<ValuationJobs> log)
{
    public const string Nightly = "nightly-valuation";

    private const int Attempts = 3;
    private const int MostOverruns = 10;

    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);

    public async Task<Run> RequestAsync(DateOnly date, string actor, CancellationToken cancellation)
    {
        var id = await book.RunSteps.StartAsync(date, RunTrigger.Requested, actor, book.Settings.ChunkSize, cancellation);
        return await EnqueueAsync(id.GetValueOrDefault());
    }

    /// <summary>Starts a run for each date that the schedule owes one. A unique key keeps any date from having two.</summary>
    [DisplayName("Nightly valuation")]
    public async Task NightlyAsync(CancellationToken cancellation)
    {
        var (schedule, now) = (book.Settings.Schedule, Book.Clock.GetUtcNow());
        foreach (var date in await book.Runs.LastScheduledDateAsync(cancellation) is { } last ? schedule.Due(last, now) : schedule.FirstDue(ScheduledSince() ?? now, now))
        {
            if (await book.RunSteps.StartAsync(date, RunTrigger.Scheduled, "scheduler", book.Settings.ChunkSize, cancellation) is { } id)
                await EnqueueAsync(id);
        }
    }

    /// <summary>Values one chunk, and completes the run if it was the last. It waits out an outage; any other fault ends the run on its third time.</summary>
    [DisplayName("Run {0}, chunk {1}")]
    [AutomaticRetry(Attempts = 0)]
    public async Task ValueChunkAsync(long runId, int chunk, CancellationToken cancellation)
    {
        for (var (failures, overruns) = (0, 0); ; await Task.Delay(Pause, cancellation))
        {
            try
            {
                if (await book.RunSteps.ValueChunkAsync(runId, chunk, cancellation) && await book.RunSteps.CompleteIfWholeAsync(runId, cancellation))
                    LogCompleted(runId);
                return;
            }
            catch (Exception error) when (Database.OutageOf(error) is { } outage && !(overruns >= MostOverruns && Database.IsOverrun(error)))
            {
                (failures, overruns) = (0, Database.IsOverrun(error) ? overruns + 1 : 0);
                LogWaiting(runId, chunk, outage.Message);
            }
            catch (Exception error) when (!cancellation.IsCancellationRequested)
            {
                LogFailure(error, runId, chunk, ++failures);
                if (failures < Attempts)
                    continue;
                await book.RunSteps.FailAsync(runId, $"chunk {chunk} failed {failures + overruns} times: {error.Message}", cancellation);
                throw;
            }
        }
    }

    /// <summary>
    /// Enqueues what unfinished runs lack. Jobs cannot share the journal's transaction, so a process may die between starting a run and
    /// enqueuing it. Call this only while Hangfire has no jobs, or the chunks that merely wait their turn are doubled.
    /// </summary>
    public async Task ResumeAsync(TimeSpan idleFor, CancellationToken cancellation)
    {
        foreach (var run in (await book.Runs.UnfinishedAsync(cancellation)).Where(run => run.Idle >= idleFor))
        {
            LogResumed(run.Id, run.MissingChunks.Count);

            // With no chunk missing, any chunk's job completes the run.
            Enqueue(run.Id, run.MissingChunks.DefaultIfEmpty(0));
        }
    }

    private async Task<Run> EnqueueAsync(long runId)
    {
        var run = await book.Runs.FindAsync(runId, CancellationToken.None) ?? throw new InvalidOperationException($"Run {runId} was started and is not there.");
        LogStarted(run.Id, run.Date, run.Chunks);
        try
        {
            Enqueue(runId, Enumerable.Range(0, run.Chunks));
        }
        catch (BackgroundJobClientException error)
        {
            LogNotEnqueued(error, runId);
        }

        return run;
    }

    private DateTimeOffset? ScheduledSince()
    {
        using var connection = storage.GetConnection();
        return connection.GetRecurringJobs([Nightly]).SingleOrDefault()?.CreatedAt;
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

    [LoggerMessage(LogLevel.Information, "Run {RunId} completed")]
    private partial void LogCompleted(long runId);

    [LoggerMessage(LogLevel.Warning, "Run {RunId} had no jobs, and is resumed; chunks missing: {Chunks}")]
    private partial void LogResumed(long runId, int chunks);

    [LoggerMessage(LogLevel.Warning, "Run {RunId}, chunk {Chunk} waits: {Reason}")]
    private partial void LogWaiting(long runId, int chunk, string reason);

    [LoggerMessage(LogLevel.Error, "Run {RunId}, chunk {Chunk} failed on attempt {Attempt}")]
    private partial void LogFailure(Exception error, long runId, int chunk, int attempt);
}
