using System.Globalization;
using System.Text.RegularExpressions;
using PolicyAdmin.Files.Rows;
using PolicyAdmin.Files.Values;

namespace PolicyAdmin.Files.Tables;

/// <summary>How tables write ages, and the headings over them.</summary>
internal static partial class AgeLabels
{
    private static readonly string[] OtherCounts =
        ["no", "nr", "nomor", "id", "index", "row", "year", "tahun", "month", "bulan", "duration", "policyyear", "term", "t"];

    /// <summary>An age as in 40, 40., [40], 40–41 or "100 and over".</summary>
    public static int? Age(Cell cell)
    {
        if (AgeLabel().Match(cell.Text) is not { Success: true } match)
        {
            var hasExponent = cell.Text.Contains("E+", StringComparison.OrdinalIgnoreCase);
            return hasExponent && WrittenNumber.Of(cell).Whole() is >= 0 and < 1000 and var whole ? whole : null;
        }

        var age = int.Parse(match.Groups["age"].ValueSpan, CultureInfo.InvariantCulture);
        var end = match.Groups["to"];
        return !end.Success || int.Parse(end.ValueSpan, CultureInfo.InvariantCulture) == age + 1 ? age : null;
    }

    public static bool IsAgeHeading(string heading) => AgeHeading().IsMatch(Column.KeyOf(heading));

    /// <summary>Whether a heading has a word for age among others, as "Usia peserta" does.</summary>
    public static bool MentionsAge(string heading) => AgeWord().IsMatch(heading);

    /// <summary>Whether a heading names something else that counts up, such as a row number or a year.</summary>
    public static bool NamesOtherCount(string heading) => OtherCounts.Contains(Column.KeyOf(heading));

    [GeneratedRegex(@"^((issue|entry|attained|att|exact|select)?(ages?|usia|umur|âge|alter|edad|idade|leeftijd|età)(at(issue|entry)|masuk|in|lastbirthday|nearestbirthday)?x?(years?|yrs|tahun|thn|th)?x?|x[0-9]{0,2}|x(age|usia|umur))$")]
    private static partial Regex AgeHeading();

    [GeneratedRegex(@"(?<!\p{L})(ages?|usia|umur)(?!\p{L})", RegexOptions.IgnoreCase)]
    private static partial Regex AgeWord();

    [GeneratedRegex(
        @"^\[?(?<age>[0-9]{1,3})([.,]0+|\.)?\]?\s*(([-–—]|to)\s*(?<to>[0-9]{1,3})|\+|(years?|tahun)?\s*((and|or|&)\s+(over|older|above|more)|ke\s+atas)?)$",
        RegexOptions.IgnoreCase)]
    private static partial Regex AgeLabel();
}
