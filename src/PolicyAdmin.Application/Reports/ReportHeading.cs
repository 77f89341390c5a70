namespace PolicyAdmin.Application.Reports;

/// <summary>The runs that a report uses, and the warnings about them.</summary>
/// <param name="Warnings">Of a date in the future, a movement that runs backwards, and policies that were left out.</param>
/// <param name="Run">The run, or a movement's closing run. Null where each row names its own.</param>
/// <param name="From">A movement's opening run.</param>
public sealed record ReportHeading(IReadOnlyList<string> Warnings, Run? Run = null, Run? From = null)
{
    public ReportPage<T> Over<T>(IReadOnlyList<T> items, string? next = null) =>
        new(items, next, Run?.Id, Run?.Date, From?.Id, From?.Date, Warnings);
}
