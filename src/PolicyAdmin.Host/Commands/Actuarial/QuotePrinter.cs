using PolicyAdmin.Host.Commands.Output;

namespace PolicyAdmin.Host.Commands.Actuarial;

/// <summary>What <c>quote</c> prints for people.</summary>
internal static class QuotePrinter
{
    private const int WidthOfAMethod = 40;

    public static void Print(QuoteAnswer answer)
    {
        PrintPremiums(answer);
        PrintReserves(answer);
        PrintCashValues(answer);
        if (answer.Plan?.TermMonths is { } months && months % 12 != 0)
            Console.WriteLine($"The term is {months.Counted("month")}, so year {answer.Plan.TermYears} has only {(months % 12).Counted("month")}.");
    }

    private static void PrintPremiums(QuoteAnswer answer)
    {
        var plan = answer.Plan;
        var isSingle = plan is not null && PolicyInWords.IsSinglePremium(plan.PremiumYears, plan.PaymentsPerYear, plan.PremiumTiming);
        var isAnnuity = plan?.Benefit == Benefit.Annuity;
        var kind = isSingle ? "single" : "annual";

        // For an annuity, "annuity value" would be taken for the value of its payments.
        object?[][] rows =
        [
            [isAnnuity ? "Value of the benefits, for 1 a year" : "Benefit value, per unit", Figures.Factor(answer.BenefitValue)],
            [isAnnuity ? "Value of premiums of 1 a year" : "Annuity value", isSingle ? null : Figures.Factor(answer.AnnuityValue)],
            ["Net single premium", answer.NetSinglePremium],
            ["Net annual premium", isSingle ? null : answer.NetAnnualPremium],
            [$"Gross {kind} premium", answer.GrossAnnualPremium],
            ["Instalment", isSingle ? null : answer.Instalment],
            [$"Charged {kind} premium", answer.ChargedAnnualPremium],
            ["Margin over the net premium", answer.Margin],
        ];
        Terminal.WriteTable(null, ["Premiums", ""], rows.Where(row => row[1] is not null));
    }

    private static void PrintReserves(QuoteAnswer answer)
    {
        // As many methods side by side as the window holds.
        var sideBySide = Console.IsOutputRedirected ? int.MaxValue : Math.Max(2, Console.WindowWidth / WidthOfAMethod);
        foreach (var methods in answer.Reserves.Chunk(sideBySide))
        {
            IEnumerable<object?> CellsOf(int year) => methods.SelectMany(method =>
                new object?[] { year == 0 ? null : method.Value.NetPremiums[year - 1], method.Value.Terminal[year] });
            Terminal.WriteTable(
                $"Each policy year's premium, and the reserve at its end{BeforePayments(answer)}",
                ["Year", .. methods.SelectMany(method => new[] { $"{method.Key}\npremium", $"{method.Key}\nreserve" })],
                methods[0].Value.Terminal.Select((_, year) => (object?[])[year, .. CellsOf(year)]));
        }

        Terminal.WriteLines(answer.Reserves.Values.Select(reserves => reserves.Rule).Distinct());
    }

    private static void PrintCashValues(QuoteAnswer answer)
    {
        if (answer.CashValues is not { } cashValues)
            return;

        // An annuity has no cash value once it is in payment, which may be for many years.
        var lastYear = answer.Plan?.AnnuityTerms?.DeferredYears ?? cashValues.Count - 1;
        if (lastYear == 0)
        {
            Console.WriteLine("An annuity in payment has no cash value.");
            return;
        }

        var title = $"The cash value at the end of each policy year{BeforePayments(answer)}";
        var years = Enumerable.Range(1, lastYear);
        if (answer.PaidUpSums is not { Count: > 1 } sums)
        {
            Terminal.WriteTable(title, ["Year", "Cash value"], years.Select(year => new object?[] { year, cashValues[year] }));
            return;
        }

        Terminal.WriteTable(
            title,
            ["Year", "Cash value", answer.Plan?.Benefit == Benefit.Annuity ? "Paid-up annuity, a year" : "Paid-up sum"],
            years.Select(year => new object?[] { year, cashValues[year], year < sums.Count ? sums[year] : null }));
    }

    private static string BeforePayments(QuoteAnswer answer) =>
        answer.Plan is { Benefit: Benefit.Annuity } or { SurvivalBenefits.Count: > 0 } ? ", before that day's payment" : "";
}
