namespace PolicyAdmin.Actuarial;

/// <summary>Refuses each combination that has no defined value. Every message names both fields.</summary>
internal static class PlanChecks
{
    public static void Check(Plan plan, Status status)
    {
        CheckAgainstBenefit(plan);
        if (plan.TermMonths is { } months)
            CheckMonths(plan, months);
        if (plan.ReturnOfPremium is { } refunds)
            CheckRefunds(plan, refunds);
        if (plan.Benefit == Benefit.Annuity)
            CheckAnnuity(plan, status);
        if (plan.TermYears is { } years)
            CheckAgainstTerm(plan, years);
        plan.CashValue?.Check(plan);
    }

    /// <summary>A plan for life learns its years only from a basis.</summary>
    public static void CheckAgainstTerm(Plan plan, int years)
    {
        for (var index = 0; index < plan.SurvivalBenefits.Count; index++)
        {
            if (plan.SurvivalBenefits[index].Year >= years)
                Refuse("survivalBenefits", $"survivalBenefits has the year {plan.SurvivalBenefits[index].Year}; expected one before {Term()}");
        }

        if (plan.AnnuityTerms is not { DeferredYears: var deferred, GuaranteedYears: var guaranteed })
            return;
        if (deferred >= years)
            Refuse("annuity.deferredYears", $"deferredYears is {deferred}; expected less than {Term()}");
        if (deferred + guaranteed > years)
            Refuse("annuity.guaranteedYears", $"deferredYears and guaranteedYears add up to {deferred + guaranteed}; expected at most {Term()}");

        string Term() => plan.TermYears is null ? $"the {Plural.Of(years, "year")} that the mortality leaves" : $"the termYears of {years}";
    }

    /// <summary>For a field that this plan's benefit cannot have.</summary>
    public static void RefuseForBenefit(Plan plan, string field, string reason) =>
        Refuse(field, $"{field} cannot go with the benefit {JsonNames.Of(plan.Benefit)}: {reason}");

    private static void CheckAgainstBenefit(Plan plan)
    {
        var isEndowment = plan.Benefit is Benefit.Endowment or Benefit.PureEndowment;
        if (plan.Cover is not null && !plan.PaysOnDeath)
            RefuseForBenefit(plan, "cover", "it pays no sum on death");
        if (plan.Cover is { IsLoan: true } && plan.Benefit != Benefit.Term)
            RefuseForBenefit(plan, "cover", "a loan is for term only");
        if (plan.MaturityShare is not null && !isEndowment)
            RefuseForBenefit(plan, "maturityShare", "it is for endowment and pureEndowment only");
        if (plan.PaidAfterDeath && !isEndowment)
            RefuseForBenefit(plan, "paidAfterDeath", "it is for endowment and pureEndowment only");
        if (plan.AnnuityTerms is not null && plan.Benefit != Benefit.Annuity)
            RefuseForBenefit(plan, "annuity", "those terms are for the benefit annuity only");
        if (plan.SurvivalBenefits.Count == 0)
            return;
        if (plan.Benefit == Benefit.Annuity)
            RefuseForBenefit(plan, "survivalBenefits", "an annuity has its own payments");
        if (plan.Benefit == Benefit.WholeLife && plan.SurvivalBenefits.Any(benefit => benefit.YearsBeforeEnd is not null))
            RefuseForBenefit(plan, "survivalBenefits", "it has no end for yearsBeforeEnd to count from");
    }

    private static void CheckMonths(Plan plan, int months)
    {
        if (plan.Benefit != Benefit.Term)
            RefuseForBenefit(plan, "termMonths", "it is for term only, so give termYears");
        if (months < 1 || plan.TermYears != (months + 11) / 12)
            Refuse("termMonths", $"termMonths is {months}, which does not end in the last of the termYears, {plan.TermYears}");
        if (plan.PremiumYears != 1)
            Refuse("premiumYears", $"premiumYears is {plan.PremiumYears}; expected 1, since cover with termMonths has a single premium");
        if (plan.PaymentsPerYear != 1)
            Refuse("paymentsPerYear", $"paymentsPerYear is {plan.PaymentsPerYear}; expected 1, since cover with termMonths has a single premium");
    }

    private static void CheckRefunds(Plan plan, ReturnOfPremium refunds)
    {
        const string AtMaturity = "returnOfPremium.atMaturity";
        if (plan.PremiumTiming != PremiumTiming.Advance)
            Refuse("returnOfPremium", $"returnOfPremium cannot go with the premiumTiming {JsonNames.Of(plan.PremiumTiming)}; expected advance");
        if (refunds.AtMaturity > 0 && plan.Benefit is Benefit.WholeLife or Benefit.Annuity)
            RefuseForBenefit(plan, AtMaturity, "it does not mature");
        if (refunds.AtMaturity > 0 && plan.PaidAfterDeath)
            Refuse(AtMaturity, $"{AtMaturity} cannot go with paidAfterDeath: the premiums to return would depend on the day of death");
    }

    private static void CheckAnnuity(Plan plan, Status status)
    {
        const string SurvivorShare = "annuity.survivorShare";
        var annuity = plan.AnnuityTerms ?? throw new ActuarialException("annuity", "the benefit annuity needs its terms");
        var lives = status.Lives.Count;
        if (status.Kind == StatusKind.Joint)
            Refuse("status", "the status joint cannot go with the benefit annuity; for two lives, give lastSurvivor and a survivorShare");
        if (lives > 2)
            Refuse("lives", $"there are {lives} lives; expected at most two for the benefit annuity");
        if (lives == 2 && annuity.SurvivorShare is null)
            Refuse(SurvivorShare, "survivorShare is required for an annuity on two lives, whose status is lastSurvivor");
        if (lives == 1 && annuity.SurvivorShare is not null)
            Refuse(SurvivorShare, "survivorShare cannot go with the status single; it needs two lives and the status lastSurvivor");
        if (lives == 2 && annuity.DeferredYears > 0)
            Refuse("annuity.deferredYears", $"deferredYears is {annuity.DeferredYears}; expected 0 for an annuity with a survivorShare");

        const string Single = "since an annuity with deferredYears of 0 has a single premium";
        if (annuity.DeferredYears == 0 && plan.PremiumYears != 1)
            Refuse("premiumYears", $"premiumYears is {plan.PremiumYears}; expected 1, {Single}");
        if (annuity.DeferredYears == 0 && plan.PaymentsPerYear != 1)
            Refuse("paymentsPerYear", $"paymentsPerYear, which counts premiums, is {plan.PaymentsPerYear}; expected 1, {Single}");
        if (annuity.DeferredYears > 0 && plan.PremiumYears > annuity.DeferredYears)
            Refuse("premiumYears", $"premiumYears is {plan.PremiumYears}; expected at most the deferredYears, {annuity.DeferredYears}");
    }

    private static void Refuse(string field, string message) => throw new ActuarialException(field, message);
}
