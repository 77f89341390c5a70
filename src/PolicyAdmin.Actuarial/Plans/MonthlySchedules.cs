namespace PolicyAdmin.Actuarial;

/// <summary>
/// Every plan as two schedules by month from issue, per unit of sum assured: what a death in a month pays, and what is due at its start.
/// </summary>
internal static class MonthlySchedules
{
    /// <summary>cover(k).</summary>
    public static double CoverIn(this Plan plan, int month) =>
        plan.PaysOnDeath ? plan.Cover?.InMonth(month, plan.Months.GetValueOrDefault()) ?? 1 : 0;

    /// <summary>pay(k), while every life is alive. It leaves out the end of whole life, which depends on the basis.</summary>
    public static double PaymentAt(this Plan plan, int month)
    {
        if (plan.AnnuityTerms is { } annuity)
            return AnnuityPaymentAt(plan, annuity, month);
        if (month == plan.Months)
            return plan.MaturityValue;
        if (month == 0 || month % 12 != 0)
            return 0;

        var payment = 0.0;
        for (var index = 0; index < plan.SurvivalBenefits.Count; index++)
        {
            var benefit = plan.SurvivalBenefits[index];
            if ((benefit.Year ?? (plan.TermYears - benefit.YearsBeforeEnd)) == month / 12)
                payment += benefit.Share;
        }

        return payment;
    }

    /// <summary>Whether pay(k) is due even after a death, provided that the death came after any deferral.</summary>
    public static bool IsCertainAt(this Plan plan, int month) => plan.AnnuityTerms is { } annuity
        ? month - annuity.MonthsToPayment < 12 * (annuity.DeferredYears + annuity.GuaranteedYears)
        : plan.PaidAfterDeath;

    /// <summary>What a death in that month refunds, for each unit of annual premium.</summary>
    public static double RefundIn(this Plan plan, int month, int premiumYears)
    {
        if (plan.ReturnOfPremium is null || (plan.AnnuityTerms is not null && month >= 12 * plan.DeferredYears))
            return 0;
        var instalmentsDue = Math.Min((month * plan.PaymentsPerYear / 12) + 1, premiumYears * plan.PaymentsPerYear);
        return plan.ReturnOfPremium.OnDeath * instalmentsDue / plan.PaymentsPerYear;
    }

    /// <summary>The mean cover at the start of the policy years from that one to the tenth, as far as the term goes; 1 where there is no cover.</summary>
    public static double MeanCover(this Plan plan, int fromPolicyYear, int years)
    {
        var count = Math.Min(10, years) - fromPolicyYear + 1;
        return plan.Cover is null || count < 1 ? 1 : Enumerable.Range(fromPolicyYear - 1, count).Average(year => plan.CoverIn(12 * year));
    }

    private static double AnnuityPaymentAt(Plan plan, AnnuityTerms annuity, int month)
    {
        var periodStart = month - annuity.MonthsToPayment;
        var sinceDeferral = periodStart - (12 * annuity.DeferredYears);
        if (sinceDeferral < 0 || sinceDeferral % annuity.MonthsInPeriod != 0 || periodStart >= plan.Months)
            return 0;
        return Accurate.Power(1 + annuity.Escalation, sinceDeferral / 12) / annuity.PaymentsPerYear;
    }
}
