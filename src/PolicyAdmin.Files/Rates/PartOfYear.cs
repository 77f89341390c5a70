using System.Globalization;
using System.Text.RegularExpressions;
using PolicyAdmin.Files.Rows;
using PolicyAdmin.Files.Values;

namespace PolicyAdmin.Files.Rates;

/// <summary>A month, a quarter or a half of a year, in English or Indonesian.</summary>
internal sealed partial record PartOfYear(int FirstMonth, int Months)
{
    private static readonly string[] RomanNumerals = ["I", "II", "III", "IV"];

    /// <summary>As in 12, M12, Dec or Desember.</summary>
    public static PartOfYear? Month(string text)
    {
        var number = MonthNumber().Match(text) is { Success: true } match
            ? int.Parse(match.Groups["number"].ValueSpan, CultureInfo.InvariantCulture)
            : WrittenDate.Month(text);
        return Nth(number, months: 1);
    }

    /// <summary>A quarter or a half year that says which it is, as in Q4, 4Q, "TW IV" or "Semester 2".</summary>
    public static PartOfYear? Longer(string text)
    {
        if (NamedPart().Match(text) is not { Success: true } match)
            return null;
        return Nth(Number(match.Groups["number"].Value), match.Groups["half"].Success ? 6 : 3);
    }

    /// <summary>A cell under a heading that says how long its periods are, so that a bare 4 or IV is enough.</summary>
    public static PartOfYear? Of(Cell cell, int months)
    {
        var part = months == 1 ? Month(cell.Text) : Longer(cell.Text);
        return part ?? Nth(Number(cell.Text), months);
    }

    private static PartOfYear? Nth(int? number, int months) =>
        number is { } nth && nth >= 1 && nth * months <= 12 ? new PartOfYear(((nth - 1) * months) + 1, months) : null;

    private static int? Number(string text)
    {
        if (Array.IndexOf(RomanNumerals, text.ToUpperInvariant()) is >= 0 and var index)
            return index + 1;
        return WrittenNumber.Of(new Cell(text)) is { Unit: "" } number ? number.Whole() : null;
    }

    [GeneratedRegex("^M?(?<number>[0-9]{1,2})$", RegexOptions.IgnoreCase)]
    private static partial Regex MonthNumber();

    [GeneratedRegex(
        @"^((q|qtr|quarter|kuartal|kwartal|kw|k|triwulan|trw|tw|(?<half>h|s|sem|semester|smt))[-. ]*(?<number>0?[1-4]|I{1,3}|IV)"
        + @"|(?<number>[1-4])(st|nd|rd|th)? ?(q|qtr|quarter|(?<half>h|half)))\.?$",
        RegexOptions.IgnoreCase)]
    private static partial Regex NamedPart();
}
