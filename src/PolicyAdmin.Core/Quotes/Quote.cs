using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Assumptions;

namespace PolicyAdmin.Core.Quotes;

/// <summary>A request for the premiums and reserves of a policy that is not stored.</summary>
public sealed record Quote(Contract Contract, BasisDefinition Basis, decimal SumAssured, decimal? ChargedAnnualPremium, IReadOnlyList<ReserveMethod> Methods)
{
    /// <summary>A quote has no currency, and shows money to this many places.</summary>
    public const int Decimals = 2;

    /// <summary>The amount for a factor per unit of sum assured, rounded once as pricing rounds it.</summary>
    public decimal Times(double factor) => FromCents(factor * Money.ToMinorUnits(SumAssured, Decimals));

    public static decimal Round(double amount) => FromCents(amount * Money.Scale(Decimals));

    private static decimal FromCents(double cents) => Money.FromMinorUnits(Money.Round(cents), Decimals);
}
