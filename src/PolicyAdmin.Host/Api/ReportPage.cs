using System.Text.Json.Serialization;

namespace PolicyAdmin.Host.Api;

/// <summary>A <see cref="Page{T}"/> of figures that come from runs, with the fields of its <see cref="ReportHeading"/> beside them.</summary>
internal sealed record ReportPage<T>(
    IReadOnlyList<T> Items,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] string? Next,
    long? RunId,
    DateOnly? ValuationDate,
    long? FromRunId,
    DateOnly? FromValuationDate,
    IReadOnlyList<string> Warnings);
