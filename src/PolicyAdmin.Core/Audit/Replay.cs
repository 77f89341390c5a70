using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Estimates;
using PolicyAdmin.Core.Valuation;

namespace PolicyAdmin.Core.Audit;

public enum ReplayVerdict
{
    Identical,

    /// <summary>No reserve is more than one minor unit away, as happens between platforms whose <c>Math.Exp</c> differ in the last bit.</summary>
    RoundingOnly,
    Different,
}

/// <summary>A reserve that a replay does not reproduce. It is null on the side that lacks it.</summary>
public sealed record ReplayDifference(string PolicyNumber, ReserveMethod Method, decimal? Stored, decimal? Replayed, bool OneMinorUnit)
{
    /// <summary>Which figure differs: <c>reserve</c> (after the floor), <c>cashValue</c> or <c>sumAssured</c>. Null for the calculated reserve.</summary>
    public string? Figure { get; init; }
}

/// <summary>A run beside its recomputation. <paramref name="Differences"/> holds the first thousand of each kind, and the counts cover all.</summary>
public sealed record Replay(
    long RunId,
    ReplayVerdict Verdict,
    string? StoredHash,
    string ResultHash,
    string StoredEngineVersion,
    string EngineVersion,
    long Policies,
    long RoundingDifferences,
    long RealDifferences,
    IReadOnlyList<ReplayDifference> Differences)
{
    private const int MostListed = 1000;

    private static readonly (string? Name, Func<ValuedPolicy, int, long> FigureOf)[] Figures =
    [
        (null, (policy, slot) => policy.Calculated[slot]),
        ("cashValue", (policy, _) => policy.CashValue),
        ("reserve", (policy, slot) => policy.Reserve(slot)),
        ("sumAssured", (policy, _) => policy.Holding.SumAssured),
    ];

    /// <summary>Set where the rows agree, but do not add up to the totals that the run stored.</summary>
    public IReadOnlyList<TotalDifference>? TotalDifferences { get; init; }

    /// <summary>Set where the cash flows that the run stored are not those of the replay.</summary>
    public IReadOnlyList<FlowDifference>? CashFlowDifferences { get; init; }

    public bool Matches => Verdict == ReplayVerdict.Identical;

    public static async Task<Replay> CompareAsync(
        Run run, IAsyncEnumerable<ValuedPolicy> stored, IAsyncEnumerable<ValuedPolicy> replayed, CancellationToken cancellation)
    {
        using ResultHash storedHash = new(), replayedHash = new();
        var totals = new ReplayedTotals();
        var listed = new List<ReplayDifference>();
        long rounding = 0, real = 0;
        await foreach (var (was, now) in PolicyPairs.MatchAsync(stored, replayed, cancellation))
        {
            if (was is not null)
                storedHash.Add(was);
            if (now is not null)
            {
                replayedHash.Add(now);
                totals.Add(now);
            }

            foreach (var difference in DifferencesOf(was, now))
            {
                if (difference.OneMinorUnit)
                    totals.AllowRounding(now!, difference.Method);
                if ((difference.OneMinorUnit ? ++rounding : ++real) <= MostListed)
                    listed.Add(difference);
            }
        }

        var rowsWereAltered = storedHash.Finish() != run.ResultHash;
        var rowsDiffer = rowsWereAltered || real > 0;
        var ofTotals = rowsDiffer ? [] : totals.DifferencesFrom(run);
        var verdict = rounding > 0 ? ReplayVerdict.RoundingOnly : ReplayVerdict.Identical;
        if (rowsDiffer || ofTotals.Count > 0)
            verdict = ReplayVerdict.Different;
        return new Replay(
            run.Id, verdict, run.ResultHash, replayedHash.Finish(), run.EngineVersion, Run.CurrentEngineVersion, replayedHash.Policies, rounding, real, listed)
        {
            TotalDifferences = ofTotals.Count > 0 ? ofTotals : null,
        };
    }

    /// <summary>This verdict on the reserves, with that on the cash flows.</summary>
    public Replay WithFlows(IReadOnlyList<ProductFlows> stored, IReadOnlyList<ProductFlows> replayed, ProductCatalog catalog)
    {
        if (FlowDifference.Between(stored, replayed, catalog) is not [_, ..] differences)
            return this;

        var isRounding = Verdict != ReplayVerdict.Different && differences.TrueForAll(difference => difference.IsRounding);
        return this with { Verdict = isRounding ? ReplayVerdict.RoundingOnly : ReplayVerdict.Different, CashFlowDifferences = differences };
    }

    private static IEnumerable<ReplayDifference> DifferencesOf(ValuedPolicy? stored, ValuedPolicy? replayed)
    {
        if ((stored ?? replayed) is not { } policy)
            yield break;

        var sameCurrency = stored?.Holding.Product.Currency == replayed?.Holding.Product.Currency;
        foreach (var method in policy.Methods.Items.Union(replayed?.Methods.Items ?? []))
        {
            // The first figure that differs by more than rounding says the most.
            ReplayDifference? found = null;
            foreach (var (name, figureOf) in Figures)
            {
                var was = Amount(stored, method, figureOf);
                var now = Amount(replayed, method, figureOf);
                if (was == now && sameCurrency)
                    continue;

                var isRounding = sameCurrency && was - now is { } gap && Math.Abs(gap) == policy.Holding.Product.Amount(1);
                if (found is null || (found.OneMinorUnit && !isRounding))
                    found = new ReplayDifference(policy.PolicyNumber, method, was, now, isRounding) { Figure = name };
            }

            if (found is not null)
                yield return found;
        }
    }

    private static decimal? Amount(ValuedPolicy? policy, ReserveMethod method, Func<ValuedPolicy, int, long> figureOf) =>
        policy?.Methods.Items.IndexOf(method) is >= 0 and var slot ? policy.Holding.Product.Amount(figureOf(policy, slot)) : null;
}
