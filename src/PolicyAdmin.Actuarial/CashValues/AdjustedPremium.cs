namespace PolicyAdmin.Actuarial;

internal sealed record AdjustedPremium : CashValueRule
{
    internal override void Check(Plan plan)
    {
        if (plan.Benefit == Benefit.Annuity)
            PlanChecks.RefuseForBenefit(plan, "cashValue", "the kind adjustedPremium is for life cover");
    }

    internal override Func<Surrender, double> FormulaFor(ContractValues values)
    {
        var netLevel = ShareOfReserve.ReserveOf(values, ReserveMethod.Prospective);
        var meanCover = values.Plan.MeanCover(fromPolicyYear: 1, values.Years);
        var premiumForBenefits = values.For(1, grossPremium: 0).NetPremium;
        var premiumForRefunds = values.RefundValue / values.AnnuityValue;
        var unpaidShare = UnpaidShareOfAllowance(values);
        return policy =>
        {
            var cover = meanCover * policy.SumAssured;
            var netPremium = (premiumForBenefits * policy.SumAssured) + (premiumForRefunds * policy.GrossPremium);
            var allowance = (0.01 * cover) + (1.25 * Math.Min(netPremium, 0.04 * cover));
            return netLevel(policy) + (allowance * unpaidShare.At(policy.Time));
        };
    }

    /// <summary>The reserve for a level premium of 1/ä with no benefits, which runs from −1 at issue to 0 when the premiums end.</summary>
    private static ReserveSchedule UnpaidShareOfAllowance(ContractValues values)
    {
        var premiums = new double[values.Years];
        premiums.AsSpan(0, values.PremiumYears).Fill(1 / values.AnnuityValue);
        return new ReserveSchedule(values, default, premiums, values.PremiumsAlone(premiums)) { UnitsOfPayments = 0 };
    }
}
