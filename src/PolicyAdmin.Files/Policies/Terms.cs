using PolicyAdmin.Application.Intake.Import;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Files.Policies;

/// <summary>Turns all that a row says of its term and premium term into whole years, or into faults.</summary>
/// <param name="monthly">Takes the rows whose term stays in months. Null for the reading of release 0.1.0, which had none.</param>
internal sealed class Terms(MonthlyTerms? monthly)
{
    /// <summary>Other systems write whole life as a term that runs to about this age.</summary>
    public const int EndOfLife = 99;

    public const string EndsOnAnotherDay = "endDate: is in the month in which the term ends, but on another day; the term was used";

    private const string MayBeExit = "If the column says when policies left, give it with --map exitDate=COLUMN";

    /// <summary>How many whole life policies had a term that was taken to mean for life.</summary>
    public long LeftOut { get; private set; }

    /// <summary>Whether an end date has shown a term to be in months. A bare term with no end date is then in doubt.</summary>
    public bool SomeAreMonths { get; private set; }

    /// <summary>The whole months from the issue to the end date, which may be the last day of cover or the day after it.</summary>
    public static int? MonthsBetween(DateOnly issue, DateOnly end)
    {
        var about = (12 * (end.Year - issue.Year)) + end.Month - issue.Month;
        for (var months = Math.Max(about - 1, 1); months <= about + 1; months++)
        {
            // From 29 February, some systems end on the 28th and others on 1 March.
            var anniversary = issue.AddMonths(months);
            var daysAfter = end.DayNumber - anniversary.DayNumber;
            if (daysAfter is 0 or -1 || (daysAfter == 1 && anniversary.Day < issue.Day))
                return months;
        }

        return null;
    }

    /// <summary>
    /// Beside a column of years, one of months holds either the months left over or the whole term again. Null where it is neither.
    /// </summary>
    public static int? MonthsInBothColumns(RowValues row, PolicyField inYears)
    {
        var (first, second) = (MonthsIn(row, inYears), MonthsIn(row, inYears.InMonths!));
        if (first == second)
            return first;
        return first > 0 && second is < 0 or >= 12 ? null : first + second;
    }

    public void Settle(RowValues row)
    {
        var isBare = row[PolicyField.TermYears] is { Text: not null, Unit: TermUnit.Unstated } && row.Text(PolicyField.TermMonths) is null;
        if (monthly?.Settle(row) == true)
        {
            SomeAreMonths |= isBare && row.Text(PolicyField.TermMonths) is not null;
            ReadSinglePremium(row);
            return;
        }

        ToYears(row, PolicyField.TermYears);
        row[PolicyField.TermMonths] = default;
        ToYears(row, PolicyField.PremiumYears);
        if (row.Faults.Count == 0)
            ReadEndDate(row);
        ReadSinglePremium(row);
        if (row.Product is { IsWholeLife: true })
            ReadTermForLife(row);
        if (row.Faults.Count == 0)
            monthly?.CheckLoanInYears(row);
    }

    private static int MonthsIn(RowValues row, PolicyField field) => (row.Whole(field) ?? 0) * (row[field].Unit == TermUnit.Months ? 1 : 12);

    private static string WholeYears(RowValues row) => row.Product is { Kind: ProductKind.Term or ProductKind.Loan }
        ? "whole years, or a single premium (paymentsPerYear: single)"
        : "whole years";

    private static void ToYears(RowValues row, PolicyField inYears)
    {
        var inMonths = inYears.InMonths!;
        if (row[inYears].Unit == TermUnit.ToAge)
            ReadToAge(row, inYears);
        if (row[inYears].Unit != TermUnit.Months && row.Text(inMonths) is null)
            return;
        if (row[inMonths].Unit == TermUnit.ToAge)
            ReadToAge(row, inMonths);

        var months = MonthsInBothColumns(row, inYears);
        if (months is null)
        {
            row.Refuse(inYears, $"found {InWords(MonthsIn(row, inYears))}, "
                + $"but also {MonthsIn(row, inMonths).Counted("month")}; expected them to agree");
        }
        else if (months % 12 != 0)
        {
            row.Refuse(inYears, $"found {InWords(months.Value)}; expected {(inYears == PolicyField.TermYears ? WholeYears(row) : "whole years")}");
        }

        row.SetYears(inYears, months % 12 == 0 ? months / 12 : null);
    }

    private static void ReadToAge(RowValues row, PolicyField field)
    {
        var endAge = row.Whole(field);
        var age = row.AgeAtIssue;
        if (row.HasSeveralLives)
            row.Refuse(field, $"found a term to age {endAge}, but the policy has several lives; expected the years");
        else if (age >= endAge)
            row.Refuse(field, $"found a term to age {endAge}; expected an age above {age}, the age at issue");

        var isForLife = field == PolicyField.TermYears && row.Product is { IsWholeLife: true } && endAge >= EndOfLife;
        var premiumsAreToo = row[PolicyField.PremiumYears] == row[field];
        row.SetYears(field, isForLife ? null : endAge - age);
        if (isForLife && premiumsAreToo)
            row.SetYears(PolicyField.PremiumYears, null);
    }

