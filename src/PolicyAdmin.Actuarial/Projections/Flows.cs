using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PolicyAdmin.Actuarial;

/// <summary>The six flows of a projection: those of a month, or their present values. None is negative.</summary>
/// <param name="Premiums">The gross premiums.</param>
/// <param name="DeathBenefits">The cover, and the premiums that a death refunds.</param>
/// <param name="SurvivalBenefits">Payments to the living, at maturity too, and payments that go on after a death.</param>
/// <param name="Surrenders">The cash values of those who lapse.</param>
/// <param name="Expenses">The renewal expenses per policy and by the sum assured.</param>
/// <param name="Commission">The expenses that go by the premium.</param>
[StructLayout(LayoutKind.Sequential)]
public readonly record struct Flows(
    double Premiums, double DeathBenefits, double SurvivalBenefits, double Surrenders, double Expenses, double Commission)
{
    /// <summary>The outgo less the premiums. Of present values, it is the reserve.</summary>
    public double NetOutgo => DeathBenefits + SurvivalBenefits + Surrenders + Expenses + Commission - Premiums;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Flows Plus(in Flows other) => new(
        Premiums + other.Premiums,
        DeathBenefits + other.DeathBenefits,
        SurvivalBenefits + other.SurvivalBenefits,
        Surrenders + other.Surrenders,
        Expenses + other.Expenses,
        Commission + other.Commission);
}
