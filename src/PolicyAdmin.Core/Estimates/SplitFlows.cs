using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Core.Valuation;

namespace PolicyAdmin.Core.Estimates;

public enum FlowSplit
{
    IssueYear,
    Group,
}

/// <summary>Projects a run's policies again, to add up their flows in smaller groups than the products that the run stored.</summary>
public sealed class SplitFlows(Run run, ProductCatalog catalog, FlowSplit split)
{
    /// <summary>Over all groups. They are all in memory at once, at about 150 bytes each.</summary>
    private const int MostMonths = 500_000;

    private readonly Estimator _estimator = new(run.Date);
    private readonly Dictionary<(string Product, int? IssueYear, string? Group), FlowSums> _sums = [];
    private long _months;

    /// <exception cref="InputRefusedException">There are too many groups.</exception>
    public void Add(ValuedPolicy policy, string? group)
    {
        if (!policy.Methods.HasEstimates)
            return;

        var holding = policy.Holding;
        var key = (holding.Product.Code, split == FlowSplit.IssueYear ? holding.IssueDate.Year : (int?)null, group);
        if (!_sums.TryGetValue(key, out var sums))
            _sums[key] = sums = new FlowSums();

        var monthsBefore = sums.Months;
        _estimator.Fill(CellProjections.Shared.Of(holding, catalog.Bases[policy.ProjectionBasisCode]), holding, policy.Methods, calculated: [], sums);
        _months += sums.Months - monthsBefore;
        if (_months > MostMonths)
            throw new InputRefusedException("split", $"its groups have more than {MostMonths:N0} months of flows in all, which is too many to add up");
    }

    public IEnumerable<CashFlowRow> Rows(FlowPeriod period) => _sums
        .OrderBy(pair => catalog.Products[pair.Key.Product].Currency, StringComparer.Ordinal)
        .ThenBy(pair => pair.Key.Product, StringComparer.Ordinal)
        .ThenBy(pair => pair.Key.IssueYear)
        .ThenBy(pair => pair.Key.Group, StringComparer.Ordinal)
        .SelectMany(pair => CashFlowRow.Of(pair.Value.Rounded(pair.Key.Product), catalog.Products[pair.Key.Product], run.Date, period)
            .Select(row => row with { IssueYear = pair.Key.IssueYear, Group = pair.Key.Group }));
}
