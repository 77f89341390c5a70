namespace PolicyAdmin.Actuarial;

internal sealed record UnexpiredPremium : CashValueRule
{
    private readonly double _share;

    public UnexpiredPremium(double share) => _share = Require.Multiple(share, nameof(share), most: 1);

    internal override void Check(Plan plan)
    {
        if (plan.TermYears is null)
            PlanChecks.RefuseForBenefit(plan, "cashValue", "the kind unexpiredPremium needs an end date, and there is no termYears");
        if (!plan.HasSinglePremium)
        {
            throw new ActuarialException(
                plan.PremiumYears == 1 ? "paymentsPerYear" : "premiumYears",
                $"the cashValue unexpiredPremium needs a single premium, but premiumYears is {plan.PremiumYears} "
                + $"and paymentsPerYear is {plan.PaymentsPerYear}; expected 1 for both");
        }
    }

    internal override Func<Surrender, double> FormulaFor(ContractValues values) => policy => _share * policy.GrossPremium * policy.ShareOfTermLeft;
}
