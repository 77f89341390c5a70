using PolicyAdmin.Core;
using PolicyAdmin.Core.Valuation;

namespace PolicyAdmin.Host.Api;

/// <summary>The runs that a report uses, and the warnings about them.</summary>
/// <param name="Warnings">Of a date in the future, a movement that runs backwards, and policies that were left out.</param>
/// <param name="Run">The run, or a movement's closing run. Null where each row names its own.</param>
/// <param name="From">A movement's opening run.</param>
internal sealed record ReportHeading(IReadOnlyList<string> Warnings, Run? Run = null, Run? From = null)
{
    public static ReportHeading Of(Run run, Book book) => new(RunWarnings.Of(run, book.Today), run);

    public static ReportHeading OfMovement(Run from, Run to, Book book) => new(RunWarnings.OfMovement(from, to, book.Today), to, from);

    public ReportPage<T> Over<T>(IReadOnlyList<T> items, string? next = null) => new(items, next, Run?.Id, Run?.Date, From?.Id, From?.Date, Warnings);

    /// <summary>A file has no place for these beside its rows, so they go in the headers of the response.</summary>
    public void AddTo(IHeaderDictionary headers)
    {
        if (Run is not null)
            headers["PolicyAdmin-Valuation-Date"] = Run.Date.Iso();
        if (From is not null)
            headers["PolicyAdmin-From-Valuation-Date"] = From.Date.Iso();
        foreach (var warning in Warnings)
            headers.Append("PolicyAdmin-Warning", warning);
    }
}
