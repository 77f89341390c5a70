using System.Globalization;
using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Estimates;

namespace PolicyAdmin.Core.Valuation;

/// <summary>
/// One method's reserve step by step. The steps carry four more decimals than the currency, so that the result can be redone on paper.
/// An estimate has present values and months, and none of the premiums and terminal reserves that every other method has.
/// </summary>
public sealed record MethodExplanation(
    ReserveMethod Method, bool Held, string Rule, string Formula, decimal Unrounded, decimal Calculated, bool Floored, decimal Reserve)
{
    public decimal? NetLevelPremium { get; init; }

    public decimal? FirstYearPremium { get; init; }

    public decimal? RenewalPremium { get; init; }

    public decimal? OpeningTerminalReserve { get; init; }

    public decimal? FixedExpenses { get; init; }

    public decimal? ClosingTerminalReserve { get; init; }

    public decimal? PremiumOfYear { get; init; }

    public decimal? UnearnedPremium { get; init; }

    /// <summary>This policy year's survival benefits or annuity payments; null for a product that has none.</summary>
    public decimal? PaymentsOfYear { get; init; }

    /// <summary>The part of them that has fallen due.</summary>
    public decimal? PaymentsDue { get; init; }

    public FlowAmounts? PresentValues { get; init; }

    public IReadOnlyList<ExplainedMonth>? Months { get; init; }

    internal static MethodExplanation Of(ValuedPolicy policy, int slot, string rule, string formula, decimal unrounded)
    {
        var product = policy.Holding.Product;
        var (calculated, reserve) = (policy.Calculated[slot], policy.Reserve(slot));
        return new(policy.Methods.Items[slot], slot == 0, rule, formula, unrounded, product.Amount(calculated), reserve != calculated, product.Amount(reserve));
    }

    internal static decimal Precise(double minorUnits, Product product) => decimal.Parse(
        (minorUnits / Money.Scale(product.Decimals)).ToString($"F{product.Decimals + 4}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
