using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Valuation;

namespace PolicyAdmin.Core.WhatIfs;

/// <summary>Values a chunk of a run's policies in every scenario of a what-if, and adds them up in whole minor units.</summary>
public sealed class WhatIfTally
{
    private readonly WhatIfRequest _request;
    private readonly ScenarioWorkshop _shared;
    private readonly Scenario[] _scenarios;
    private readonly long[][] _calculated;
    private readonly Dictionary<(string Product, ReserveMethod Method), Sums> _sums = [];
    private readonly List<string> _firstExceptions = [];
    private long _exceptions;

    /// <param name="request">The what-if.</param>
    /// <param name="run">Its run.</param>
    /// <param name="catalog">The catalog as of the run's cut-off.</param>
    public WhatIfTally(WhatIfRequest request, Run run, ProductCatalog catalog)
    {
        _request = request;
        _shared = new ScenarioWorkshop(catalog, request.Bases, run.Date);
        _scenarios = [.. request.Scenarios.Select(shocks => new Scenario(shocks, _shared))];
        _calculated = Array.ConvertAll(_scenarios, _ => new long[Enum.GetValues<ReserveMethod>().Length]);
    }

    /// <summary>Adds the next policies in the order of their numbers. The more there are at once, the more of them share a cell's tables.</summary>
    public void Add(IEnumerable<ValuedPolicy> policies)
    {
        var refused = new List<(int Index, string Text)>();
        foreach (var cell in policies.Index().GroupBy(policy => policy.Item.Holding.Cell))
        {
            _shared.StartCell();
            foreach (var (index, policy) in cell)
            {
                if (Add(policy) is { } reason)
                    refused.Add((index, $"policy {policy.PolicyNumber}: {reason}"));
            }
        }

        _exceptions += refused.Count;
        _firstExceptions.AddRange(refused.OrderBy(one => one.Index).Take(WhatIfResult.ExceptionsNamed - _firstExceptions.Count).Select(one => one.Text));
    }

    public WhatIfResult Result()
    {
        var totals =
            from scenario in _request.Scenarios.Index()
            from pair in _sums
            let product = _shared.Catalog.Products[pair.Key.Product]
            select new WhatIfTotal(
                WhatIfRequest.NameOf(scenario.Item), product.Currency, product.Code, pair.Key.Method, pair.Value.Policies,
                product.Amount((decimal)pair.Value.Base),
                product.Amount((decimal)pair.Value.Reserves[scenario.Index]),
                product.Amount((decimal)pair.Value.Calculated[scenario.Index]));
        return new WhatIfResult([.. totals], _exceptions, _firstExceptions, [.. _shared.ShortCurves.Select(basis => basis.WarningOfShortCurve())]);
    }

    /// <summary>Gives why it was left out. A policy is in all the scenarios or in none, so that they can be compared with each other.</summary>
    private string? Add(ValuedPolicy policy)
    {
        for (var index = 0; index < _scenarios.Length; index++)
        {
            if (_scenarios[index].Value(policy, _calculated[index].AsSpan(0, policy.Calculated.Length)) is { } reason)
                return reason;
        }

        for (var slot = 0; slot < policy.Calculated.Length; slot++)
            Add(policy, slot);
        return null;
    }

    private void Add(ValuedPolicy policy, int slot)
    {
        var key = (policy.Holding.Product.Code, policy.Methods.Items[slot]);
        if (!_sums.TryGetValue(key, out var sums))
            _sums[key] = sums = new Sums(new Int128[_scenarios.Length], new Int128[_scenarios.Length]);

        sums.Policies++;
        sums.Base += policy.Reserve(slot);
        for (var index = 0; index < _scenarios.Length; index++)
        {
            // Cash values stay on the pricing basis, so the floor is the run's own.
            sums.Reserves[index] += policy.Floor.Apply(_calculated[index][slot], policy.CashValue);
            sums.Calculated[index] += _calculated[index][slot];
        }
    }

    private sealed record Sums(Int128[] Reserves, Int128[] Calculated)
    {
        public long Policies { get; set; }

        public Int128 Base { get; set; }
    }
}
