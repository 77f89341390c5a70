using System.Text.RegularExpressions;
using PolicyAdmin.Files.Rows;

namespace PolicyAdmin.Files.Policies;

/// <summary>A loan or an annuity often has a single premium by default. A column such as "Monthly premium" says that it has not.</summary>
internal sealed partial class RegularPremiums(ColumnMapping mapping)
{
    /// <summary>For a column that is not read.</summary>
    public CrossCheck? CheckOf(Column column) =>
        !mapping.IsChosen(PolicyField.PaymentsPerYear) && Premium().IsMatch(Column.KeyOf(column.FullName))
        && (Vocabulary.TimesAYear(column.FullName) is not null || Regular().IsMatch(column.FullName))
            ? CheckInstalment
            : null;

    /// <summary>For a column that is read.</summary>
    public CrossCheck? CheckOf(FieldReader reader)
    {
        if (reader.Field == PolicyField.SinglePremium)
            return CheckOf(reader.Column!);
        var isSurelyMeant = mapping.IsChosen(reader.Field) || mapping.IsChosen(PolicyField.PaymentsPerYear) || reader.IsNamedAsInEvent;
        return reader.Field == PolicyField.ChargedAnnualPremium && !isSurelyMeant ? CheckAnnualPremium : null;
    }

    private static void CheckInstalment(RowValues row, Column column, Cell cell)
    {
        if (!CrossChecks.NumbersIn(cell).Any(amount => amount > 0))
            return;
        var times = Vocabulary.TimesAYear(column.FullName);
        if (SinglePremiums.IsPaidOnce(row) && !(times == 1 && row.Whole(PolicyField.TermMonths) <= 12))
        {
            row.Refuse(PolicyField.PaymentsPerYear, $"found {cell.Quoted} in {column}, but the row would have a single premium. "
                + "If premiums are regular, give their term and frequency; if not, give --set paymentsPerYear=single");
        }
        else if (times > 1 && row.Text(PolicyField.PaymentsPerYear) is null)
        {
            row.Warnings.Add($"paymentsPerYear: {column} is not read, and premiums were taken to be yearly. "
                + $"If they are not, give --set paymentsPerYear={times}");
        }
    }

    /// <summary>A book of several products may well keep its single premiums under this heading, so it is only a warning.</summary>
    private static void CheckAnnualPremium(RowValues row, Column column, Cell cell)
    {
        var saysSingle = (row.Text(PolicyField.PremiumYears) ?? row.Text(PolicyField.SinglePremium)) is not null;
        if (row.Whole(PolicyField.TermMonths) > 12 && !saysSingle && CrossChecks.NumbersIn(cell).Any(amount => amount > 0))
        {
            row.Warnings.Add($"chargedAnnualPremium: {column} was read as the loan's single premium. "
                + "If it is paid each year, give the premium term; if not, --set paymentsPerYear=single ends this warning");
        }
    }

    [GeneratedRegex(
        "^(?!.*(term|period|years|months|masa|lama|jangka|date|tanggal|tgl|freq|frek|mode|single|tunggal|sekaligus))"
        + ".*(prem|contribution|kontribusi|iuran)")]
    private static partial Regex Premium();

    [GeneratedRegex("regular|modal|instal|berkala|reguler|angsuran|cicilan", RegexOptions.IgnoreCase)]
    private static partial Regex Regular();
}
