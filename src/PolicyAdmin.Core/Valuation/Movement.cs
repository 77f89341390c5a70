using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Policies;

namespace PolicyAdmin.Core.Valuation;

/// <summary>The steps from one run's held reserve to another's, in the order they are shown.</summary>
public enum MovementStep
{
    Opening,
    Deaths,
    Lapses,
    Surrenders,
    Cancellations,
    Maturities,
    Expiries,

    /// <summary>Not yet issued at the closing date: the issue date was corrected, or the closing run is the earlier one.</summary>
    OtherExits,
    BecameExceptions,
    Corrections,
    Ageing,
    ChangeOfBasis,
    NewBusiness,
    Reinstatements,
    ReversedTerminations,
    FormerExceptions,

    /// <summary>Back in force for another reason, such as a corrected term.</summary>
    OtherEntries,
    Closing,
}

/// <summary>Exits are negative, so that a currency's lines before the closing one add up to it.</summary>
public sealed record MovementLine(string Currency, MovementStep Step, long Policies, decimal SumAssured, decimal Reserve);

/// <summary>Explains the change in the held reserve between two runs, policy by policy.</summary>
public sealed class Movement(Run from, Run to, ProductCatalog catalog)
{
    private readonly Dictionary<string, Sums[]> _byCurrency = [];
    private readonly ComputedSchedules _schedules = new();
    private readonly StatusRules _openingRules = StatusRules.OfEngine(from.EngineVersion);
    private readonly StatusRules _closingRules = StatusRules.OfEngine(to.EngineVersion);

    /// <summary>A policy that is in the opening run alone, with its history up to both cut-offs.</summary>
    public void AddExit(ValuedPolicy opening, PolicyHistory history)
    {
        var known = history.KnownAt(to.CutOff);
        var step = (known.IsIssued ? known.Lifecycle(catalog, _closingRules).StatusOn(to.Date) : PolicyStatus.NotYetInForce) switch
        {
            PolicyStatus.Died => MovementStep.Deaths,
            PolicyStatus.Lapsed => MovementStep.Lapses,
            PolicyStatus.Surrendered => MovementStep.Surrenders,
            PolicyStatus.Cancelled => MovementStep.Cancellations,
            PolicyStatus.Matured => MovementStep.Maturities,
            PolicyStatus.Expired => MovementStep.Expiries,
            PolicyStatus.InForce => MovementStep.BecameExceptions,
            PolicyStatus.NotYetInForce => MovementStep.OtherExits,
        };
        Count(MovementStep.Opening, opening, +1);
        Count(step, opening, -1);
    }

    /// <summary>A policy that is in the closing run alone, with its history up to both cut-offs.</summary>
    public void AddEntry(ValuedPolicy closing, PolicyHistory history)
    {
        Count(StepOfEntry(history.KnownAt(from.CutOff), history.KnownAt(to.CutOff)), closing, +1);
        Count(MovementStep.Closing, closing, +1);
    }

    public void AddContinuing(ValuedPolicy opening, ValuedPolicy closing)
    {
        Count(MovementStep.Opening, opening, +1);
        Count(MovementStep.Closing, closing, +1);
        var (was, now) = (opening.Holding.Product, closing.Holding.Product);
        if (was.Currency != now.Currency)
        {
            // Currencies are never added together, so the correction takes the policy out of one and into the other.
            Count(MovementStep.Corrections, opening, -1);
            Count(MovementStep.Corrections, closing, +1);
            return;
        }

        // Where the old basis cannot value the new terms, a step has no figure of its own and the next one takes the change.
        var (first, last) = (was.Amount(opening.Reserve()), now.Amount(closing.Reserve()));
        var corrected = opening.Holding.PremiumPosition == closing.Holding.PremiumPosition ? first : OnOldBasis(opening, closing.Holding, from.Date) ?? first;
        var aged = opening.BasisCode == closing.BasisCode && opening.Methods.Items[0] == closing.Methods.Items[0] ? last : OnOldBasis(opening, closing.Holding, to.Date) ?? corrected;
        Post(now, MovementStep.Corrections, 0, now.Amount(closing.Holding.SumAssured) - was.Amount(opening.Holding.SumAssured), corrected - first);
        Post(now, MovementStep.Ageing, 0, 0, aged - corrected);
        Post(now, MovementStep.ChangeOfBasis, 0, 0, last - aged);
    }

    public IReadOnlyList<MovementLine> Lines() =>
    [
        .. _byCurrency.OrderBy(pair => pair.Key, StringComparer.Ordinal).SelectMany(pair =>
            pair.Value.Select((sums, step) => new MovementLine(pair.Key, (MovementStep)step, sums.Policies, sums.SumAssured, sums.Reserve))),
    ];

    private MovementStep StepOfEntry(PolicyHistory before, PolicyHistory after)
    {
        if (!before.IsIssued)
            return MovementStep.NewBusiness;

        var lifecycle = before.Lifecycle(catalog, _openingRules);
        var wasReversed = lifecycle.CauseOn(from.Date) is { } cause && after.StatusEvents.ReversedIds().Contains(cause);
        var otherwise = wasReversed ? MovementStep.ReversedTerminations : MovementStep.OtherEntries;
        return lifecycle.StatusOn(from.Date) switch
        {
            PolicyStatus.NotYetInForce => MovementStep.NewBusiness,
            PolicyStatus.InForce => MovementStep.FormerExceptions,
            PolicyStatus.Lapsed => !wasReversed && IsReinstated() ? MovementStep.Reinstatements : otherwise,
            PolicyStatus.Cancelled or PolicyStatus.Surrendered or PolicyStatus.Died => otherwise,
            PolicyStatus.Matured or PolicyStatus.Expired => otherwise,
        };

        bool IsReinstated() => after.Lifecycle(catalog, _closingRules).CauseOn(to.Date) is not null;
    }

    private decimal? OnOldBasis(ValuedPolicy opening, Holding closing, DateOnly date)
    {
        var holding = closing.On(date);
        var withoutEvents = new Lifecycle(holding.IssueDate, holding.Cell.TermYears, holding.Product.Benefit, [], _closingRules);
        if (!withoutEvents.StatusOn(date).IsInForce())
            return 0;

        var basis = catalog.Bases[opening.BasisCode];
        if (_schedules.Get(new ScheduleRequest(basis, holding.Product, holding.Cell, opening.Methods)).Methods is not [var held, ..] || !held.CanScale(holding))
            return null;
        var working = held.On(PolicyTime.On(holding.IssueDate, date, holding.Cell.PaymentsPerYear), holding, basis.Basis.Expenses);
        return holding.Product.Amount(ValuedPolicy.AfterFloor(Money.Round(working.Reserve)));
    }

    private void Count(MovementStep step, ValuedPolicy policy, int sign)
    {
        var product = policy.Holding.Product;
        Post(product, step, sign, product.Amount(sign * policy.Holding.SumAssured), product.Amount(sign * policy.Reserve()));
    }

    private void Post(Product product, MovementStep step, int policies, decimal sumAssured, decimal reserve)
    {
        if (!_byCurrency.TryGetValue(product.Currency, out var steps))
            _byCurrency[product.Currency] = steps = [.. Enum.GetValues<MovementStep>().Select(_ => new Sums(0, product.Amount(0), product.Amount(0)))];

        var sums = steps[(int)step];
        steps[(int)step] = new Sums(sums.Policies + policies, sums.SumAssured + sumAssured, sums.Reserve + reserve);
    }

    private readonly record struct Sums(long Policies, decimal SumAssured, decimal Reserve);
}
