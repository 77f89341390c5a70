namespace PolicyAdmin.Application.Catalog;

/// <summary>What a product adds to a level sum, and the limits and floors of its entries, for the terminal and the console.</summary>
public static class ProductInWords
{
    private const int MostYearsListed = 12;

    /// <summary>None for a level sum with no cash value.</summary>
    public static IEnumerable<(string Name, string Text)> Features(Product product)
    {
        if (product.Cover is { } cover)
            yield return ("Death cover", Cover(cover));
        if (product.Annuity is { } annuity)
            yield return ("Annuity", string.Join("; ", [Payments(annuity), .. DeferralAndGuarantee(annuity)]));
        if (product.SurvivalBenefits is { } benefits)
            yield return ("Survival benefits", string.Join("; ", benefits.Select(SurvivalBenefit)));
        if (product.MaturityShare is { } share)
            yield return ("At maturity", $"{Words.Percent(share)} of the sum assured");
        if (product.PaidAfterDeath == true)
            yield return ("After a death", "Premiums stop, and every payment is still made");
        if (product.ReturnOfPremium is { } refunds)
            yield return ("Premiums returned", Refunds(refunds, isAnnuity: product.Annuity is not null));
        if (product.CashValue is { } cashValue)
            yield return ("Cash value", CashValue(cashValue, isAnnuity: product.Annuity is not null));
    }

    /// <summary>One text for each limit.</summary>
    public static IEnumerable<string> Limits(PricingEntry entry, Product product)
    {
        if (entry.Limits is not { } limits)
            return [];
        return new[]
        {
            Between("sum assured", limits.SumAssured, amount => Words.Amount(amount, product.Currency)),
            Between("age", limits.Age, age => $"{age}"),
            Between("term", limits.TermYears, years => years.Counted("year")),
            Between("term", limits.TermMonths, months => months.Counted("month")),
            Between("age at the end", limits.AgeAtEnd, age => $"{age}"),
        }.OfType<string>();
    }

    /// <summary>Null for the usual floor of 0.</summary>
    public static string? Floor(ValuationEntry entry) => (entry.Floor ?? ReserveFloor.Zero) switch
    {
        ReserveFloor.Zero => null,
        ReserveFloor.CashValue => "never below the cash value",
        ReserveFloor.None => "may be negative",
    };

    /// <summary>An entry's methods under the code of the basis that each uses, with the held one first.</summary>
    public static IEnumerable<(string Basis, string Methods)> MethodsByBasis(ValuationEntry entry) => entry.Methods.Items
        .GroupBy(entry.BasisOf, method => Words.Of(method) + (method == entry.Methods.Items[0] ? " (held)" : ""))
        .Select(methods => (methods.Key, string.Join(", ", methods)));

    /// <summary>A basis that the entry names and none of its methods uses; null where there is none.</summary>
    public static string? UnusedBasis(ValuationEntry entry) => new[] { entry.Basis, entry.ProjectionBasis }
        .FirstOrDefault(code => code is not null && entry.Methods.Items.All(method => entry.BasisOf(method) != code));

    internal static string ByYear(IReadOnlyList<double> shares)
    {
        if (shares is [var only])
            return Words.Percent(only);
        var first = shares.SkipLast(1).Take(MostYearsListed).Select(Words.Percent);
        var gap = shares.Count - 1 > MostYearsListed ? ", …" : "";
        return $"{string.Join(", ", first)}{gap}, then {Words.Percent(shares[^1])} (by policy year)";
    }

    /// <summary>How an annuity pays, leaving out what each policy may set for itself.</summary>
    internal static string Payments(AnnuityTerms annuity)
    {
        var text = $"{Words.Frequency(annuity.PaymentsPerYear)} in {annuity.Timing.JsonName()}";
        if (annuity.Escalation != 0)
            text += $", {Growth(annuity.Escalation)} a year";
        if (annuity is { SurvivorShare: { } share, ReducesOn: { } reducesOn })
        {
            var death = reducesOn switch
            {
                ReducesOn.FirstLifesDeath => "the death of life 1",
                ReducesOn.EitherDeath => "the death of either life",
            };
            text += $"; {Words.Percent(share)} goes on after {death}";
        }

        return text;
    }

    private static IEnumerable<string> DeferralAndGuarantee(AnnuityTerms annuity)
    {
        if (annuity.DeferredYears > 0)
            yield return $"by default deferred for {annuity.DeferredYears.Counted("year")}";
        if (annuity.GuaranteedYears > 0)
            yield return $"by default guaranteed for {annuity.GuaranteedYears.Counted("year")}";
    }

    private static string Cover(CoverDefinition cover) => cover.Kind switch
    {
        CoverKind.ByYear => $"{ByYear(cover.Shares ?? [])} of the sum assured",
        CoverKind.Growing => $"The sum assured, {Growth(cover.Rate.GetValueOrDefault())} a year, compounded",
        CoverKind.Linear => $"The sum assured, {Growth(cover.Step.GetValueOrDefault())} of the first year's cover each year",
        CoverKind.Loan => "What is owed on a loan with level monthly repayments, "
            + (cover.Rate is { } rate ? $"by default at {Words.Percent(rate)} a year" : "at each policy's own rate"),
    };

    private static string SurvivalBenefit(SurvivalBenefit benefit) => benefit.YearsBeforeEnd is { } years
        ? $"{Words.Percent(benefit.Share)} at {years.Counted("year")} before the end"
        : $"{Words.Percent(benefit.Share)} at the end of year {benefit.Year}";

    private static string Refunds(ReturnOfPremium refunds, bool isAnnuity)
    {
        var onDeath = $"{Words.Percent(refunds.OnDeath)} on death{(isAnnuity ? " during the deferral" : "")}";
        var atMaturity = $"{Words.Percent(refunds.AtMaturity)} at the end of the term";
        if (refunds.AtMaturity == 0)
            return onDeath;
        return refunds.OnDeath == 0 ? atMaturity : $"{onDeath}; {atMaturity}";
    }

    private static string CashValue(CashValueDefinition rule, bool isAnnuity)
    {
        var text = rule.Kind switch
        {
            CashValueKind.Reserve => $"{ByYear(rule.Shares ?? [])} of the {Words.Of(rule.Method.GetValueOrDefault())} reserve",
            CashValueKind.AdjustedPremium => "By the adjusted premium method",
            CashValueKind.Table => $"From a table of {(rule.Rows?.Count ?? 0).Counted("row")}",
            CashValueKind.UnexpiredPremium => $"{Words.Percent(rule.Share.GetValueOrDefault())} of the unexpired premium",
        };
        if (rule.Charges is { } charges && charges.Any(charge => charge != 0))
            text += $", less {ByYear(charges)} of the sum assured";
        if (rule.Rate is { } rate)
            text += $"; at {Words.Percent(rate)} interest";
        if (rule.FromYear > 0)
            text += $"; from the end of year {rule.FromYear}";
        return isAnnuity ? $"{text}; during the deferral only" : text;
    }

    private static string Growth(double rate) => $"{(rate < 0 ? "falling" : "rising")} by {Words.Percent(Math.Abs(rate))}";

    private static string? Between<T>(string name, Bounds<T>? bounds, Func<T, string> show)
        where T : struct, IComparable<T> => bounds switch
        {
            { Min: { } min, Max: { } max } => $"{name} {show(min)} to {show(max)}",
            { Min: { } min } => $"{name} at least {show(min)}",
            { Max: { } max } => $"{name} at most {show(max)}",
            _ => null,
        };
}
