using Microsoft.AspNetCore.Http.HttpResults;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Core.Valuation;
using PolicyAdmin.Host.Jobs;

namespace PolicyAdmin.Host.Api;

internal static class ValuationRoutes
{
    public static void MapValuations(this RouteGroupBuilder v1)
    {
        v1.MapPost("/valuations", StartAsync).RequireAuthorization(Access.Operate).WithTags("Valuations").WithSummary("Start a run for a date");

        var runs = v1.MapGroup("/valuations").RequireAuthorization(Access.Read).WithTags("Valuations");
        runs.MapGet("", ListAsync).WithSummary("The runs, newest first").Produces<ReportPage<Run>>();
        runs.MapGet("/{id:long}", GetAsync).WithSummary("A run");
        runs.MapGet("/{id:long}/reserves", ReservesAsync).WithSummary("A run's reserves, by policy number").Produces<ReportPage<ReserveRow>>();
        runs.MapGet("/{id:long}/reserves/{number}", ExplainAsync).WithSummary("One policy's reserve, and how it came about");
        runs.MapGet("/{id:long}/summary", SummaryAsync).WithSummary("Totals by currency, product, basis, method and issue year").Produces<ReportPage<SummaryRow>>();
        runs.MapGet("/{id:long}/movement", MovementAsync).WithSummary("The change in the held reserve since another run").Produces<ReportPage<MovementLine>>();
        foreach (var (route, kind, summary) in new[] { ("exceptions", NoteKind.Exception, "The policies that could not be valued"), ("warnings", NoteKind.Warning, "The run's warnings about single policies") })
        {
            runs.MapGet($"/{{id:long}}/{route}", (long id, string? cursor, int? limit, Book book, CancellationToken cancellation) => NotesAsync(id, kind, cursor, limit, book, cancellation))
                .WithSummary(summary).Produces<ReportPage<RunNote>>();
        }
    }

    private static async Task<Accepted<Run>> StartAsync(HttpRequest request, ValuationJobs jobs, CancellationToken cancellation)
    {
        using var input = new JsonInput(await request.BodyAsync(most: 4096));
        var fields = input.Root.Object();
        var date = fields?.Required("date").Date();
        fields?.RefuseUnknown();
        input.ThrowIfRefused();
        var run = await jobs.RequestAsync(date.GetValueOrDefault(), request.HttpContext.User.Actor(), cancellation);
        return TypedResults.Accepted($"{request.PathBase}/v1/valuations/{run.Id}", run);
    }

    private static async Task<IResult> ListAsync(string? cursor, int? limit, Book book, CancellationToken cancellation)
    {
        var runs = book.Runs.ListAsync(Pages.Number(cursor) ?? long.MaxValue, cancellation);
        var heading = new ReportHeading(RunWarnings.OfList(await runs.Take(Pages.Size(limit)).ToListAsync(cancellation), book.Today));
        return await Pages.FirstAsync(runs, limit, (last, _) => $"{last.Id}", heading, cancellation);
    }

    private static async Task<Run> GetAsync(long id, Book book, CancellationToken cancellation) =>
        await book.Runs.FindAsync(id, cancellation) ?? throw new NotFoundException($"There is no run {id}.");

    private static async Task<IResult> ReservesAsync(long id, string? cursor, int? limit, Book book, CancellationToken cancellation)
    {
        // A page may end between one policy's methods.
        var place = Pages.Place(cursor);
        var run = await book.Runs.CompletedAsync(id, cancellation);
        var rows = book.Reserves.ReservesAsync(run, place.Split('\t')[0], cancellation);
        return await Pages.FirstAsync(place.Length == 0 ? rows : AfterAsync(rows, place), limit, (last, _) => PlaceOf(last), ReportHeading.Of(run, book), cancellation);
    }

    private static string PlaceOf(ReserveRow row) => $"{row.PolicyNumber}\t{row.Method}\t{row.RunId}";

    private static async IAsyncEnumerable<ReserveRow> AfterAsync(IAsyncEnumerable<ReserveRow> rows, string place)
    {
        await using var row = rows.GetAsyncEnumerator();
        do
        {
            if (!await row.MoveNextAsync() || !place.StartsWith($"{row.Current.PolicyNumber}\t", StringComparison.Ordinal))
                throw Pages.NotACursor();
        }
        while (PlaceOf(row.Current) != place);

        while (await row.MoveNextAsync())
            yield return row.Current;
    }

    private static Task<ExplainedReserve> ExplainAsync(long id, string number, Book book, CancellationToken cancellation) =>
        book.ExplainAsync(id, number, cancellation);

    private static async Task<IResult> SummaryAsync(long id, Book book, CancellationToken cancellation)
    {
        var run = await book.Runs.CompletedAsync(id, cancellation);
        return Pages.Whole(await book.Reports.SummaryAsync(run, cancellation), ReportHeading.Of(run, book));
    }

    private static async Task<IResult> MovementAsync(long id, long from, Book book, CancellationToken cancellation)
    {
        var opening = await book.Runs.CompletedAsync(from, cancellation);
        var closing = await book.Runs.CompletedAsync(id, cancellation);
        return Pages.Whole(await book.Reports.MovementAsync(opening, closing, cancellation), ReportHeading.OfMovement(opening, closing, book));
    }

    private static async Task<IResult> NotesAsync(long id, NoteKind kind, string? cursor, int? limit, Book book, CancellationToken cancellation)
    {
        var skip = Pages.Number(cursor) ?? 0;
        var run = await book.Runs.CompletedAsync(id, cancellation);
        var notes = book.Runs.NotesAsync(run, kind, skip, cancellation);
        return await Pages.FirstAsync(notes, limit, (_, count) => $"{skip + count}", ReportHeading.Of(run, book), cancellation);
    }
}
