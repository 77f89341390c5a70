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

    public bool Matches => Verdict == ReplayVerdict.Identical;

    public static async Task<Replay> CompareAsync(Run run, IAsyncEnumerable<ValuedPolicy> stored, IAsyncEnumerable<ValuedPolicy> replayed, CancellationToken cancellation)
    {
        using ResultHash storedHash = new(), replayedHash = new();
        var listed = new List<ReplayDifference>();
        long rounding = 0, real = 0;
        await foreach (var (was, now) in PolicyPairs.MatchAsync(stored, replayed, cancellation))
        {
            if (was is not null)
                storedHash.Add(was);
            if (now is not null)
                replayedHash.Add(now);
            foreach (var difference in DifferencesOf(was, now))
            {
                if ((difference.OneMinorUnit ? ++rounding : ++real) <= MostListed)
                    listed.Add(difference);
            }
        }

        // Stored rows that no longer give the stored hash were altered, however little.
        var verdict = real > 0 || storedHash.Finish() != run.ResultHash ? ReplayVerdict.Different : rounding > 0 ? ReplayVerdict.RoundingOnly : ReplayVerdict.Identical;
        return new Replay(run.Id, verdict, run.ResultHash, replayedHash.Finish(), run.EngineVersion, Run.CurrentEngineVersion, replayedHash.Policies, rounding, real, listed);
    }

    private static IEnumerable<ReplayDifference> DifferencesOf(ValuedPolicy? stored, ValuedPolicy? replayed)
    {
        if ((stored ?? replayed) is not { } policy)
            yield break;

        var sameCurrency = stored?.Holding.Product.Currency == replayed?.Holding.Product.Currency;
        foreach (var method in policy.Methods.Items.Union(replayed?.Methods.Items ?? []))
        {
            var was = Figures.Of(stored, method);
            var now = Figures.Of(replayed, method);
            if (was == now && sameCurrency)
                continue;

            var isRounding = sameCurrency && was?.DistanceTo(now) == policy.Holding.Product.Amount(1);
            var onlyFloorDiffers = sameCurrency && was?.Calculated == now?.Calculated;
            yield return onlyFloorDiffers
                ? new ReplayDifference(policy.PolicyNumber, method, was?.Reserve, now?.Reserve, isRounding)
                : new ReplayDifference(policy.PolicyNumber, method, was?.Calculated, now?.Calculated, isRounding);
        }
    }

    /// <summary>All that is compared of one reserve. The result hash covers only the first.</summary>
    private readonly record struct Figures(decimal Calculated, decimal Reserve)
    {
        public static Figures? Of(ValuedPolicy? policy, ReserveMethod method) => policy?.Methods.Items.IndexOf(method) is >= 0 and var slot
            ? new(policy.Holding.Product.Amount(policy.Calculated[slot]), policy.Holding.Product.Amount(policy.Reserve(slot)))
            : null;

        public decimal? DistanceTo(Figures? other) =>
            other is { } to ? Math.Max(Math.Abs(Calculated - to.Calculated), Math.Abs(Reserve - to.Reserve)) : null;
    }
}
