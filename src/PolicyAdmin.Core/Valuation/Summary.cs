using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Catalog;

namespace PolicyAdmin.Core.Valuation;

public sealed record SummaryRow(
    string Currency, string ProductCode, string BasisCode, ReserveMethod Method, bool Held, int IssueYear, long Policies, decimal SumAssured, decimal Reserve);

/// <summary>Adds up a run's policies by currency, product, basis, method and year of issue.</summary>
public sealed class Summary
{
    private readonly Dictionary<(string Product, string Basis, string ProjectionBasis, MethodList Methods, int IssueYear), Group> _groups = [];

    public void Add(ValuedPolicy policy)
    {
        var key = (policy.Holding.Product.Code, policy.BasisCode, policy.ProjectionBasisCode, policy.Methods, policy.Holding.IssueDate.Year);
        if (!_groups.TryGetValue(key, out var group))
            _groups[key] = group = new Group(policy.Holding.Product, new decimal[policy.Calculated.Length]);

        group.Policies++;
        group.SumAssured += policy.Holding.SumAssured;
        for (var slot = 0; slot < group.Reserves.Length; slot++)
            group.Reserves[slot] += policy.Reserve(slot);
    }

    public IReadOnlyList<SummaryRow> Rows() =>
    [
        .. _groups
            .SelectMany(pair => pair.Key.Methods.Items.Select((method, slot) => new SummaryRow(
                pair.Value.Product.Currency, pair.Key.Product, method.IsEstimate() ? pair.Key.ProjectionBasis : pair.Key.Basis,
                method, slot == 0, pair.Key.IssueYear,
                pair.Value.Policies, pair.Value.Product.Amount(pair.Value.SumAssured), pair.Value.Product.Amount(pair.Value.Reserves[slot]))))
            .GroupBy(row => row with { Policies = 0, SumAssured = 0, Reserve = 0 })
            .Select(same => same.Key with { Policies = same.Sum(row => row.Policies), SumAssured = same.Sum(row => row.SumAssured), Reserve = same.Sum(row => row.Reserve) })
            .OrderBy(row => row.Currency, StringComparer.Ordinal)
            .ThenBy(row => row.ProductCode, StringComparer.Ordinal)
            .ThenBy(row => row.BasisCode, StringComparer.Ordinal)
            .ThenBy(row => (!row.Held, row.Method, row.IssueYear)),
    ];

    private sealed record Group(Product Product, decimal[] Reserves)
    {
        public long Policies { get; set; }

        public decimal SumAssured { get; set; }
    }
}
