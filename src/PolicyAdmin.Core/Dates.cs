using System.Globalization;

namespace PolicyAdmin.Core;

/// <summary>The one written form of a date, and the years that the system accepts.</summary>
public static class Dates
{
    public const string Expectation = "a date such as 2024-02-29, in the years 1850 to 2299";

    public static DateOnly? Parse(string? text) =>
        DateOnly.TryParseExact(text, "O", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date) && date.Year is >= 1850 and < 2300 ? date : null;

    public static string Iso(this DateOnly date) => date.ToString("O", CultureInfo.InvariantCulture);
}
