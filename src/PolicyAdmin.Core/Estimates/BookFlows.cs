
namespace PolicyAdmin.Core.Estimates;

/// <summary>The flows of one product's best estimates, not discounted.</summary>
/// <param name="ProductCode">The product.</param>
/// <param name="Policies">How many were projected.</param>
/// <param name="Months">From the valuation date. Each has six amounts in minor units, in the order of <see cref="Actuarial.Flows"/>.</param>
public sealed record ProductFlows(string ProductCode, long Policies, IReadOnlyList<Int128[]> Months);

/// <summary>The flows of a chunk or a run, by product.</summary>
public sealed class BookFlows
{
    private readonly Dictionary<string, FlowSums> _byProduct = [];

    /// <summary>Those that have a policy, in the order of their codes.</summary>
    public IEnumerable<(string ProductCode, FlowSums Sums)> Products =>
        _byProduct.Where(pair => pair.Value.Policies > 0).OrderBy(pair => pair.Key, StringComparer.Ordinal).Select(pair => (pair.Key, pair.Value));

    public FlowSums Of(string productCode)
    {
        if (!_byProduct.TryGetValue(productCode, out var sums))
            _byProduct[productCode] = sums = new FlowSums();
        return sums;
    }

    public IReadOnlyList<ProductFlows> Rounded() => [.. Products.Select(product => product.Sums.Rounded(product.ProductCode))];
}
