namespace PolicyAdmin.Application.Valuation;

/// <summary>Hands a run's chunks to the workers. A run whose jobs could not be stored is resumed later, so that is no error.</summary>
public delegate void EnqueueRun(Run run);

[UseCase(Permission.Operate)]
public sealed class RunStarts(IRunWriter writer, IRunReader runs, EnqueueRun enqueue, BookCalendar calendar, BookOptions options)
{
    public async Task<Run> StartAsync(DateOnly date, string actor, CancellationToken cancellation)
    {
        var id = await writer.StartAsync(date, RunTrigger.Requested, actor, options.ChunkSize, cancellation);
        return await EnqueueAsync(id.GetValueOrDefault());
    }

    /// <summary>Starts a run for each date that the schedule owes one. A unique key keeps any date from having two.</summary>
    /// <param name="scheduledSince">When the schedule was set up. It is asked only before the first scheduled run.</param>
    /// <param name="cancellation">Stops before the next date.</param>
    public async Task StartDueAsync(Func<DateTimeOffset?> scheduledSince, CancellationToken cancellation)
    {
        var now = calendar.Now;
        var dates = await runs.LastScheduledDateAsync(cancellation) is { } last
            ? calendar.Schedule.Due(last, now)
            : calendar.Schedule.FirstDue(scheduledSince() ?? now, now);
        foreach (var date in dates)
        {
            if (await writer.StartAsync(date, RunTrigger.Scheduled, "scheduler", options.ChunkSize, cancellation) is { } id)
                await EnqueueAsync(id);
        }
    }

    private async Task<Run> EnqueueAsync(long runId)
    {
        var run = await runs.FindAsync(runId, CancellationToken.None)
            ?? throw new InvalidOperationException($"Run {runId} was started and is not there.");
        enqueue(run);
        return run;
    }
}
