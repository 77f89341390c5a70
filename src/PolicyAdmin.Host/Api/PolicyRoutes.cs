using PolicyAdmin.Core.Policies;
using PolicyAdmin.Core.Valuation;
using PolicyAdmin.Persistence.Policies;

namespace PolicyAdmin.Host.Api;

internal static class PolicyRoutes
{
    public static void MapPolicies(this RouteGroupBuilder v1)
    {
        var policies = v1.MapGroup("/policies").RequireAuthorization(Access.Read).WithTags("Policies");
        policies.MapGet("", ListAsync).WithSummary("The policies, by number").Produces<Page<PolicyView>>();
        policies.MapGet("/{number}", GetAsync).WithSummary("A policy on a day, as it was known at a moment");
        policies.MapGet("/{number}/events", EventsAsync).WithSummary("Every event of a policy").Produces<Page<EventView>>();
        policies.MapGet("/{number}/premiums", PremiumsAsync).WithSummary("Every premium record of a policy").Produces<Page<PremiumView>>();
        policies.MapGet("/{number}/reserves", ReservesAsync).WithSummary("A policy's reserves in every completed run").Produces<ReportPage<ReserveRow>>();
        policies.MapGet("/{number}/schedule", ScheduleAsync).WithSummary("A policy's reserves by policy year, from a run or on today's basis").Produces<ReportPage<ScheduleRow>>();
    }

    private static async Task<IResult> ListAsync(string? asOf, string? knownAt, string? cursor, int? limit, Book book, CancellationToken cancellation)
    {
        var (date, position) = (book.AsOf(asOf), await book.KnownAtAsync(knownAt, cancellation));
        var catalog = await book.Catalog.CurrentAsync(cancellation);
        var policies = book.Policies.ListAsync(Pages.Place(cursor), position, Pages.Size(limit) + 1, cancellation).Select(history => history.On(date, catalog));
        return await Pages.FirstAsync(policies, limit, (last, _) => last.PolicyNumber, cancellation);
    }

    private static async Task<PolicyView> GetAsync(string number, string? asOf, string? knownAt, Book book, CancellationToken cancellation)
    {
        var date = book.AsOf(asOf);
        var history = await book.IssuedAsync(number, await book.KnownAtAsync(knownAt, cancellation), cancellation);
        return history.On(date, await book.Catalog.CurrentAsync(cancellation));
    }

    private static async Task<IResult> EventsAsync(string number, string? knownAt, Book book, CancellationToken cancellation)
    {
        var history = await book.HistoryAsync(number, await book.KnownAtAsync(knownAt, cancellation), cancellation);
        return Pages.Whole([.. history.Events.Select(recorded => recorded.ToView())]);
    }

    private static async Task<IResult> PremiumsAsync(string number, string? knownAt, Book book, CancellationToken cancellation)
    {
        var position = await book.KnownAtAsync(knownAt, cancellation);
        await book.HistoryAsync(number, position, cancellation);
        return Pages.Whole(await book.Policies.PremiumsAsync(number, position, cancellation).ToListAsync(cancellation));
    }

    private static async Task<IResult> ReservesAsync(string number, string? knownAt, Book book, CancellationToken cancellation)
    {
        var position = await book.KnownAtAsync(knownAt, cancellation);
        await book.HistoryAsync(number, position, cancellation);
        var reserves = await book.Reserves.HistoryAsync(number, position, cancellation);
        return Pages.Whole(reserves, new ReportHeading(RunWarnings.OfHistory(reserves, book.Today)));
    }

    private static async Task<IResult> ScheduleAsync(string number, long? run, Book book, CancellationToken cancellation)
    {
        if (run is { } id)
        {
            var completed = await book.Runs.CompletedAsync(id, cancellation);
            return Pages.Whole(await book.Reports.ScheduleAsync(completed, number, cancellation), ReportHeading.Of(completed, book));
        }

        var history = await book.IssuedAsync(number, await book.Policies.PositionAsync(cancellation), cancellation);
        return Pages.Whole(await book.Reports.ScheduleAsync(history, book.Today, cancellation), new ReportHeading(Warnings: []));
    }
}
