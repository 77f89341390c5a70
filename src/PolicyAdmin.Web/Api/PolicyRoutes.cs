using System.ComponentModel;

namespace PolicyAdmin.Web.Api;

internal static class PolicyRoutes
{
    public static void MapPolicies(this RouteGroupBuilder v1)
    {
        var policies = v1.MapGroup("/policies").WithTags("Policies");
        policies.MapGet("", ListAsync).WithName("listPolicies").WithSummary("The policies, by number").Produces<Page<PolicyView>>();
        policies.MapGet("/{number}", GetAsync).WithName("getPolicy").WithSummary("A policy on a day, as it was known at a moment");
        policies.MapGet("/{number}/events", EventsAsync).WithName("listPolicyEvents")
            .WithSummary("Every event of a policy").Produces<Page<EventView>>();
        policies.MapGet("/{number}/premiums", PremiumsAsync).WithName("listPolicyPremiums")
            .WithSummary("Every premium record of a policy").Produces<Page<PremiumView>>();
        policies.MapGet("/{number}/reserves", ReservesAsync).WithName("listPolicyReserves")
            .WithSummary("A policy's reserves in every completed run").Produces<ReportPage<ReserveRow>>();
        policies.MapGet("/{number}/schedule", ScheduleAsync).WithName("getPolicySchedule")
            .WithSummary("A policy's reserves by policy year, from a run or on today's basis").Produces<ReportPage<ScheduleRow>>();
    }

    private static async Task<IResult> ListAsync(
        string? asOf, string? knownAt, string? cursor, int? limit, PolicyLookup policies, CancellationToken cancellation)
    {
        var date = AsOf(asOf);
        var position = await policies.KnownAtAsync(knownAt, cancellation);
        var found = policies.ListAsync(Paging.Place(cursor), date, position, Paging.Size(limit) + 1, cancellation);
        return Paging.First(found, limit, last => last.PolicyNumber);
    }

    private static async Task<PolicyView> GetAsync(
        string number, string? asOf, string? knownAt, PolicyLookup policies, CancellationToken cancellation) =>
        await policies.GetAsync(number, AsOf(asOf), await policies.KnownAtAsync(knownAt, cancellation), cancellation);

    private static async Task<IResult> EventsAsync(string number, string? knownAt, PolicyLookup policies, CancellationToken cancellation) =>
        Paging.Whole(await policies.EventsAsync(number, await policies.KnownAtAsync(knownAt, cancellation), cancellation));

    private static async Task<IResult> PremiumsAsync(string number, string? knownAt, PolicyLookup policies, CancellationToken cancellation) =>
        Paging.Whole(await policies.PremiumsAsync(number, await policies.KnownAtAsync(knownAt, cancellation), cancellation));

    private static async Task<IResult> ReservesAsync(string number, string? knownAt, PolicyLookup policies, CancellationToken cancellation)
    {
        var reserves = await policies.ReservesAsync(number, await policies.KnownAtAsync(knownAt, cancellation), cancellation);
        return Paging.Whole(reserves.Rows, new ReportHeading(reserves.Warnings));
    }

    private static async Task<IResult> ScheduleAsync(
        string number,
        [Description("The id of the run to take it from; by default it is computed on today's valuation entry.")] long? run,
        PolicyOutlook outlook, RunLookup runs, Explanations explanations, CancellationToken cancellation)
    {
        if (run is not { } id)
            return Paging.Whole(await outlook.ScheduleAsync(number, cancellation), new ReportHeading(Warnings: []));
        var completed = await runs.CompletedAsync(id, cancellation);
        return Paging.Whole(await explanations.ScheduleAsync(completed, number, cancellation), runs.HeadingOf(completed));
    }

    private static DateOnly? AsOf(string? text) => text is null ? null : Requests.Date("asOf", text);
}
