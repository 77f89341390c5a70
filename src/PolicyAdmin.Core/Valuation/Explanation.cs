using System.Globalization;
using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Policies;

namespace PolicyAdmin.Core.Valuation;

/// <summary>A policy's stored reserve in one run (the held one on top), and how it came about.</summary>
public sealed record ExplainedReserve(long RunId, DateOnly ValuationDate, string PolicyNumber, string Currency, ReserveMethod Method, decimal Reserve, Explanation Explanation)
{
    /// <summary>About the run as a whole: see <see cref="RunWarnings"/>.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}

/// <summary>One method's reserve step by step. The steps carry four more decimals than the currency, so that the result can be redone on paper.</summary>
public sealed record MethodExplanation(
    ReserveMethod Method,
    bool Held,
    string Rule,
    decimal NetLevelPremium,
    decimal FirstYearPremium,
    decimal RenewalPremium,
    decimal OpeningTerminalReserve,
    decimal FixedExpenses,
    decimal ClosingTerminalReserve,
    decimal PremiumOfYear,
    decimal UnearnedPremium,
    string Formula,
    decimal Unrounded,
    decimal Calculated,
    bool Floored,
    decimal Reserve);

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
    /// <param name="run">The run.</param>
    /// <param name="policy">The policy's stored result.</param>
    /// <param name="schedule">The stored factors that the run used.</param>
    /// <param name="history">The policy as of the run's cut-off.</param>
    /// <param name="catalog">The catalog as of the run's cut-off.</param>
    public static ExplainedReserve Of(Run run, ValuedPolicy policy, CellSchedule schedule, PolicyHistory history, ProductCatalog catalog)
    {
        var (holding, product, basis) = (policy.Holding, policy.Holding.Product, catalog.Bases[policy.BasisCode]);
        var time = PolicyTime.On(holding.IssueDate, run.Date, holding.Cell.PaymentsPerYear);
        var values = basis.Basis.Value(holding.Cell.Contract(product));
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
            $"Rounded once, half away from zero, to {product.Decimals.Counted("decimal")}. A negative result is held as 0.",
            [.. schedule.Methods.Select((factors, slot) => Explain(policy, slot, factors, time, values, basis.Basis.Expenses))],
            schedule.Warnings);
        return new ExplainedReserve(run.Id, run.Date, policy.PolicyNumber, product.Currency, policy.Methods.Items[0], product.Amount(policy.Reserve()), explanation);
    }

    private static MethodExplanation Explain(ValuedPolicy policy, int slot, MethodFactors factors, PolicyTime time, ContractValues values, Expenses expenses)
    {
        var (holding, product) = (policy.Holding, policy.Holding.Product);
        var working = factors.On(time, holding, expenses);
        var isGross = factors.Method == ReserveMethod.GrossPremium;
        decimal Precise(double minorUnits) => decimal.Parse(
            (minorUnits / Money.Scale(product.Decimals)).ToString($"F{product.Decimals + 4}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

        var s = $"{time.DaysElapsed}/{time.DaysInYear}";
        var opening = isGross ? $"({Money.Format(Precise(working.Opening))} − {Money.Format(Precise(working.FixedExpenses))})" : Money.Format(Precise(working.Opening));
        var unearned = factors.PaysContinuously ? "" : $" + {Money.Format(Precise(working.Premium))} × ({time.InstalmentsDue}/{holding.Cell.PaymentsPerYear} − {s})";
        return new MethodExplanation(
            factors.Method,
            slot == 0,
            isGross ? $"Future benefits and expenses less future gross premiums of {Money.Format(product.Amount(holding.GrossPremium))} a year." : values.Reserves(factors.Method).Rule,
            Precise(values.NetPremium * holding.SumAssured),
            Precise(factors.NetPremium(1, holding)),
            Precise(factors.Years > 1 ? factors.NetPremium(2, holding) : 0),
            Precise(working.Opening),
            Precise(working.FixedExpenses),
            Precise(working.Closing),
            Precise(working.Premium),
            Precise(factors.PaysContinuously ? 0 : working.Premium * time.UnearnedShare),
            time.CompletedYears >= factors.Years
                ? "the sum assured, since the policy has outlived the basis"
                : $"(1 − {s}) × {opening} + {s} × {Money.Format(Precise(working.Closing))}{unearned}",
            Precise(working.Reserve),
            product.Amount(policy.Calculated[slot]),
            policy.Reserve(slot) != policy.Calculated[slot],
            product.Amount(policy.Reserve(slot)));
    }
}
