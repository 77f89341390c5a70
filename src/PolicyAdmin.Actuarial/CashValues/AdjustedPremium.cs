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
        var unpaidShare = UnpaidShareOfAllowance(values);
        return policy => netLevel(policy) + (policy.Allowance * unpaidShare.At(policy.Time));
    }

    internal override Allowance AllowanceFor(ContractValues values) => new(
        values.Plan.MeanCover(fromPolicyYear: 1, values.Years), values.For(1, grossPremium: 0).NetPremium, values.RefundValue / values.AnnuityValue);

    /// <summary>The reserve for a level premium of 1/ä with no benefits, which runs from −1 at issue to 0 when the premiums end.</summary>
    private static ReserveSchedule UnpaidShareOfAllowance(ContractValues values)
    {
        var premiums = new double[values.Years];
        premiums.AsSpan(0, values.PremiumYears).Fill(1 / values.AnnuityValue);
        return new ReserveSchedule(values, default, premiums, values.PremiumsAlone(premiums)) { UnitsOfPayments = 0 };
    }
}
