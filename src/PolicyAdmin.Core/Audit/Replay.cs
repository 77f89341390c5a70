using PolicyAdmin.Actuarial;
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
public sealed record ReplayDifference(string PolicyNumber, ReserveMethod Method, decimal? Stored, decimal? Replayed, bool OneMinorUnit);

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

    /// <summary>Set where the reserves agree before their floor, but do not add up after it to the totals that the run stored.</summary>
    public IReadOnlyList<TotalDifference>? TotalDifferences { get; init; }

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

    private static IEnumerable<ReplayDifference> DifferencesOf(ValuedPolicy? stored, ValuedPolicy? replayed)
    {
        if ((stored ?? replayed) is not { } policy)
            yield break;

        var sameCurrency = stored?.Holding.Product.Currency == replayed?.Holding.Product.Currency;
        foreach (var method in policy.Methods.Items.Union(replayed?.Methods.Items ?? []))
        {
            var was = Calculated(stored, method);
            var now = Calculated(replayed, method);
            if (was == now && sameCurrency)
                continue;

            var isRounding = sameCurrency && was - now is { } gap && Math.Abs(gap) == policy.Holding.Product.Amount(1);
            yield return new ReplayDifference(policy.PolicyNumber, method, was, now, isRounding);
        }
    }

    private static decimal? Calculated(ValuedPolicy? policy, ReserveMethod method) =>
        policy?.Methods.Items.IndexOf(method) is >= 0 and var slot ? policy.Holding.Product.Amount(policy.Calculated[slot]) : null;
}
