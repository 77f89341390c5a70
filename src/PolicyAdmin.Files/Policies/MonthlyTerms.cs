using System.Globalization;
using PolicyAdmin.Application.Intake.Import;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Files.Policies;

/// <summary>
/// Decides whether a row's term is stored as <c>termMonths</c>. That also makes its premium single,
/// so it must never depend on whether the months happen to make whole years.
/// </summary>
internal sealed class MonthlyTerms
{
    private const string IfSingle = "If it is single, give --set paymentsPerYear=single";

    private readonly bool _bareTermsAreYears;
    private readonly bool _isNamedAsInEvent;

    public MonthlyTerms(ColumnMapping mapping)
    {
        _bareTermsAreYears = mapping.IsChosen(PolicyField.TermYears)
            || Vocabulary.SaysYears(mapping.ReaderOf(PolicyField.TermYears)?.Column?.FullName ?? "");
        _isNamedAsInEvent = mapping.ReaderOf(PolicyField.TermMonths) is { } months && (months.Column is null || months.IsNamedAsInEvent);
    }

    /// <summary>Whether the column of terms has given months for a loan. A loan in years beside it would get other premiums.</summary>
    public bool SomeLoansAreMonths { get; private set; }

    /// <summary>False where the term is left to be read as whole years.</summary>
    public bool Settle(RowValues row)
    {
        // With a product that the catalog lacks, that is the fault, and intake names it.
        if (row.Product is null)
            return row.Whole(PolicyField.TermMonths) % 12 > 0 && row.Text(PolicyField.TermYears) is null;
        var isLoan = row.Product is { Kind: ProductKind.Loan };
        if (!isLoan && row.Product is not { Kind: ProductKind.Term })
            return false;
        if (row.Faults.Count > 0)
            return isLoan;
        if (MonthsOf(row) is not { } months)
            return isLoan && RefusesLoanWithNoMonths(row);
        if (HasPremiumTerm(row) || !(isLoan || KeepsMonthsOfLevelCover(row, months)))
            return false;

        if (PaysRegularly(row, months))
        {
            row.Refuse(PolicyField.PaymentsPerYear, "says that premiums are regular, but a loan's term in months has a single premium. "
                + "If they are, give the premium term too; if the column is about the loan's repayments, give --map paymentsPerYear=");
        }

        CheckEndDate(row, months);
        SomeLoansAreMonths |= isLoan && row.Whole(PolicyField.TermYears) > 0;
        row[PolicyField.TermYears] = default;
        row[PolicyField.TermMonths] = new FieldValue(months.ToString(CultureInfo.InvariantCulture), Unit: TermUnit.Months);
        if (row.Whole(PolicyField.PremiumYears) == 0)
            row[PolicyField.PremiumYears] = default;
        return true;
    }

    /// <summary>For a row whose term has been settled as years.</summary>
    public void CheckLoanInYears(RowValues row)
    {
        var saysHowItIsPaid = (row.Text(PolicyField.PremiumYears) ?? row.Text(PolicyField.PaymentsPerYear)) is not null;
        if (row.Product is not { Kind: ProductKind.Loan } || saysHowItIsPaid || row.Whole(PolicyField.TermYears) is not (> 1 and var years))
            return;
        if (SomeLoansAreMonths)
        {
            row.Refuse(PolicyField.TermYears, $"found {years} years, which has yearly premiums, where other loans count months "
                + $"and have a single premium; expected the months, or how the premium is paid. {IfSingle}");
        }
        else if (row.Text(PolicyField.SinglePremium) is null)
        {
            row.Warnings.Add($"termYears: a loan whose term is in years has a premium each year. {IfSingle}");
        }
    }

    /// <summary>Null where the row gives years, no term, or years and months that disagree.</summary>
    private static int? MonthsOf(RowValues row)
    {
        var (inYears, inMonths) = (row[PolicyField.TermYears], row[PolicyField.TermMonths]);
        if (inYears.Unit == TermUnit.ToAge || inMonths.Unit == TermUnit.ToAge)
            return null;
        if (inYears.Unit == TermUnit.Months || (inMonths.Unit == TermUnit.Months && inMonths.Text != "0"))
            return Terms.MonthsInBothColumns(row, PolicyField.TermYears);
        if (inMonths.Text is not (null or "0") || EndOf(row) is not { } end)
            return null;
        if (row.Whole(PolicyField.TermYears) is not { } count)
            return Terms.MonthsBetween(row.Date(PolicyField.IssueDate)!.Value, end);
        return inYears.Unit == TermUnit.Unstated && EndsInItsMonth(row, count) ? count : null;
    }

