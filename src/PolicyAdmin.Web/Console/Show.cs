using System.Globalization;

namespace PolicyAdmin.Web.Console;

/// <summary>Figures as the pages write them.</summary>
internal static class Show
{
    /// <summary>With separators and all of its decimals, for a table that names the currency.</summary>
    public static string Amount(decimal? amount) => amount?.ToString($"N{amount.Value.Scale}", CultureInfo.InvariantCulture).Replace('-', '−') ?? "";

    public static string Amount(decimal amount, string currency) => Words.Amount(amount, currency);

    public static string Change(decimal amount) => amount > 0 ? $"+{Amount(amount)}" : Amount(amount);

    public static string Count(long count) => Amount(count);

    public static string Count(long count, string one, string? many = null) => count.Counted(one, many);

    public static string Factor(double? factor) => factor?.ToString("0.000000", CultureInfo.InvariantCulture) ?? "";

    public static string Instant(DateTimeOffset? instant) =>
        instant?.UtcDateTime.ToString("yyyy-MM-dd HH:mm:ss 'UTC'", CultureInfo.InvariantCulture) ?? "";

    public static string Cell(object? value, ColumnKind kind) => value switch
    {
        decimal amount => Amount(amount),
        long count when kind == ColumnKind.Number => Count(count),
        DateOnly date => date.Iso(),
        DateTimeOffset instant => Instant(instant),
        Enum choice => Words.Of(choice),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };
}
