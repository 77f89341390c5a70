using Hangfire;

namespace PolicyAdmin.Host.Jobs;

/// <summary>One of Hangfire's queues, with a job for each chunk of a run or an analysis.</summary>
internal abstract class ChunkQueue(JobStorage storage, string name)
{
    public string Name => name;

    /// <summary>
    /// Enqueues what unfinished work lacks. Jobs cannot share the transaction that starts it, so a process may die in between.
    /// It does nothing while this queue has jobs, or the chunks that merely wait their turn would be doubled.
    /// </summary>
    public async Task ResumeAsync(TimeSpan idleFor, CancellationToken cancellation)
    {
        var monitor = storage.GetMonitoringApi();
        if (monitor.EnqueuedCount(name) + monitor.FetchedCount(name) > 0)
            return;

        foreach (var work in (await UnfinishedAsync(cancellation)).Where(work => work.Idle >= idleFor))
        {
            LogResumed(work.Id, work.MissingChunks.Count);

            // With no chunk missing, any chunk's job completes the work.
            foreach (var chunk in work.MissingChunks.DefaultIfEmpty(0))
                Enqueue(work.Id, chunk);
        }
    }

    protected void EnqueueAll(long id, int chunks)
    {
        try
        {
            for (var chunk = 0; chunk < chunks; chunk++)
                Enqueue(id, chunk);
        }
        catch (BackgroundJobClientException error)
        {
            LogNotEnqueued(error, id);
        }
    }

    protected abstract void Enqueue(long id, int chunk);

    protected abstract Task<IReadOnlyList<UnfinishedWork>> UnfinishedAsync(CancellationToken cancellation);

    protected abstract void LogNotEnqueued(Exception error, long id);

    protected abstract void LogResumed(long id, int chunks);
}
