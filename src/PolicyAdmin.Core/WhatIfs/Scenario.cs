using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Estimates;
using PolicyAdmin.Core.Valuation;

namespace PolicyAdmin.Core.WhatIfs;

/// <summary>Values a run's policies under one set of shocks. A figure that nothing has changed is the stored one, to the cent.</summary>
internal sealed class Scenario(Shocks shocks, ScenarioWorkshop shared)
{
    private readonly Dictionary<string, CatalogBasis> _others =
        shared.OtherBases.SelectMany(other => other.Replaces.Select(code => KeyValuePair.Create(code, other.Basis))).ToDictionary();

    private readonly Dictionary<CatalogBasis, CatalogBasis> _shocked = [];
    private readonly bool _hasShocks = shocks != new Shocks();

    /// <summary>Gives why the policy has no value; null where <paramref name="calculated"/> has one for each of its methods.</summary>
    public string? Value(ValuedPolicy policy, Span<long> calculated)
    {
        policy.Calculated.CopyTo(calculated);
        return (ChangesSchedules(policy) ? FromSchedules(policy, calculated) : null)
            ?? (policy.Methods.HasEstimates && (_hasShocks || _others.ContainsKey(policy.ProjectionBasisCode)) ? Estimate(policy, calculated) : null);
    }

    private bool ChangesSchedules(ValuedPolicy policy)
    {
        var methods = policy.Methods.WithSchedules.Items;
        var isShocked = shocks.Mortality != 0 || shocks.Interest != 0 || (shocks.Expenses != 0 && methods.Contains(ReserveMethod.GrossPremium));
        return !methods.IsEmpty && (isShocked || _others.ContainsKey(policy.BasisCode));
    }

    private CatalogBasis BasisFor(string code) => _others.GetValueOrDefault(code) ?? shared.Catalog.Bases[code];

    private string? FromSchedules(ValuedPolicy policy, Span<long> calculated)
    {
        var basis = BasisFor(policy.BasisCode);
        try
        {
            if (!_shocked.TryGetValue(basis, out var shocked))
                _shocked[basis] = shocked = basis.Shocked(shocks);

            var request = new ScheduleRequest(shocked, policy.Holding, policy.Methods);
            var schedule = shared.ScheduleOf(request);
            var time = policy.Holding.TimeOn(shared.Date);
            if (schedule.WhyNotFor(policy.Holding, time, request) is { } reason)
                return reason;
            schedule.Fill(policy.Holding, time, request, policy.Methods, calculated);
            return null;
        }
        catch (ActuarialException cause)
        {
            return basis.Refusal(cause);
        }
    }

    private string? Estimate(ValuedPolicy policy, Span<long> calculated)
    {
        var basis = BasisFor(policy.ProjectionBasisCode);
        try
        {
            var projections = _others.ContainsKey(policy.ProjectionBasisCode) ? shared.OnOtherBases : CellProjections.Shared;
            var projection = shared.Shocked(projections.Of(policy.Holding, basis), shocks);
            if (shared.Estimator.Fill(projection, policy.Holding, policy.Methods, calculated) > 12 * basis.YearsOfCurve)
                shared.ShortCurves.Add(basis);
            return null;
        }
        catch (Exception error) when (Estimator.WhyRefused(error, basis) is { } reason)
        {
            return reason;
        }
    }
}
