using System.Globalization;
using System.Text.RegularExpressions;

namespace PolicyAdmin.Core;

/// <summary>The one written form of a date, and the years that the system accepts.</summary>
public static partial class Dates
{
    public const string Expectation = "a date such as 2024-02-29, in the years 1850 to 2299";

    private const int DateLength = 10;

    public static DateOnly? Parse(string? text) =>
        DateOnly.TryParseExact(text, "O", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date) && date.Year is >= 1850 and < 2300 ? date : null;

    /// <summary>Also takes a date with a time of midnight, with any offset or none, which is how many systems write a date.</summary>
    public static DateOnly? ParseWithMidnight(string? text) =>
        Parse(text is { Length: > DateLength } && Midnight().IsMatch(text.AsSpan(DateLength)) ? text[..DateLength] : text);

    public static bool HasTime(string? text) => text is { Length: > DateLength } && Parse(text[..DateLength]) is not null && text.Contains(':', StringComparison.Ordinal);

    public static string Iso(this DateOnly date) => date.ToString("O", CultureInfo.InvariantCulture);

    [GeneratedRegex(
        """
        ^( [T\ ] ( 0?0:00(:00([.,]0+)?)? | 12:00(:00([.,]0+)?)?[ ]?AM ) | (?=Z$|[+-][0-9]{2}:[0-9]{2}$) )
        ( [ ]? (Z|UTC|GMT)? ([+-]([01][0-9]|2[0-3])(:?[0-5][0-9])?)? )
        ( [ ](?!PM)[A-Z]{2,5} | \[[A-Z0-9_/+-]+\] )? \z
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Midnight();
}
