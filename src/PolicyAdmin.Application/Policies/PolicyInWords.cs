namespace PolicyAdmin.Application.Policies;

/// <summary>A policy's terms on one day, for the terminal and the console.</summary>
public sealed class PolicyInWords(PolicyView policy, Product product)
{
    /// <summary>Whether its only premium is due at issue.</summary>
    public bool HasSinglePremium => IsSinglePremium(policy.PremiumYears, policy.PaymentsPerYear, product.PremiumTiming);

    public static bool IsSinglePremium(int? premiumYears, int paymentsPerYear, PremiumTiming timing) =>
        premiumYears == 1 && paymentsPerYear == 1 && timing == PremiumTiming.Advance;

    /// <summary>All but its lives.</summary>
    public IEnumerable<(string Name, string Text)> Facts()
    {
        (string Name, string? Text)[] facts =
        [
            ("Product", $"{product.Name} ({product.Code})"),
            (product.Annuity is null ? "Sum assured" : "First year's payments", Amount(policy.SumAssured)),
            ("Changed", Change()),
            ("Cash value", CashValue()),
            ("Issued", policy.IssueDate.Iso()),
            ("Term", Term()),
            ("Loan rate", policy.LoanRate is { } rate ? $"{Words.Percent(rate)} a year" : null),
            ("Annuity", product.Annuity is { } annuity ? ProductInWords.Payments(annuity) : null),
            ("Deferred", Period(policy.DeferredYears, after: 0)),
            ("Guaranteed", Period(policy.GuaranteedYears, after: policy.DeferredYears ?? 0)),
            .. Premiums(),
            ("Died", Deaths()),
            ("Group", policy.Group),
        ];
        return facts.Where(fact => fact.Text is not null).Select(fact => (fact.Name, fact.Text!));
    }

    /// <summary>Why no more premiums are due, though the terms ask for them; null where nothing has stopped them.</summary>
    public static string? WhyNoPremium(PolicyView policy) =>
        policy.PaidUp == true ? "paid-up" : policy.Status == PolicyStatus.PayingAfterDeath ? "after a death" : null;

    private string Amount(decimal amount) => Words.Amount(amount, product.Currency);

    private string? Change() => policy.OriginalSumAssured is { } original
        ? $"{(policy.PaidUp == true ? "Made paid-up" : "Reduced")}; it was issued for {Amount(original)}"
        : null;

    private string? CashValue()
    {
        if (policy.CashValue is { } value)
            return $"{Amount(value)} at the end of {policy.AsOf.Iso()}";
        return product.CashValue is not null && !policy.Status.IsInForce() ? "None, since it is not in force" : null;
    }

    private string Term()
    {
        var length = policy.TermMonths?.Counted("month") ?? policy.TermYears?.Counted("year");
        return policy.EndDate is { } end ? $"{length}, to {end.Iso()}" : "For life";
    }

    private string? Period(int? years, int after) =>
        years is > 0 and var count ? $"{count.Counted("year")}, to {policy.IssueDate.AddYears(after + count).Iso()}" : null;

    private IEnumerable<(string Name, string? Text)> Premiums()
    {
        var now = PremiumNow();
        var asIssued = now is null ? "" : ", as issued";
        if (HasSinglePremium)
        {
            yield return ("Single premium", Amount(policy.Premium.GrossAnnualPremium) + asIssued);
        }
        else
        {
            yield return ("Premiums", $"{Words.Frequency(policy.PaymentsPerYear)}, for {policy.PremiumYears?.Counted("year") ?? "life"}{asIssued}");
            yield return ("Instalment", Amount(policy.Premium.Instalment) + asIssued);
        }

        if (policy.ChargedAnnualPremium is { } charged)
            yield return (HasSinglePremium ? "Charged" : "Charged a year", Amount(charged) + asIssued);
        yield return (WhyNoPremium(policy) is null ? "Reduced premium" : "Premium now", now);
    }

    /// <summary>Null where it is that of the issue.</summary>
    private string? PremiumNow()
    {
        if (WhyNoPremium(policy) is { } reason)
            return HasSinglePremium ? null : $"None ({reason})";
        if (policy.AnnualPremiumAfterChange is not { } premium)
            return null;
        return HasSinglePremium ? $"{Amount(premium)}, the share of the single premium for the lower sum" : $"{Amount(premium)} a year";
    }

    private string? Deaths()
    {
        if (policy.DeadInsureds is not { } dead)
            return null;
        return policy.Insureds.Count == 1 ? "The insured" : $"{(dead.Count == 1 ? "Life" : "Lives")} {string.Join(" and ", dead)}";
    }
}
