using PolicyAdmin.Core;
using PolicyAdmin.Core.Valuation;

namespace PolicyAdmin.Host.WebConsole;

/// <summary>Summaries and movements read every policy of a run. A completed run never changes, so they are kept.</summary>
internal sealed class RunReports(Book book)
{
    /// <summary>Above this, a report takes long enough that the reader should ask for it.</summary>
    private const int MostPoliciesUnasked = 20_000;

    private const int RowsKept = 200_000;

    private readonly BoundedCache<RunKey, IReadOnlyList<SummaryRow>> _summaries = new(RowsKept);
    private readonly BoundedCache<(RunKey, RunKey), IReadOnlyList<MovementLine>> _movements = new(RowsKept);

    /// <summary>Null where it would be slow and was not asked for.</summary>
    public async Task<IReadOnlyList<SummaryRow>?> SummaryAsync(Run run, bool isAskedFor, CancellationToken cancellation) =>
        await KeptAsync(_summaries, KeyOf(run), isAskedFor || run.Policies <= MostPoliciesUnasked, () => book.Reports.SummaryAsync(run, cancellation));

    /// <inheritdoc cref="SummaryAsync"/>
    public async Task<IReadOnlyList<MovementLine>?> MovementAsync(Run from, Run to, bool isAskedFor, CancellationToken cancellation) =>
        await KeptAsync(_movements, (KeyOf(from), KeyOf(to)), isAskedFor || Math.Max(from.Policies, to.Policies) <= MostPoliciesUnasked, () => book.Reports.MovementAsync(from, to, cancellation));

    private static RunKey KeyOf(Run run) => new(run.Id, run.StartedAt);

    private static async Task<IReadOnlyList<TRow>?> KeptAsync<TKey, TRow>(BoundedCache<TKey, IReadOnlyList<TRow>> cache, TKey key, bool mayRead, Func<Task<IReadOnlyList<TRow>>> read)
        where TKey : notnull
    {
        if (cache.Find(key) is var kept && (kept is not null || !mayRead))
            return kept;
        var rows = await read();
        return cache.Add(key, rows, rows.Count + 1);
    }

    /// <summary>The id alone could name another run after a restore from backup.</summary>
    private readonly record struct RunKey(long Id, DateTimeOffset StartedAt);
}
