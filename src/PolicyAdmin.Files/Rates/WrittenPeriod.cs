using System.Globalization;
using System.Text.RegularExpressions;
using PolicyAdmin.Files.Values;

namespace PolicyAdmin.Files.Rates;

/// <summary>A month, a quarter or a half year, as in Dec-23, 2023M12, 4Q23 or "Triwulan IV 2023".</summary>
/// <param name="Year">As written, so below 100 where it has two digits.</param>
/// <param name="Part">Its first month, and its length.</param>
/// <param name="YearMayBeDay">Whether it is written like 23-Dec, which may be a day with no year.</param>
internal sealed partial record WrittenPeriod(int Year, PartOfYear Part, bool YearMayBeDay = false)
{
    public bool HasShortYear => Year < 100;

    /// <summary>Null where the text is no period. Bare digits such as 202312 and 12/23 are left to <see cref="InDigits"/>.</summary>
    public static WrittenPeriod? Of(string text)
    {
        if (text.Length > 40)
            return null;
        if (MonthTwice().Match(text) is { Success: true } twice)
        {
            var month = PartOfYear.Month(twice.Groups["part"].Value);
            return month == PartOfYear.Month(twice.Groups["name"].Value) ? Create(twice, month) : null;
        }

        return Read(YearLast().Match(text), isYearFirst: false) ?? Read(YearFirst().Match(text), isYearFirst: true);
    }

    /// <summary>The ways that a cell of bare digits may be a month. Only a whole column can show which is meant, if any.</summary>
    public static IEnumerable<Func<string, WrittenPeriod?>> InDigits() =>
        new[] { SixDigits(), MonthPointYear(), ShortYearLast(), ShortYearFirst() }.Select(form => (Func<string, WrittenPeriod?>)(text =>
            form.Match(text) is { Success: true } match ? Create(match, PartOfYear.Month(match.Groups["part"].Value)) : null));

    /// <summary>Its first day. A year of two digits is the last such year not after <paramref name="latestYear"/>.</summary>
    public DateOnly? Start(int latestYear) => WrittenDate.Create(HasShortYear ? latestYear - ((latestYear - Year) % 100) : Year, Part.FirstMonth, 1);

    private static WrittenPeriod? Read(Match match, bool isYearFirst)
    {
        if (!match.Success)
            return null;

        var text = match.Groups["part"].Value;
        var isShort = match.Groups["year"].Length == 2;
        if (text.All(char.IsAsciiDigit))
            return isShort ? null : Create(match, PartOfYear.Month(text));
        if (PartOfYear.Month(text) is { } month)
            return Create(match, month) is { } period ? period with { YearMayBeDay = isShort && isYearFirst && period.Year is >= 1 and <= 31 } : null;
        return Create(match, PartOfYear.Longer(text));
    }

    private static WrittenPeriod? Create(Match match, PartOfYear? part)
    {
        var digits = match.Groups["year"].ValueSpan;
        var year = int.Parse(digits, CultureInfo.InvariantCulture);
        var isYear = digits.Length == 2 || WrittenDate.Create(year, 1, 1) is not null;
        return part is null || !isYear ? null : new WrittenPeriod(year, part);
    }

    [GeneratedRegex(@"^((?<part>[0-9]{1,2})[-/ ]|(?<part>.*\p{L})\.?[-/, '’_]*|(?<part>.*\p{L}[-. ]*[0-9]{1,2})[-/, '’_]+)(?<year>[0-9]{4}|[0-9]{2})$")]
    private static partial Regex YearLast();

    [GeneratedRegex(@"^(?<year>[0-9]{4}|[0-9]{2})([-/](?<part>[0-9]{1,2})|[-/:., _]*(?<part>[0-9]?\p{L}.*))$")]
    private static partial Regex YearFirst();

    [GeneratedRegex(@"^(?<year>[0-9]{4})[-_ ](?<part>[0-9]{1,2})[-_ ](?<name>\p{L}+)$")]
    private static partial Regex MonthTwice();

    [GeneratedRegex("^(?<year>(19|20)[0-9]{2})(?<part>[0-9]{2})$")]
    private static partial Regex SixDigits();

    [GeneratedRegex(@"^(?<part>[0-9]{1,2})\.(?<year>(19|20)[0-9]{2})$")]
    private static partial Regex MonthPointYear();

    [GeneratedRegex("^(?<part>[0-9]{1,2})[-/](?<year>[0-9]{2})$")]
    private static partial Regex ShortYearLast();

    [GeneratedRegex("^(?<year>[0-9]{2})[-/](?<part>[0-9]{1,2})$")]
    private static partial Regex ShortYearFirst();
}
