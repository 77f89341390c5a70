using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Estimates;
using PolicyAdmin.Core.Policies;

namespace PolicyAdmin.Core.Valuation;

/// <summary>The steps from one run's held reserve to another's, in the order they are shown.</summary>
public enum MovementStep
{
    Opening,

    /// <summary>Policies that a death ended, and the change in those that go on after one.</summary>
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

    /// <summary>Policies made paid-up or reduced, at the closing date and on the old basis.</summary>
    Alterations,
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

    /// <summary>Whether a policy of both runs was corrected and also altered, so that only its events can tell the two apart.</summary>
    public static bool NeedsHistory(ValuedPolicy opening, ValuedPolicy closing) =>
        opening.Holding.PremiumPosition != closing.Holding.PremiumPosition && (opening.Holding.IsAltered || closing.Holding.IsAltered);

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
            PolicyStatus.InForce or PolicyStatus.PayingAfterDeath => MovementStep.BecameExceptions,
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

    /// <summary>A policy that is in both runs, with its history where it <see cref="NeedsHistory"/>.</summary>
    public void AddContinuing(ValuedPolicy opening, ValuedPolicy closing, PolicyHistory? history = null)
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

        // Each step changes one thing. Where the old basis cannot value its terms, it has no figure of its own and the next one takes the change.
        var isCorrected = opening.Holding.PremiumPosition != closing.Holding.PremiumPosition;
        var correctedTerms = !isCorrected ? opening.Holding : history is null ? closing.Holding : CorrectedAtOpening(history);
        var changedTerms = closing.Holding.WithDead(correctedTerms.Cell.Parts.Dead);
        var first = was.Amount(opening.Reserve());
        var last = now.Amount(closing.Reserve());
        var corrected = isCorrected ? OnOldBasis(opening, correctedTerms, from.Date) ?? first : first;
        var aged = AtClosing(correctedTerms) ?? corrected;
        var changed = AreAlike(changedTerms, correctedTerms) ? aged : AtClosing(changedTerms) ?? aged;
        var afterDeaths = AreAlike(closing.Holding, changedTerms) ? changed : AtClosing(closing.Holding) ?? changed;
        Post(now, MovementStep.Corrections, 0, now.Amount(correctedTerms.SumAssured) - was.Amount(opening.Holding.SumAssured), corrected - first);
        Post(now, MovementStep.Ageing, 0, 0, aged - corrected);
        Post(now, MovementStep.Alterations, 0, now.Amount(closing.Holding.SumAssured - correctedTerms.SumAssured), changed - aged);
        Post(now, MovementStep.Deaths, 0, 0, afterDeaths - changed);
        Post(now, MovementStep.ChangeOfBasis, 0, 0, last - afterDeaths);

        decimal? AtClosing(Holding terms) =>
            HaveOneBasis(opening, closing) && AreAlike(terms, closing.Holding) ? last : OnOldBasis(opening, terms, to.Date);
    }

    public IReadOnlyList<MovementLine> Lines() =>
    [
        .. _byCurrency.OrderBy(pair => pair.Key, StringComparer.Ordinal).SelectMany(pair =>
            pair.Value.Select((sums, step) => new MovementLine(pair.Key, (MovementStep)step, sums.Policies, sums.SumAssured, sums.Reserve))),
    ];

    private static bool HaveOneBasis(ValuedPolicy opening, ValuedPolicy closing) =>
        opening.BasisOf(0) == closing.BasisOf(0) && opening.Methods.Items[0] == closing.Methods.Items[0] && opening.Floor == closing.Floor;

    private static bool AreAlike(Holding one, Holding other) =>
        one.SumAssured == other.SumAssured && one.GrossPremium == other.GrossPremium && one.Cell.Equals(other.Cell);

    /// <summary>The closing run's revision, with the changes and deaths that the opening run counted.</summary>
    private Holding CorrectedAtOpening(PolicyHistory history)
    {
        var stated = history.KnownAt(to.CutOff).AsStated(catalog) with { Events = history.KnownAt(from.CutOff).StatusEvents };
        return new Lifecycle(stated, _openingRules).HoldingOn(from.Date);
    }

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
            PolicyStatus.InForce or PolicyStatus.PayingAfterDeath => MovementStep.FormerExceptions,
            PolicyStatus.Lapsed => !wasReversed && IsReinstated() ? MovementStep.Reinstatements : otherwise,
            PolicyStatus.Cancelled or PolicyStatus.Surrendered or PolicyStatus.Died => otherwise,
            PolicyStatus.Matured or PolicyStatus.Expired => otherwise,
        };

        bool IsReinstated() => after.Lifecycle(catalog, _closingRules).CauseOn(to.Date) is not null;
    }

    private decimal? OnOldBasis(ValuedPolicy opening, Holding holding, DateOnly date)
    {
        if (!new Lifecycle(holding with { Events = [] }, _closingRules).StatusOn(date).IsInForce())
            return 0;

        if ((opening.Methods.Items[0].IsEstimate() ? EstimateOn(opening, holding, date) : FromSchedule(opening, holding, date)) is not { } calculated)
            return null;

        var cashValue = opening.Floor == ReserveFloor.CashValue ? holding.CashValueOn(date) ?? 0 : 0;
        return holding.Product.Amount(opening.Floor.Apply(calculated, cashValue));
    }

    private long? FromSchedule(ValuedPolicy opening, Holding holding, DateOnly date)
    {
        var request = new ScheduleRequest(catalog.Bases[opening.BasisCode], holding, opening.Methods);
        var schedule = _schedules.Get(request);
        var time = holding.TimeOn(date);
        return schedule.WhyNotFor(holding, time, request) is null
            ? Money.Round(schedule.Methods[0].On(time, holding, request.Basis.Basis.Expenses).Reserve)
            : null;
    }

    /// <summary>A curve starts on whatever date it is used for, so at the closing date the old one has the same rates for the same terms.</summary>
    private long? EstimateOn(ValuedPolicy opening, Holding holding, DateOnly date)
    {
        var basis = catalog.Bases[opening.ProjectionBasisCode];
        try
        {
            Span<long> held = [0];
            new Estimator(date).Fill(CellProjections.Shared.Of(holding, basis), holding, opening.Methods, held);
            return held[0];
        }
        catch (Exception error) when (Estimator.WhyRefused(error, basis) is not null)
        {
            return null;
        }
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