    private static void ReadSinglePremium(RowValues row)
    {
        if (row.Text(PolicyField.PaymentsPerYear) != PolicyWords.SinglePremium)
            return;
        if (row.Text(PolicyField.PremiumYears) is not (null or "0" or "1") and var years)
            row.Refuse(PolicyField.PremiumYears, $"found {years}; expected 1 or nothing with a single premium");
        row[PolicyField.PaymentsPerYear] = new FieldValue("1");
        row.SetYears(PolicyField.PremiumYears, 1);
    }

    /// <summary>Where the term is in months, the premium term beside it may be too.</summary>
    private static void ReadPremiumTermBesideMonths(RowValues row, int termYears)
    {
        if (row[PolicyField.PremiumYears].Unit != TermUnit.Unstated || row.Whole(PolicyField.PremiumYears) is not (> 0 and var count))
            return;
        if (count > termYears && count % 12 == 0)
        {
            row.SetYears(PolicyField.PremiumYears, count / 12);
        }
        else if (count % 12 == 0)
        {
            row.Refuse(PolicyField.PremiumYears, $"found {count} beside a term in months; "
                + $"expected \"{count} months\" or \"{count} years\"");
        }
    }

    private static string InWords(int months) =>
        months % 12 == 0 ? (months / 12).Counted("year")
        : months < 12 ? months.Counted("month")
        : $"{(months / 12).Counted("year")} and {(months % 12).Counted("month")}";

    private void ReadEndDate(RowValues row)
    {
        var isBare = row[PolicyField.TermYears] is { Text: not null, Unit: TermUnit.Unstated };
        if (row.Text(PolicyField.EndDate) is null)
        {
            if (SomeAreMonths && isBare && row.Product is not { IsWholeLife: true })
            {
                row.Refuse(PolicyField.TermYears, $"found {row.Text(PolicyField.TermYears)} and no end date, "
                    + "where other rows count months; expected the end date, or the unit in the cell");
            }

            return;
        }

        var issue = row.Date(PolicyField.IssueDate)!.Value;
        var end = row.Date(PolicyField.EndDate)!.Value;
        var term = row.Whole(PolicyField.TermYears);

        // --latest-year suits dates in the past, and so makes 1944 of an end in '44.
        if (end < issue && (term is not null || row.Product is { IsWholeLife: true }))
            end = end.AddYears(100);
        var months = MonthsBetween(issue, end);
        string Span() => $"from {issue.Iso()} to {row.Text(PolicyField.EndDate)} is "
            + (months is { } whole ? InWords(whole) : "not a whole number of years");
        if (row.Product is { IsWholeLife: true })
        {
            // The end may be a birthday, which can come a year before the anniversary at that age.
            if (row.RoughAge + end.Year - issue.Year < EndOfLife - 1)
            {
                row.Refuse(PolicyField.EndDate, $"found {end.Iso()} on a whole life product; "
                    + $"expected none, or one at age {EndOfLife} or more. {MayBeExit}");
            }
        }
        else if (term is null)
        {
            if (months % 12 != 0)
                row.Refuse(PolicyField.EndDate, $"{Span()}; expected {WholeYears(row)}. {MayBeExit}");
            row.SetYears(PolicyField.TermYears, months / 12);
        }
        else if (isBare && term == months)
        {
            SomeAreMonths = true;
            if (term % 12 != 0)
                row.Refuse(PolicyField.TermYears, $"found {term}, which by the end date is months; expected {WholeYears(row)}");
            row.SetYears(PolicyField.TermYears, term / 12);
            ReadPremiumTermBesideMonths(row, term.Value / 12);
        }
        else if (12 * term != months && end.Year == issue.Year + term && end.Month == issue.Month)
        {
            // Some systems end every policy on the first or last day of its month.
            row.Warnings.Add(EndsOnAnotherDay);
        }
        else if (12 * term != months)
        {
            row.Refuse(PolicyField.TermYears, $"found {term.Value.Counted("year")}, but by endDate, {Span()}; "
                + $"expected them to agree. {MayBeExit}");
        }
    }

    /// <summary>A shorter term stays, so that intake refuses a term policy that was given the wrong product.</summary>
    private void ReadTermForLife(RowValues row)
    {
        if (row.Whole(PolicyField.TermYears) is not { } term || !(term == 0 || term + row.RoughAge >= EndOfLife))
            return;
        if (row.Whole(PolicyField.PremiumYears) == term)
            row.SetYears(PolicyField.PremiumYears, null);
        row.SetYears(PolicyField.TermYears, null);
        LeftOut++;
    }
}
