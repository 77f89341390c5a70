using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Policies;
using PolicyAdmin.Files.Rows;
using PolicyAdmin.Files.Tables;
using PolicyAdmin.Files.Values;

namespace PolicyAdmin.Files.CashValues;

/// <summary>The policies that a row of cash values is for. A null fits any policy.</summary>
internal sealed record CashValueKey(int? Age, Sex? Sex, int? TermYears, int? PremiumYears)
{
    /// <summary>Every key that fits all the policies that this one fits.</summary>
    public IEnumerable<CashValueKey> AndWider() =>
        from age in new[] { Age, null }
        from sex in new[] { Sex, null }
        from term in new[] { TermYears, null }
        from premiumYears in new[] { PremiumYears, null }
        select new CashValueKey(age, sex, term, premiumYears);
}

/// <summary>Reads the columns that say which policies each row of cash values is for.</summary>
internal static class CashValueKeys
{
    private const string OrEmpty = "or an empty cell for any policy";

    public static List<CashValueKey> Read(CashValueSheet table)
    {
        var sexes = table.ColumnOf("sex");
        var meaningOfP = sexes is null ? null : MeaningOfP(table.Body.Select(row => row[sexes.Index]));
        return table.Body.ConvertAll(row => new CashValueKey(
            Years(row, table.ColumnOf("age"), least: 0),
            SexOf(row, sexes, meaningOfP),
            Years(row, table.ColumnOf("termYears"), least: 1),
            PremiumYears(row, table.ColumnOf("premiumYears"))));
    }

    private static bool FitsAny(Cell cell) => cell.IsEmpty || Vocabulary.MeansNoValue(cell.Text);

    private static int? PremiumYears(Row row, Column? column) =>
        column is not null && PolicyWords.Frequency(row[column.Index].Text) == PolicyWords.SinglePremium ? 1 : Years(row, column, least: 1);

    private static int? Years(Row row, Column? column, int least)
    {
        if (column is null || FitsAny(row[column.Index]))
            return null;

        // A workbook's format may show a unit, such as months, that the cell does not hold.
        var cell = row[column.Index];
        var number = WrittenNumber.Of(cell);
        var isInYears = Vocabulary.IsYears(number.Unit) && Vocabulary.IsYears(cell.Format?.Words ?? "") && !cell.Text.StartsWith('+');
        if (isInYears && number.Whole() is { } years && years >= least && years <= TableBuilder.OldestAge)
            return years;

        var expected = $"whole years from {least} to {TableBuilder.OldestAge}, {OrEmpty}";
        throw new InputRefusedException(column.ToString(), $"found \"{Fault.Excerpt(cell.Shown)}\"; expected {expected}", row.Line);
    }

    private static Sex? SexOf(Row row, Column? column, Sex? meaningOfP)
    {
        if (column is null || FitsAny(row[column.Index]))
            return null;

        var cell = row[column.Index];
        if (Column.KeyOf(cell.Text) == "p")
        {
            return meaningOfP
                ?? throw new InputRefusedException(column.ToString(), "P may be pria or perempuan; write male or female", row.Line);
        }

        return PolicyWords.Sex(cell.Text) is { } sex
            ? Enum.Parse<Sex>(sex, ignoreCase: true)
            : throw new InputRefusedException(column.ToString(), $"found {cell.Quoted}; expected male, female, {OrEmpty}", row.Line);
    }

    /// <summary>P is perempuan beside L, and pria beside W.</summary>
    private static Sex? MeaningOfP(IEnumerable<Cell> cells)
    {
        var letters = cells.Select(cell => Column.KeyOf(cell.Text)).ToHashSet();
        if (letters.Contains("l") == letters.Contains("w"))
            return null;
        return letters.Contains("l") ? Sex.Female : Sex.Male;
    }
}
