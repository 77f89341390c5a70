using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Valuation;

namespace PolicyAdmin.Core.Audit;

/// <summary>A run's total reserve by one method that a replay does not reproduce. It is null on the side that lacks it.</summary>
public sealed record TotalDifference(string Currency, string Method, decimal? Stored, decimal? Replayed);

/// <summary>The totals that a run published, beside those of its replay. They also show whether today's rule for a floor is the run's.</summary>
internal sealed class ReplayedTotals
{
    private readonly Summary _summary = new();
    private readonly Dictionary<(string Currency, string Method), decimal> _allowed = [];

    public void Add(ValuedPolicy policy) => _summary.Add(policy);

    /// <summary>A reserve that is one minor unit away may move its total as far.</summary>
    public void AllowRounding(ValuedPolicy policy, ReserveMethod method)
    {
        var product = policy.Holding.Product;
        var key = (product.Currency, method.JsonName());
        _allowed[key] = _allowed.GetValueOrDefault(key) + product.Amount(1);
    }

    public List<TotalDifference> DifferencesFrom(Run run)
    {
        var stored = ByKey(run.Totals);
        var replayed = ByKey(RunTally.Of(run.Control, _summary.Rows(), []).Totals);
        return
        [
            .. from key in stored.Keys.Union(replayed.Keys)
               let was = stored.GetValueOrDefault(key)
               let now = replayed.GetValueOrDefault(key)
               where was - now is not { } gap || Math.Abs(gap) > _allowed.GetValueOrDefault(key)
               select new TotalDifference(key.Currency, key.Method, was, now),
        ];
    }

    private static Dictionary<(string Currency, string Method), decimal?> ByKey(IEnumerable<Contracts.ValuationTotal> totals) =>
        totals.ToDictionary(total => (total.Currency, total.Method), total => (decimal?)total.Reserve);
}
