namespace PolicyAdmin.Application.Reports;

/// <summary>Finds the runs that a report is asked for.</summary>
[UseCase(Permission.Read)]
public sealed class ReportQueries(ReportSources book, RunLookup runs)
{
    /// <summary>For runs that are known to be completed.</summary>
    public ReportQuery Of(Run? run = null, Run? from = null)
    {
        if (run is null)
            return new ReportQuery(book, new ReportHeading(Warnings: []));
        var heading = from is null ? runs.HeadingOf(run) : new(RunWarnings.OfMovement(from, run, book.Calendar.Today), run, from);
        return new ReportQuery(book, heading);
    }

    /// <exception cref="NotFoundException">A run is not there, or has no results.</exception>
    public async Task<ReportQuery> OfAsync(ReportArguments arguments, CancellationToken cancellation)
    {
        var from = await FindAsync(ParameterKind.OpeningRun);
        return Of(await FindAsync(ParameterKind.Run), from) with { Texts = arguments.Texts };

        async Task<Run?> FindAsync(ParameterKind kind) =>
            arguments.RunIds.TryGetValue(kind, out var id) ? await runs.CompletedAsync(id, cancellation) : null;
    }

    /// <summary>The same for an export, which may leave its run to be chosen.</summary>
    public async Task<ReportQuery> OfExportAsync(Report report, ReportArguments arguments, CancellationToken cancellation)
    {
        if (!report.IsOfRun || report.Export?.OptionalRun is not null || arguments.RunIds.ContainsKey(ParameterKind.Run))
            return await OfAsync(arguments, cancellation);

        var latest = await runs.LatestAsync(DateOnly.MaxValue, cancellation)
            ?? throw new InputRefusedException("--run", "no run has been completed; make one with `policyadmin value --date DATE`");
        arguments.RunIds[ParameterKind.Run] = latest.Id;
        var query = await OfAsync(arguments, cancellation);
        var today = book.Calendar.Today;
        if (latest.Date <= today || await runs.LatestAsync(today, cancellation) is not { } past)
            return query;

        var advice = $"run {latest.Id} was chosen because its date is the latest; "
            + $"for {past.Date.Iso()}, the latest date up to today, give --run {past.Id}";
        return query with { Heading = query.Heading with { Warnings = [.. query.Heading.Warnings, advice] } };
    }
}
