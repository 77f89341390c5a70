using PolicyAdmin.Web.Api;
using PolicyAdmin.Web.Console.Pages;

namespace PolicyAdmin.Web.Console;

/// <summary>The table and the downloads of each report, from its definition.</summary>
internal static class ReportPages
{
    private const int RowsOnPage = 200;

    /// <summary>Those that a run's page links to by name. Cash flows have links of their own, where the run has some.</summary>
    public static IEnumerable<Report> OfRun => All
        .Where(report => report is { IsOfRun: true } and not CashFlowsReport)
        .Where(report => report.Parameters.All(parameter => parameter.Kind != ParameterKind.OpeningRun));

    private static IEnumerable<Report> All => AllReports.List
        .Where(report => report is { Columns.Count: > 0, Route: not null })
        .SelectMany(report => report.Breakdowns.Select(breakdown => breakdown.Report).Prepend(report));

    public static void MapReportPages(this RouteGroupBuilder console)
    {
        foreach (var report in All)
            console.MapGet(Links.Report(report), ShowAsync).Serves(report, isPaged: report.IsPaged);
        foreach (var report in AllReports.List.Where(report => report.Download is not null))
            console.MapGet($"{Links.RunRoute}/{report.Name}.{{ending}}", Downloads.GetAsync).Serves(report, isPaged: false);
        console.MapGet($"{Links.RunRoute}/notes", ShowNotesAsync);
    }

    /// <summary>Release 0.1.0 had a run's exceptions and warnings at this address.</summary>
    private static async Task<Html> ShowNotesAsync(long id, HttpContext context, RunLookup runs, ReportQueries queries)
    {
        var visit = new Visit { Http = context };
        var query = queries.Of(await runs.CompletedAsync(id, visit.Cancellation)) with { After = $"{visit.Number("skip")}" };
        return await PageAsync(visit.Text("kind") == "warning" ? new RunWarningsReport() : new ExceptionsReport(), query, visit.Cancellation);
    }

    private static async Task<Html> ShowAsync(AskedReport asked, string? cursor, ReportQueries queries, CancellationToken cancellation) =>
        await PageAsync(asked.Report, await queries.OfAsync(asked.Arguments, cancellation) with { After = Paging.Place(cursor) }, cancellation);

    private static async Task<Html> PageAsync(Report report, ReportQuery query, CancellationToken cancellation) => Html.Of<ReportTablePage>(
        StatusCodes.Status200OK,
        (nameof(ReportTablePage.Report), report),
        (nameof(ReportTablePage.Query), query),
        (nameof(ReportTablePage.Heading), await report.HeadingAsync(query, RowsOnPage, cancellation)),
        (nameof(ReportTablePage.Most), RowsOnPage));
}
