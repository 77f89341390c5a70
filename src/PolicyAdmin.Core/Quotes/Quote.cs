using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Assumptions;

namespace PolicyAdmin.Core.Quotes;

/// <summary>A policy that is valued but not stored.</summary>
internal sealed record Quote(Contract Contract, BasisDefinition Basis, decimal SumAssured, decimal? ChargedAnnualPremium, IReadOnlyList<ReserveMethod> Methods)
{
    /// <summary>A quote has no currency, and shows money to this many places.</summary>
    public const int Decimals = 2;

    /// <summary>What looked odd in the input, its basis included.</summary>
    public required IReadOnlyList<string> Warnings { get; init; }

    public long SumAssuredInCents => Money.ToMinorUnits(SumAssured, Decimals);

    public static decimal FromCents(double cents) => Money.FromMinorUnits(Money.Round(cents), Decimals);

    /// <summary>The amount for a factor per unit of sum assured, rounded once, as pricing rounds it.</summary>
    public decimal Times(double factor) => FromCents(factor * SumAssuredInCents);
}
