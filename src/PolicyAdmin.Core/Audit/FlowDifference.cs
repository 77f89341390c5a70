using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Estimates;

namespace PolicyAdmin.Core.Audit;

/// <summary>The first of a product's stored cash flows that a replay does not reproduce.</summary>
public sealed record FlowDifference(string ProductCode, int Month, string Flow, decimal Stored, decimal Replayed)
{
    private static readonly string[] Names = ["premiums", "deathBenefits", "survivalBenefits", "surrenders", "expenses", "commission"];

    /// <summary>Another platform may differ in the last bits of each amount, and so by one minor unit or, in a huge sum, by more.</summary>
    public bool IsRounding { get; init; }

    /// <summary>One for each product that differs: its first real difference, or else its first in rounding.</summary>
    internal static List<FlowDifference> Between(IReadOnlyList<ProductFlows> stored, IReadOnlyList<ProductFlows> replayed, ProductCatalog catalog) =>
    [
        .. stored.Concat(replayed).Select(flows => flows.ProductCode).Distinct()
            .Select(code => All(code, MonthsOf(stored, code), MonthsOf(replayed, code), catalog).MinBy(difference => difference.IsRounding))
            .OfType<FlowDifference>(),
    ];

    private static IReadOnlyList<Int128[]> MonthsOf(IReadOnlyList<ProductFlows> book, string code) =>
        book.FirstOrDefault(flows => flows.ProductCode == code)?.Months ?? [];

    private static IEnumerable<FlowDifference> All(string code, IReadOnlyList<Int128[]> stored, IReadOnlyList<Int128[]> replayed, ProductCatalog catalog) =>
        from month in Enumerable.Range(0, Math.Max(stored.Count, replayed.Count))
        from flow in Enumerable.Range(0, FlowSums.FlowsInMonth)
        let was = (decimal)(month < stored.Count ? stored[month][flow] : 0)
        let now = (decimal)(month < replayed.Count ? replayed[month][flow] : 0)
        where was != now
        let decimals = catalog.Products.GetValueOrDefault(code)?.Decimals ?? 0
        select new FlowDifference(code, month + 1, Names[flow], Money.FromMinorUnits(was, decimals), Money.FromMinorUnits(now, decimals))
        {
            IsRounding = Math.Abs(was - now) <= 1 + (now * 1e-13m),
        };
}
