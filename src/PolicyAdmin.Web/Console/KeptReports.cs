namespace PolicyAdmin.Web.Console;

/// <summary>Summaries and movements read every policy of a run. A completed run never changes, so their rows are kept.</summary>
internal sealed class KeptReports
{
    /// <summary>Above this, a report takes long enough that the reader should ask for it.</summary>
    private const int MostPoliciesUnasked = 20_000;
    private const int RowsKept = 400_000;

    private readonly BoundedCache<(string Report, RunKey? Run, RunKey? From), IReadOnlyList<object>> _kept = new(RowsKept);

    /// <summary>Null where it would be slow and was not asked for.</summary>
    public async Task<IReadOnlyList<TRow>?> RowsAsync<TRow>(Report<TRow> report, ReportQuery query, bool isAskedFor, CancellationToken cancellation)
        where TRow : class
    {
        var (_, run, from) = query.Heading;
        var key = (report.Name, KeyOf(run), KeyOf(from));
        if (_kept.Find(key) is { } kept)
            return (IReadOnlyList<TRow>)kept;

        var isSlow = run?.Policies > MostPoliciesUnasked || from?.Policies > MostPoliciesUnasked;
        if (isSlow && !isAskedFor)
            return null;
        var rows = await report.RowsAsync(query, cancellation).ToListAsync(cancellation);
        _kept.Add(key, rows, size: rows.Count + 1);
        return rows;
    }

    private static RunKey? KeyOf(Run? run) => run is null ? null : new RunKey(run.Id, run.StartedAt);

    /// <summary>The id alone could name another run after a restore from backup.</summary>
    private readonly record struct RunKey(long Id, DateTimeOffset StartedAt);
}
