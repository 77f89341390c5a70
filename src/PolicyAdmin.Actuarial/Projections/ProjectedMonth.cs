using System.Runtime.CompilerServices;

namespace PolicyAdmin.Actuarial;

/// <summary>One policy month of a projection. The first is only the rest of its month, and the last is the moment N, which has no length.</summary>
/// <param name="PolicyMonth">k: the whole months from issue to its start.</param>
/// <param name="InForce">l: the share of the policy that is in force at its start.</param>
/// <param name="Flows">What is expected in it, not discounted.</param>
/// <param name="DiscountAtStart">The discount factor of the premiums, survival benefits, expenses and commission.</param>
/// <param name="DiscountOfClaims">That of the death benefits.</param>
/// <param name="DiscountAtEnd">That of the surrenders.</param>
public readonly record struct ProjectedMonth(
    int PolicyMonth, double InForce, Flows Flows, double DiscountAtStart, double DiscountOfClaims, double DiscountAtEnd)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Flows PresentValues() => new(
        Flows.Premiums * DiscountAtStart,
        Flows.DeathBenefits * DiscountOfClaims,
        Flows.SurvivalBenefits * DiscountAtStart,
        Flows.Surrenders * DiscountAtEnd,
        Flows.Expenses * DiscountAtStart,
        Flows.Commission * DiscountAtStart);
}
