namespace PolicyAdmin.Application.Valuation;

[UseCase(Permission.Read)]
public sealed class RunLookup(IRunReader runs, BookCalendar calendar)
{
    /// <exception cref="NotFoundException">There is no such run.</exception>
    public async Task<Run> GetAsync(long id, CancellationToken cancellation) =>
        await runs.FindAsync(id, cancellation) ?? throw new NotFoundException($"There is no run {id}.");

    /// <summary>The run, for reading its results.</summary>
    /// <exception cref="NotFoundException">There is no such run, or it has no results.</exception>
    public async Task<Run> CompletedAsync(long id, CancellationToken cancellation)
    {
        var run = await GetAsync(id, cancellation);
        return run.Status switch
        {
            RunStatus.Completed => run,
            RunStatus.Running => throw new NotFoundException($"Run {id} is still running, and shows no results until it is completed."),
            RunStatus.Failed => throw new NotFoundException($"Run {id} failed, and has no results: {run.Failure}"),
        };
    }

    /// <summary>The completed run that counts for the latest date up to <paramref name="through"/>, if there is one.</summary>
    public async Task<Run?> LatestAsync(DateOnly through, CancellationToken cancellation) =>
        await runs.TotalsByDateAsync(through, dates: 1, cancellation) is [var latest] ? await runs.FindAsync(latest.RunId, cancellation) : null;

    /// <inheritdoc cref="IRunReader.EarlierAsync"/>
    public Task<IReadOnlyList<(long Id, DateOnly Date)>> EarlierAsync(Run run, int most, CancellationToken cancellation) =>
        runs.EarlierAsync(run, most, cancellation);

    /// <summary>What a reader of the run's figures must know.</summary>
    public ReportHeading HeadingOf(Run run) => new(RunWarnings.Of(run, calendar.Today), run);

    public IReadOnlyList<string> WarningsOfDate(Run run) =>
        [.. RunWarnings.InFuture([(run.Id, run.Date)], calendar.Today), .. RunWarnings.FarAhead(run.Date, calendar.DateAt(run.StartedAt))];
}
