using System.Globalization;
using System.Text.RegularExpressions;
using PolicyAdmin.Core.Assumptions;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Rows;
using PolicyAdmin.Files.Tables;

namespace PolicyAdmin.Files.ByYear;

/// <summary>How lapse tables write policy years: 1, "Tahun ke-1", "5-10", "11+", ">10" or "thereafter".</summary>
internal static partial class PolicyYears
{
    private const string Expected = "a policy year such as 1, \"5-10\" or \"11+\"";
    private const int LongestLabel = 40;

    public static RowLabels Labels { get; } =
        new("policy years", "\"policy year\" or \"tahun polis\"", HeadingWords(), cell => Parse(cell) is not null || MeansTheRest(cell));

    /// <summary>The row of each policy year, from the first. Every year needs one, since a gap may mean a step or a slope.</summary>
    public static List<RateRow> Read(List<RateRow> rows, string column, List<string> warnings)
    {
        var bands = Bands(rows, column).OrderBy(band => band.From).ToList();

        // An empty year 0 only marks the day of issue.
        if (bands is [{ To: 0 } atIssue, ..] && TableBuilder.IsBlank(atIssue.Row.Rate))
            bands.RemoveAt(0);
        var count = bands.FindLastIndex(band => !TableBuilder.IsBlank(band.Row.Rate)) + 1;
        if (count == 0)
            throw new InputRefusedException("", "the table has no rates");
        if (count < bands.Count)
            warnings.Add($"the years from {bands[count].Row.Label.Quoted} on have no rate, so the rate before them goes on");

        var first = Math.Min(bands[0].From, 1);
        if (first == 0)
            warnings.Add("the years start at 0, so year 0 was read as the first policy year, and year 1 as the second");

        var years = new List<RateRow>();
        foreach (var (index, band) in bands[..count].Index())
        {
            var next = first + years.Count;
            if (index > 0 && (band.From < next || bands[index - 1].To is null))
                throw Refusal(band.Row, column, $"line {bands[index - 1].Row.Line} covers year {band.From} too; expected each year once");
            if (band.From > next)
                throw Refusal(band.Row, column, $"there is no rate for year {next}; give every year, or ranges such as \"5-10\"");
            years.AddRange(Enumerable.Repeat(band.Row, (band.To ?? band.From) - band.From + 1));
            if (years.Count > YearlyRates.MostYears)
                throw Refusal(band.Row, column, $"expected at most {YearlyRates.MostYears} years; the last rate goes on by itself");
        }

        return years;
    }

    private static IEnumerable<Band> Bands(List<RateRow> rows, string column)
    {
        int? before = null;
        foreach (var row in rows)
        {
            if (row.Label.Kind == CellKind.Date)
                throw Refusal(row, column, $"expected {Expected}. Excel makes a date of 5-10 unless the cell is formatted as text");
            var years = MeansTheRest(row.Label) && before is { } last ? (last + 1, null) : Parse(row.Label);
            var (from, to) = years ?? throw Refusal(row, column, $"expected {Expected}");
            before = to;
            yield return new Band(from, to, row);
        }
    }

    private static (int From, int? To)? Parse(Cell cell)
    {
        if (cell.Text.Length > LongestLabel || Shape().Match(cell.Shown) is not { Success: true } match)
            return null;

        var from = int.Parse(match.Groups["from"].ValueSpan, CultureInfo.InvariantCulture);
        if (match.Groups["over"].Success)
            return (from + 1, null);
        if (match.Groups["open"].Success)
            return (from, null);
        var to = match.Groups["to"].Success ? int.Parse(match.Groups["to"].ValueSpan, CultureInfo.InvariantCulture) : from;
        return to >= from ? (from, to) : null;
    }

    private static bool MeansTheRest(Cell cell) =>
        Column.KeyOf(cell.Text) is "thereafter" or "ultimate" or "ult" or "later" or "seterusnya" or "danseterusnya" or "selanjutnya" or "dst";

    private static InputRefusedException Refusal(RateRow row, string column, string cause) =>
        new(column, $"found {row.Label.Quoted}; {cause}", row.Line);

    [GeneratedRegex(@"\b((policy|pol) ?(years?|yr|months?)|(tahun|thn|th|bulan|usia|umur) ?(ke )?(polis|pertanggungan)|duration|durasi|dur|py)\b")]
    private static partial Regex HeadingWords();

    [GeneratedRegex(
        """
        ^ ((policy[ ])?years?|yr|y|tahun([ ]polis)?|thn|th)? [\s._]* (ke[\s-]*)?
          ((?<open>>=|≥) | (?<over>>|over|di[ ]?atas|lebih[ ]dari))? \s*
          (?<from>[0-9]{1,4}) ([.,]0*|st|nd|rd)?
          (\s* ([-–—]|to|s[/.]?d\.?|sampai|hingga) \s* (?<to>[0-9]{1,4}))?
          \s* (years?|yrs?|y|tahun|thn|th)?
          \s* (?<open>\+ | (and|or|&)[ ](over|later|after|above|more|up) | onwards? | ke[ ]?atas | dst\.? | dan[ ]seterusnya)?
          \s* (years|tahun)? $
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Shape();

    /// <summary>The years that a row covers. <paramref name="To"/> is null where they have no end.</summary>
    private sealed record Band(int From, int? To, RateRow Row);
}
