using System.Globalization;
using System.Text.RegularExpressions;
using PolicyAdmin.Application.Intake.Import;
using PolicyAdmin.Core;
using PolicyAdmin.Files.Rows;

namespace PolicyAdmin.Files.Values;

internal enum DateForm
{
    None,
    YearFirst,
    NamedMonth,
    YearLast,
    DayNumber,
    WorkbookDate,
}

/// <summary>A date as it reads with the day first and with the month first. A reading is null where it is impossible.</summary>
internal readonly partial record struct WrittenDate(DateOnly? DayFirst, DateOnly? MonthFirst, DateForm Form, bool HasShortYear = false)
{
    private static readonly DateOnly ExcelEpoch = new(1899, 12, 30);

    private static readonly Dictionary<string, int> Months = new[]
    {
        "january jan januari", "february feb februari pebruari peb", "march mar maret mrt", "april apr", "may mei", "june jun juni", "july jul juli",
        "august aug agustus agu ags agt agus agst", "september sep sept", "october oct oktober okt", "november nov nopember nop", "december dec desember des",
    }.SelectMany((names, index) => names.Split(' ').Select(name => (name, index))).ToDictionary(month => month.name, month => month.index + 1, StringComparer.OrdinalIgnoreCase);

    public bool IsDate => (DayFirst ?? MonthFirst) is not null;

    public static int? Month(string name) => Months.TryGetValue(name.TrimEnd('.'), out var month) ? month : null;

    /// <summary>Without <paramref name="latestYear"/>, a year of two digits is read only so far as to say that the cell is a date.</summary>
    public static WrittenDate Of(Cell cell, int? latestYear = null)
    {
        var text = cell.Text;
        if (text is [_, _, _, _, '-', _, _, '-', _, _])
            return Certain(Dates.Parse(text), cell.Kind == CellKind.Date ? DateForm.WorkbookDate : DateForm.YearFirst);
        if (text.Length > 60)
            return default;
        if (DayNumber().Match(text) is { Success: true } serial)
        {
            var dayZero = cell.CountsDaysFrom1904 ? ExcelEpoch.AddDays(WorkbookRows.DaysFrom1900To1904) : ExcelEpoch;
            return Certain(dayZero.AddDays(Number(serial, "days")), DateForm.DayNumber);
        }

        text = WeekdayOrTime().Replace(text, "");
        if (YearFirst().Match(text) is { Success: true } iso)
            return Certain(Create(Number(iso, "year"), Number(iso, "month"), Number(iso, "day")), DateForm.YearFirst);
        if (NamedMonth().Match(text) is { Success: true } named)
            return Certain(Create(Year(named, latestYear), Month(named.Groups["month"].Value) ?? 0, Number(named, "day")), DateForm.NamedMonth) with { HasShortYear = named.Groups["year"].Length == 2 };
        if (YearLast().Match(text) is not { Success: true } match)
            return default;
        var (year, first, second) = (Year(match, latestYear), Number(match, "first"), Number(match, "second"));
        return new WrittenDate(Create(year, second, first), Create(year, first, second), DateForm.YearLast, match.Groups["year"].Length == 2);
    }

    public static DateOnly? Create(int year, int month, int day) =>
        year is >= 1850 and < 2300 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month) ? new DateOnly(year, month, day) : null;

    public DateOnly? With(DateOrder order) => order == DateOrder.DayFirst ? DayFirst : MonthFirst;

    private static WrittenDate Certain(DateOnly? date, DateForm form) => new(date, date, form);

    private static int Number(Match match, string group) => int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture);

    private static int Year(Match match, int? latestYear)
    {
        var (year, latest) = (Number(match, "year"), latestYear ?? 2099);
        return match.Groups["year"].Length == 2 ? latest - ((latest - year) % 100) : year;
    }

    /// <summary>Excel's count of days, from 1927 to 2091. A smaller number is more likely a year.</summary>
    [GeneratedRegex(@"^(?<days>[1-6][0-9]{4})([.,][0-9]+)?$")]
    private static partial Regex DayNumber();

    /// <summary>A time in UTC other than midnight stays, and spoils the date: it may be the next day where the policy was written.</summary>
    [GeneratedRegex(
        @"^(mon|tue|wed|thu|fri|sat|sun|senin|selasa|rabu|kamis|jum'?at|sabtu|minggu)[a-z]*,?\s+|(T|,?\s+)(00:00(:00(\.0+)?)?\s?(Z|UTC|\+00(:?00)?)|[0-2]?[0-9][:.][0-5][0-9]([:.][0-5][0-9](\.[0-9]+)?)?\s?([AP]M|WIB|WITA|WIT|[-+](?!00)[0-9]{2}(:?[0-9]{2})?)?)$",
        RegexOptions.IgnoreCase)]
    private static partial Regex WeekdayOrTime();

    [GeneratedRegex(@"^(?<year>[0-9]{4})([-/.](?<month>[0-9]{1,2})[-/.](?<day>[0-9]{1,2})|(?<month>[0-9]{2})(?<day>[0-9]{2}))$")]
    private static partial Regex YearFirst();

    [GeneratedRegex(
        @"^(((?<day>[0-9]{1,2})(st|nd|rd|th)?[-/.\s]*(?<month>[a-z]+)[-/.,\s]*|(?<month>[a-z]+)[-/.\s]+(?<day>[0-9]{1,2})(st|nd|rd|th)?[-/,\s]+)(?<year>[0-9]{4}|[0-9]{2})|(?<year>[0-9]{4})[-/\s](?<month>[a-z]+)[-/\s](?<day>[0-9]{1,2}))$",
        RegexOptions.IgnoreCase)]
    private static partial Regex NamedMonth();

    [GeneratedRegex(@"^(?<first>[0-9]{1,2})[-/.](?<second>[0-9]{1,2})[-/.](?<year>[0-9]{4}|[0-9]{2})$")]
    private static partial Regex YearLast();
}
