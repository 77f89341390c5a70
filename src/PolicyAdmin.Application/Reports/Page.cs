using System.Globalization;
using System.Text.Json.Serialization;

namespace PolicyAdmin.Application.Reports;

/// <summary>Part of a list. Pass <paramref name="Next"/> as <c>cursor</c> for the rest; it is null at the end.</summary>
public sealed record Page<T>(IReadOnlyList<T> Items, [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] string? Next = null);

/// <summary>A <see cref="Page{T}"/> of figures that come from runs, with the fields of its <see cref="ReportHeading"/> beside them.</summary>
public sealed record ReportPage<T>(
    IReadOnlyList<T> Items,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] string? Next,
    long? RunId,
    DateOnly? ValuationDate,
    long? FromRunId,
    DateOnly? FromValuationDate,
    IReadOnlyList<string> Warnings);

/// <summary>A place is where a page of a list starts. It is empty for the first.</summary>
public static class Places
{
    /// <summary>Null for the first page.</summary>
    public static long? Number(string place)
    {
        if (place.Length == 0)
            return null;
        return long.TryParse(place, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : throw Unknown();
    }

    public static InputRefusedException Unknown() => new("cursor", "is not one that this list gave; expected the value of next");
}