    /// <summary>--latest-year suits dates in the past, and so makes 1944 of an end in '44. Only a term can confirm that.</summary>
    private static DateOnly? EndOf(RowValues row)
    {
        var end = row.Date(PolicyField.EndDate);
        var hasTerm = (row.Text(PolicyField.TermYears) ?? row.Text(PolicyField.TermMonths)) is not null;
        return hasTerm && end < row.Date(PolicyField.IssueDate) ? end.Value.AddYears(100) : end;
    }

    /// <summary>Lenders often end a loan on the day of the month on which its repayments are due.</summary>
    private static bool EndsInItsMonth(RowValues row, int months)
    {
        var (issue, end) = (row.Date(PolicyField.IssueDate)!.Value, EndOf(row)!.Value);
        return Terms.MonthsBetween(issue, end) is { } exactly
            ? exactly == months
            : (12 * (end.Year - issue.Year)) + end.Month - issue.Month == months;
    }

    private static void CheckEndDate(RowValues row, int months)
    {
        var issue = row.Date(PolicyField.IssueDate)!.Value;
        if (EndOf(row) is not { } end || Terms.MonthsBetween(issue, end) == months)
            return;
        if (EndsInItsMonth(row, months))
        {
            row.Warnings.Add(Terms.EndsOnAnotherDay);
            return;
        }

        row.Refuse(PolicyField.TermMonths, $"found {months.Counted("month")} from {issue.Iso()}, but the end date "
            + $"{row.Text(PolicyField.EndDate)}; expected them to agree. If the column is another date, give --map endDate=");
    }

    /// <summary>Whether the row gives a premium term other than that of a single premium.</summary>
    private static bool HasPremiumTerm(RowValues row) =>
        row.Text(PolicyField.PremiumYears) is not (null or "0" or "1") || row.Text(PolicyField.PremiumMonths) is not (null or "0" or "1" or "12");

    /// <summary>The number 1 is what an event may give beside <c>termMonths</c>. The word "yearly" says more.</summary>
    private static bool PaysRegularly(RowValues row, int months) => row[PolicyField.PaymentsPerYear] switch
    {
        { Text: null or PolicyWords.SinglePremium } => false,
        { Text: "1", Unit: var unit } => unit == TermUnit.Years && months > 12 && row.Text(PolicyField.PremiumYears) != "1",
        _ => true,
    };

    /// <summary>Level cover has yearly premiums, unless the row says that it has one, or uses the event's own field.</summary>
    private bool KeepsMonthsOfLevelCover(RowValues row, int months)
    {
        if (PaysRegularly(row, months))
            return false;
        var saysSingle = row.Text(PolicyField.PaymentsPerYear) == PolicyWords.SinglePremium || row.Text(PolicyField.PremiumYears) == "1";
        if (saysSingle)
            return months % 12 != 0;
        if (!_isNamedAsInEvent || row.Text(PolicyField.TermMonths) is null || row.Whole(PolicyField.TermYears) > 0)
            return false;
        if (months > 12 && months % 12 == 0)
            row.Warnings.Add("termMonths: as in an event, the premium is single. For yearly premiums, head the column Term (months)");
        return true;
    }

    private bool RefusesLoanWithNoMonths(RowValues row)
    {
        var hasEndDate = row.Text(PolicyField.EndDate) is not null;
        var hasMonths = row.Text(PolicyField.TermMonths) is not (null or "0");
        if (hasMonths)
            return false;
        if (row[PolicyField.TermYears] is { Text: { } count, Unit: TermUnit.Unstated } && !_bareTermsAreYears && !hasEndDate)
        {
            row.Refuse(PolicyField.TermMonths, $"found a term of {count}, which for a loan may be months or years; "
                + "give --map termMonths=COLUMN or --map termYears=COLUMN, or add the unit to its heading");
        }
        else if (row.Text(PolicyField.TermYears) is null && hasEndDate)
        {
            row.Refuse(PolicyField.EndDate, $"from {row.Text(PolicyField.IssueDate)} to {row.Text(PolicyField.EndDate)} "
                + "is not a whole number of months; expected the term in months too");
        }

        return row.Faults.Count > 0;
    }
}
