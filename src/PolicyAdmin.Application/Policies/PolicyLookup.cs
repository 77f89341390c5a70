using System.Runtime.CompilerServices;

namespace PolicyAdmin.Application.Policies;

/// <summary>A policy's reserves in every completed run, oldest first, and the warnings about those runs.</summary>
public sealed record ReserveHistory(IReadOnlyList<ReserveRow> Rows, IReadOnlyList<string> Warnings);

/// <summary>All that is stored of one policy.</summary>
public sealed record PolicyFile(
    PolicyView Policy, Product Product, IReadOnlyList<EventView> Events, IReadOnlyList<PremiumView> Premiums, ReserveHistory Reserves)
{
    /// <summary>The valuation entry for the day that is shown, if there is one.</summary>
    public ValuationEntry? Entry { get; init; }

    /// <summary>The basis of that entry's estimates; null where it has none.</summary>
    public CatalogBasis? ProjectionBasis { get; init; }
}

/// <summary>What was this policy on that day (by default today), as we knew it at that journal position?</summary>
[UseCase(Permission.Read)]
public sealed class PolicyLookup(IPolicyStore policies, IReserveReader reserves, ICatalogStore catalogs, BookCalendar calendar)
{
    /// <summary>The journal position that an instant or a position stands for; by default, now.</summary>
    public Task<long> KnownAtAsync(string? knownAt, CancellationToken cancellation) => KnownAt.PositionAsync(knownAt, policies, cancellation);

    public async Task<bool> ExistsAsync(string number, CancellationToken cancellation) =>
        await policies.FindAsync(number, long.MaxValue, cancellation) is not null;

    /// <exception cref="NotFoundException">No event had named the policy.</exception>
    public async Task<PolicyHistory> HistoryAsync(string number, long knownAt, CancellationToken cancellation) =>
        await policies.FindAsync(number, knownAt, cancellation)
            ?? throw new NotFoundException($"There is no policy {Fault.Excerpt(number)} as of journal position {knownAt}.");

    /// <exception cref="NotFoundException">The policy had not been issued.</exception>
    public async Task<PolicyHistory> IssuedAsync(string number, long knownAt, CancellationToken cancellation)
    {
        var history = await HistoryAsync(number, knownAt, cancellation);
        if (history.IsIssued)
            return history;
        var waits = history.Events.Count == 1 ? "this event waits" : "these events wait";
        var ids = string.Join(", ", history.Events.Select(recorded => recorded.Event.EventId));
        throw new NotFoundException($"Policy {number} has not been issued; {waits} for it: {ids}.");
    }

    public async Task<PolicyView> GetAsync(string number, DateOnly? asOf, long knownAt, CancellationToken cancellation) =>
        (await IssuedAsync(number, knownAt, cancellation)).On(asOf ?? calendar.Today, await catalogs.CurrentAsync(cancellation));

    public async Task<IReadOnlyList<EventView>> EventsAsync(string number, long knownAt, CancellationToken cancellation) =>
        [.. (await HistoryAsync(number, knownAt, cancellation)).Events.Select(recorded => recorded.ToView())];

    public async Task<IReadOnlyList<PremiumView>> PremiumsAsync(string number, long knownAt, CancellationToken cancellation)
    {
        await HistoryAsync(number, knownAt, cancellation);
        return await policies.PremiumsAsync(number, knownAt, cancellation).ToListAsync(cancellation);
    }

    public async Task<ReserveHistory> ReservesAsync(string number, long knownAt, CancellationToken cancellation) =>
        await ReservesAsync(await HistoryAsync(number, knownAt, cancellation), knownAt, cancellation);

    public async Task<PolicyFile> FileAsync(string number, DateOnly? asOf, long knownAt, CancellationToken cancellation)
    {
        var history = await IssuedAsync(number, knownAt, cancellation);
        var catalog = await catalogs.CurrentAsync(cancellation);
        var policy = history.On(asOf ?? calendar.Today, catalog);
        var known = await catalogs.AsOfAsync(knownAt, cancellation);
        var entry = known.Products[policy.ProductCode].ValuationOn(policy.AsOf, policy.IssueDate);
        return new PolicyFile(
            policy,
            catalog.Products[policy.ProductCode],
            [.. history.Events.Select(recorded => recorded.ToView())],
            await policies.PremiumsAsync(number, knownAt, cancellation).ToListAsync(cancellation),
            await ReservesAsync(history, knownAt, cancellation))
        {
            Entry = entry,
            ProjectionBasis = entry is { Methods.HasEstimates: true } ? known.Bases[entry.BasisOf(ReserveMethod.BestEstimate)] : null,
        };
    }

    /// <summary>The issued policies after that number, in order. They are read <paramref name="pageSize"/> at a time.</summary>
    public async IAsyncEnumerable<PolicyView> ListAsync(
        string after, DateOnly? asOf, long knownAt, int pageSize, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var date = asOf ?? calendar.Today;
        var catalog = await catalogs.CurrentAsync(cancellation);
        await foreach (var history in policies.ListAsync(after, knownAt, pageSize, cancellation))
            yield return history.On(date, catalog);
    }

    /// <summary>The first policies whose numbers start with a text, as they are today. An empty <paramref name="after"/> is the start.</summary>
    public async Task<List<PolicyView>> SearchAsync(string start, string after, int most, CancellationToken cancellation)
    {
        var now = await policies.PositionAsync(cancellation);
        var found = ListAsync(after.Length > 0 ? after : start, asOf: null, now, most, cancellation);
        if (after.Length == 0 && await policies.FindAsync(start, now, cancellation) is { IsIssued: true } exact)
            found = found.Prepend(exact.On(calendar.Today, await catalogs.CurrentAsync(cancellation)));
        return await found.TakeWhile(policy => policy.PolicyNumber.StartsWith(start, StringComparison.Ordinal)).Take(most).ToListAsync(cancellation);
    }

    internal async Task<ReserveHistory> ReservesAsync(PolicyHistory history, long knownAt, CancellationToken cancellation)
    {
        var rows = await reserves.HistoryAsync(history.PolicyNumber, knownAt, cancellation);
        return new ReserveHistory(rows, RunWarnings.OfHistory(rows, calendar.Today));
    }
}
