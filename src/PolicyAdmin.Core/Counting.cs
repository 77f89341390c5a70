using System.Globalization;

namespace PolicyAdmin.Core;

/// <summary>Puts a number before the words that agree with it.</summary>
public static class Counting
{
    /// <summary>"1 row" and "1,200 rows". Give <paramref name="many"/> where an s is not enough: "policy is", "policies are".</summary>
    public static string Counted(this long count, string one, string? many = null) =>
        string.Create(CultureInfo.InvariantCulture, $"{count:N0} {(count == 1 ? one : many ?? $"{one}s")}");

    /// <inheritdoc cref="Counted(long, string, string?)"/>
    public static string Counted(this int count, string one, string? many = null) => ((long)count).Counted(one, many);
}
