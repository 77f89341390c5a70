using System.Globalization;
using System.Text.RegularExpressions;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Rows;
using PolicyAdmin.Files.Values;

namespace PolicyAdmin.Files.Policies;

internal enum TermUnit
{
    /// <summary>A bare number, which is years unless the row's dates show that it is months.</summary>
    Unstated,
    Years,
    Months,

    /// <summary>The age at which the term ends.</summary>
    ToAge,
}

/// <summary>A term as a cell gives it: 10, "10 tahun", "120 months", "PAY_10" or "to age 65".</summary>
internal readonly partial record struct WrittenTerm(int Count, TermUnit Unit)
{
    /// <summary>Null where the cell is no term.</summary>
    /// <param name="cell">The cell.</param>
    /// <param name="ofColumn">The unit of a bare number.</param>
    public static WrittenTerm? Of(Cell cell, TermUnit ofColumn)
    {
        var number = WrittenNumber.Of(cell);
        if (number.Whole() is { } count && UnitOf(number.Unit, cell.Format, ofColumn) is { } unit)
            return new WrittenTerm(count, unit);
        if (Phrase().Match(cell.Text) is not { Success: true } phrase)
            return null;
        var isAge = phrase.Groups["age"].Success;
        var digits = phrase.Groups[isAge ? "age" : "years"].ValueSpan;
        return new WrittenTerm(int.Parse(digits, CultureInfo.InvariantCulture), isAge ? TermUnit.ToAge : TermUnit.Years);
    }

    private static TermUnit? UnitOf(string written, CellFormat? format, TermUnit ofColumn)
    {
        var words = written.Length > 0 ? written : format?.Words ?? "";
        if (words.Length == 0)
            return ofColumn;
        if (Vocabulary.IsYears(words))
            return ofColumn == TermUnit.ToAge ? TermUnit.ToAge : TermUnit.Years;
        if (PolicyWords.SaysMonths(words))
            return TermUnit.Months;
        if (PolicyWords.SaysToAge(words))
            return TermUnit.ToAge;

        // Other words in a cell's format may be mere decoration.
        return written.Length > 0 || Vocabulary.SaysOtherTime(words) ? null : ofColumn;
    }

    [GeneratedRegex(
        """
        ^( ( (pay[ _-]*)? (to|up[ _-]?to|until|till|s[/.]?d\.?|sampai([ ]dengan)?|hingga) [ _-]* (age|usia|umur)? | age|usia|umur ) [ _-]*
           (?<age>[0-9]{1,3}) ([ ]?(years?|tahun|thn|th))?
         | pay [ _-]* (?<years>[0-9]{1,3})
         | (?<years>[0-9]{1,3}) [ _-]* pay )$
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Phrase();
}
