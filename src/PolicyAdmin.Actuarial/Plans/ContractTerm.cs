namespace PolicyAdmin.Actuarial;

/// <summary>How long a contract runs on a mortality, and how long its premiums do.</summary>
internal readonly struct ContractTerm
{
    /// <exception cref="ActuarialException">The contract runs past the mortality.</exception>
    public ContractTerm(Contract contract, Survivorship status)
    {
        var plan = contract.Plan;
        Years = contract.HasFailed && plan.TermYears is null
            ? Math.Min(status.Years, (contract.LastCertainMonth.GetValueOrDefault() / 12) + 1)
            : WithinLimit(plan, status, plan.TermYears, plan.TermMonths is null ? "termYears" : "termMonths");
        if (plan.TermYears is null && !contract.HasFailed)
            PlanChecks.CheckAgainstTerm(plan, Years);

        PremiumYears = contract.HasPremiums ? WithinLimit(plan, status, plan.PremiumYears, "premiumYears") : 0;
        PremiumTiming = PremiumYears == 1 && plan.PaymentsPerYear == 1 ? PremiumTiming.Advance : plan.PremiumTiming;
    }

    /// <inheritdoc cref="ContractValues.Years"/>
    public int Years { get; }

    /// <inheritdoc cref="ContractValues.PremiumYears"/>
    public int PremiumYears { get; }

    /// <inheritdoc cref="ContractValues.PremiumTiming"/>
    public PremiumTiming PremiumTiming { get; }

    private static int WithinLimit(Plan plan, Survivorship status, int? years, string parameter)
    {
        if (years <= status.Years)
            return years.Value;
        var limit = status.RequireLimit();
        if (years is null)
            return limit;

        var (given, most) = plan.TermMonths is { } months ? (months, 12 * limit) : (years.Value, limit);
        throw Require.Unmet(parameter, given, $"at most {most}, as by then the mortality leaves no one insured alive");
    }
}
