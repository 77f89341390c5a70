using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Estimates;
using PolicyAdmin.Core.Policies;

namespace PolicyAdmin.Core.Valuation;

/// <summary>A policy's stored reserve in one run (the held one on top), and how it came about.</summary>
public sealed record ExplainedReserve(long RunId, DateOnly ValuationDate, string PolicyNumber, string Currency, ReserveMethod Method, decimal Reserve, Explanation Explanation)
{
    /// <summary>About the run as a whole: see <see cref="RunWarnings"/>.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}

public sealed record Explanation(
    PolicyView Policy,
    IReadOnlyList<EventView> Events,
    IReadOnlyList<int> AgesAtIssue,
    string BasisCode,
    string BasisHash,
    string EngineVersion,
    int PolicyYear,
    int DaysElapsed,
    int DaysInYear,
    double FractionOfYear,
    int InstalmentsDue,
    string Rounding,
    IReadOnlyList<MethodExplanation> Methods,
    IReadOnlyList<string> Warnings)
{
    public required ReserveFloor Floor { get; init; }

    /// <summary>As the run stored it, where it is the floor.</summary>
    public required decimal? CashValue { get; init; }

    /// <summary>The basis of the estimates; null, like the next two, where the run made none.</summary>
    public string? ProjectionBasisCode { get; init; }

    public string? ProjectionBasisHash { get; init; }

    /// <summary>Those of the best estimate, as money.</summary>
    public FlowAmounts? PresentValues { get; init; }

    /// <param name="run">The run.</param>
    /// <param name="policy">The policy's stored result.</param>
    /// <param name="schedule">The stored factors that the run used.</param>
    /// <param name="history">The policy as of the run's cut-off.</param>
    /// <param name="catalog">The catalog as of the run's cut-off.</param>
    public static ExplainedReserve Of(Run run, ValuedPolicy policy, CellSchedule schedule, PolicyHistory history, ProductCatalog catalog)
    {
        var (holding, product, basis) = (policy.Holding, policy.Holding.Product, catalog.Bases[policy.BasisCode]);
        var time = holding.TimeOn(run.Date);
        var projectionBasis = policy.Methods.HasEstimates ? catalog.Bases[policy.ProjectionBasisCode] : null;
        var estimates = projectionBasis is null ? null : new EstimateExplanation(policy, projectionBasis, run.Date);
        var methods = policy.Methods.Items.Select((method, slot) => method.IsEstimate() && estimates is not null
            ? estimates.Of(slot)
            : Explain(policy, slot, schedule.Methods.First(factors => factors.Method == method), time, basis)).ToList();
        var view = history.On(run.Date, catalog, StatusRules.OfEngine(run.EngineVersion));
        var explanation = new Explanation(
            view,
            [.. history.Events.Select(recorded => recorded.ToView())],
            [.. view.Insureds.Select(life => Cell.AgeAtIssue(life, view, product))],
            basis.Code,
            basis.Hash,
            run.EngineVersion,
            policy.PolicyYear,
            time.DaysElapsed,
            time.DaysInYear,
            time.Fraction,
            time.InstalmentsDue,
            $"Rounded once, half away from zero, to {product.Decimals.Counted("decimal")}. {InWords(policy.Floor)}",
            methods,
            [.. schedule.Warnings.Union(estimates?.Warnings ?? []), .. Mismatches(methods, product)])
        {
            ProjectionBasisCode = projectionBasis?.Code,
            ProjectionBasisHash = projectionBasis?.Hash,
            PresentValues = estimates?.PresentValues,
            Floor = policy.Floor,
            CashValue = policy.Floor == ReserveFloor.CashValue ? product.Amount(policy.CashValue) : null,
        };
        return new ExplainedReserve(run.Id, run.Date, policy.PolicyNumber, product.Currency, policy.Methods.Items[0], product.Amount(policy.Reserve()), explanation);
    }

    /// <summary>An estimate's steps are worked out again, so they could differ from what the run stored.</summary>
    private static IEnumerable<string> Mismatches(List<MethodExplanation> methods, Product product) =>
        from method in methods
        let allowed = product.Amount(1) + (Math.Abs(method.Calculated) * 1e-14m)
        where method.Method.IsEstimate() && Math.Abs(method.Unrounded - method.Calculated) > allowed
        select $"the steps of {method.Method.JsonName()} do not give the reserve that the run stored; run `policyadmin audit replay`";

    private static string InWords(ReserveFloor floor) => floor switch
    {
        ReserveFloor.Zero => "A negative result is held as 0.",
        ReserveFloor.CashValue => "A result below the cash value is held at the cash value.",
        ReserveFloor.None => "A negative result is held as it is.",
    };

    private static string RuleOf(ReserveMethod method, Holding holding, ContractValues values)
    {
        if (holding.IsPayingAfterDeath)
            return "Paying after a death: the value of the payments that are certain, with no premiums or expenses.";

        var rule = method != ReserveMethod.GrossPremium ? values.Reserves(method).Rule
            : values.PremiumYears == 0 ? "Future benefits and expenses; no premiums are left."
            : $"Future benefits and expenses less future gross premiums of {Money.Format(holding.Product.Amount(holding.GrossPremium))} a year.";
        return holding.Cell.Parts.Dead.Any && holding.Product.Annuity is not null ? $"{rule} The annuity is valued on the survivor." : rule;
    }

    private static MethodExplanation Explain(ValuedPolicy policy, int slot, MethodFactors factors, PolicyTime time, CatalogBasis basis)
    {
        var (holding, product) = (policy.Holding, policy.Holding.Product);
        var values = new ScheduleRequest(basis, holding, policy.Methods).Values().For(holding.SumAssured, holding.GrossPremium);
        var working = factors.On(time, holding, basis.Basis.Expenses);
        var isGross = factors.Method == ReserveMethod.GrossPremium;
        decimal Precise(double minorUnits) => MethodExplanation.Precise(minorUnits, product);

        var s = $"{time.DaysElapsed}/{time.DaysInYear}";
        var opening = isGross ? $"({Money.Format(Precise(working.Opening))} − {Money.Format(Precise(working.FixedExpenses))})" : Money.Format(Precise(working.Opening));
        var unearned = factors.PaysContinuously ? "" : $" + {Money.Format(Precise(working.Premium))} × ({time.InstalmentsDue}/{holding.Cell.PaymentsPerYear} − {s})";
        var (paid, all) = working.Payments;
        var payments = all == 0 ? "" : $" − ({Money.Format(Precise(paid))} − {s} × {Money.Format(Precise(all))})";
        var formula = time.CompletedYears >= factors.Years
            ? $"the {(product.Cover is null ? "sum assured" : "last cover")}, since the policy has outlived the basis"
            : $"(1 − {s}) × {opening} + {s} × {Money.Format(Precise(working.Closing))}{unearned}{payments}";
        return MethodExplanation.Of(policy, slot, RuleOf(factors.Method, holding, values), formula, Precise(working.Reserve)) with
        {
            NetLevelPremium = Precise(values.NetPremium * holding.SumAssured),
            FirstYearPremium = Precise(factors.NetPremium(1, holding)),
            RenewalPremium = Precise(factors.Years > 1 ? factors.NetPremium(2, holding) : 0),
            OpeningTerminalReserve = Precise(working.Opening),
            FixedExpenses = Precise(working.FixedExpenses),
            ClosingTerminalReserve = Precise(working.Closing),
            PremiumOfYear = Precise(working.Premium),
            UnearnedPremium = Precise(factors.PaysContinuously ? 0 : working.Premium * time.UnearnedShare),
            PaymentsOfYear = product.PaysTheLiving ? Precise(all) : null,
            PaymentsDue = product.PaysTheLiving ? Precise(paid) : null,
        };
    }
}
