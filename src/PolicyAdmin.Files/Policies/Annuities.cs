using System.Text.RegularExpressions;
using PolicyAdmin.Application.Intake.Import;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Files.Policies;

/// <summary>Settles an annuity's deferral and guarantee, and keeps what a file says of its payments apart from its premiums.</summary>
internal static partial class Annuities
{
    /// <summary>The unit of a bare number under this heading.</summary>
    public static TermUnit UnitOf(string heading) =>
        PolicyWords.SaysToAge(heading) || PensionAge().IsMatch(PolicyWords.KeyOf(heading)) ? TermUnit.ToAge
        : Vocabulary.SaysMonthsAlone(heading) ? TermUnit.Months
        : Vocabulary.SaysYears(heading) ? TermUnit.Years
        : TermUnit.Unstated;

    /// <summary>The row's own deferral, or else its product's.</summary>
    public static int DeferralOf(RowValues row) => row.Whole(PolicyField.DeferredYears) ?? row.Product!.DeferredYears;

    /// <summary>An annuity's sum assured is a year's payments, so a month's would understate it twelve times.</summary>
    public static void RefuseAmountsForPartOfYear(FieldReader sums)
    {
        if (sums.Column is { } column && PartOfYear().IsMatch(column.FullName))
        {
            throw new InputRefusedException(sums.Place, "its heading says that it holds one payment or part of a year, "
                + "but an annuity's sum assured is the first year's payments; add a column with those, and head it Annual pension");
        }
    }

    /// <summary>The row's terms must be settled.</summary>
    public static void Settle(RowValues row)
    {
        if (row.Product is not { Kind: ProductKind.Annuity })
            return;
        var bareGuarantee = row[PolicyField.GuaranteedYears].Unit == TermUnit.Unstated ? row.Whole(PolicyField.GuaranteedYears) : null;
        if (bareGuarantee > 0 && bareGuarantee % 12 == 0)
            row.Warnings.Add($"guaranteedYears: {bareGuarantee} was read as years. Add (months) or (years) to its heading");
        ToYears(row, PolicyField.DeferredYears);
        ToYears(row, PolicyField.GuaranteedYears);
        if (row.Whole(PolicyField.TermYears) == 0)
        {
            row.SetYears(PolicyField.TermYears, null);
            row.Warnings.Add("termYears: an annuity with a term of 0 was taken to be for life");
        }

        if (row.Faults.Count > 0)
            return;
        if (row.Whole(PolicyField.PremiumYears) == 0)
        {
            // Some books fill every empty cell with 0, but others write 0 for a single premium.
            row.SetYears(PolicyField.PremiumYears, null);
            if (DeferralOf(row) > 1)
                row.Warnings.Add("premiumYears: 0 was taken to mean premiums until the deferral ends. For a single premium, write 1");
        }

        if (DeferralOf(row) == 0 && row.Whole(PolicyField.PaymentsPerYear) is > 1 and var payments)
        {
            row.Refuse(PolicyField.PaymentsPerYear, $"found {payments} premiums a year, but an annuity with no deferral has a single premium. "
                + "The product says how often the annuity is paid; if the column says that, give --map paymentsPerYear=");
        }
    }

    private static void ToYears(RowValues row, PolicyField field)
    {
        if (row.Whole(field) is not { } count)
            return;
        var unit = row[field].Unit;
        if (unit == TermUnit.Months && count % 12 == 0)
            row.SetYears(field, count / 12);
        else if (unit == TermUnit.Months)
            row.Refuse(field, $"found {count.Counted("month")}; expected whole years");
        else if (unit == TermUnit.ToAge && field == PolicyField.DeferredYears && !row.HasSeveralLives && count >= row.AgeAtIssue)
            row.SetYears(field, count - row.AgeAtIssue);
        else if (unit == TermUnit.ToAge)
            row.Refuse(field, $"found a period to age {count}; expected the years");
    }

    [GeneratedRegex("(retirement|vesting|pension|start|starting|commencement|end|until|cease)age|ageat")]
    private static partial Regex PensionAge();

    [GeneratedRegex(
        @"month|bulan|bln|quarter|triwulan|kuartal|semester|semi|half|week|minggu|instal|per[ _]?(payment|pembayaran)"
        + @"|(?<!\p{L})(p\.?m|mth|mo)(?!\p{L})",
        RegexOptions.IgnoreCase)]
    private static partial Regex PartOfYear();
}
