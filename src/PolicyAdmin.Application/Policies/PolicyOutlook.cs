namespace PolicyAdmin.Application.Policies;

/// <summary>An issued policy today, with its reserves by policy year on today's valuation entry, if it has one.</summary>
/// <param name="Policy">Its terms and status.</param>
/// <param name="Product">Its product.</param>
/// <param name="Entry">The valuation entry that applies today.</param>
/// <param name="Curves">By the entry's methods, prospective, and Illinois where the product can have it; null with only estimates.</param>
/// <param name="Now">Where today lies on the curves; null where it is outside them.</param>
public sealed record PolicyToday(PolicyView Policy, Product Product, ValuationEntry? Entry, ReserveCurves? Curves, PolicyTime? Now);

/// <summary>A policy's past and future. <paramref name="Today"/> is null while its events wait for the issue.</summary>
public sealed record PolicyStory(PolicyHistory History, IReadOnlyList<ReserveRow> Reserves, PolicyToday? Today);

/// <summary>A policy's reserves in the years to come, on today's basis. No run is needed.</summary>
[UseCase(Permission.Read)]
public sealed class PolicyOutlook(PolicyLookup lookup, ICatalogStore catalogs, BookCalendar calendar)
{
    public async Task<PolicyStory> StoryAsync(string number, CancellationToken cancellation)
    {
        var now = await lookup.KnownAtAsync(null, cancellation);
        var history = await lookup.HistoryAsync(number, now, cancellation);
        var reserves = await lookup.ReservesAsync(history, now, cancellation);
        var catalog = await catalogs.CurrentAsync(cancellation);
        return new PolicyStory(history, reserves.Rows, history.IsIssued ? On(calendar.Today, history, catalog) : null);
    }

    /// <summary>An issued policy's schedule, whether or not it is in force.</summary>
    public async Task<IReadOnlyList<ScheduleRow>> ScheduleAsync(string number, CancellationToken cancellation)
    {
        var history = await lookup.IssuedAsync(number, await lookup.KnownAtAsync(null, cancellation), cancellation);
        var today = calendar.Today;
        var catalog = await catalogs.CurrentAsync(cancellation);
        var holding = history.HoldingOn(today, catalog);
        var entry = holding.Product.ValuationOn(today, holding.IssueDate) ?? throw new NotFoundException(
            $"Product {holding.Product.Code} has no valuation entry for {today.Iso()} and an issue on {holding.IssueDate.Iso()}.");
        if (entry.Methods.WithSchedules.Items.IsEmpty)
            throw new NotFoundException($"Policy {number} has no schedule: it is valued by {entry.Methods}, and an estimate has none.");

        var schedule = CellSchedule.Compute(new ScheduleRequest(catalog.Bases[entry.Basis], holding, entry.Methods));
        if (schedule.Refusal is not null || !schedule.Methods.All(factors => factors.CanScale(holding)))
            throw new NotFoundException($"Policy {number} has no schedule: {schedule.Refusal ?? "its reserves are too large to store"}");
        return [.. schedule.Methods.SelectMany(factors => factors.Rows(null, holding))];
    }

    private static PolicyToday On(DateOnly today, PolicyHistory history, ProductCatalog catalog)
    {
        var policy = history.On(today, catalog);
        var lifecycle = history.Lifecycle(catalog, StatusRules.Current);
        var holding = lifecycle.HoldingOn(today);
        if (holding.Product.ValuationOn(today, policy.IssueDate) is not { } entry)
            return new PolicyToday(policy, holding.Product, Entry: null, Curves: null, Now: null);

        // The basis of an entry with only estimates may have a curve that starts today, which no schedule from issue can use.
        if (entry.Methods.WithSchedules.Items.IsEmpty)
            return new PolicyToday(policy, holding.Product, entry, Curves: null, Now: null);

        ReserveMethod[] methods = [.. entry.Methods.WithSchedules.Items, ReserveMethod.Illinois, ReserveMethod.Prospective];
        var curves = ReserveCurves.Of(holding, catalog.Bases[entry.Basis], methods.Where(method => holding.Product.WhyNot(method) is null));
        var firstYear = FirstYearOf(lifecycle, today);
        curves = curves with { FirstYear = Math.Min(firstYear, Math.Max(1, curves.Years)) };
        PolicyTime? time = today >= policy.IssueDate && !(today >= policy.EndDate) ? holding.TimeOn(today) : null;
        return new PolicyToday(policy, holding.Product, entry, curves, time?.CompletedYears < curves.Years ? time : null);
    }

    /// <summary>The policy year in which today's terms began.</summary>
    private static int FirstYearOf(Lifecycle lifecycle, DateOnly today)
    {
        var holding = lifecycle.HoldingOn(today);
        var year = 1;
        while (holding.IssueDate.AddYears(year) is var next && next <= today && TermsOf(lifecycle.HoldingOn(next.AddDays(-1))) != TermsOf(holding))
            year++;
        return year;

        // A first death changes no schedule of cover on the last survivor.
        static (long, long, CellParts) TermsOf(Holding one)
        {
            var isFrasier = one.Product.Annuity is null && one.Cell.Parts.Dead != DeadLives.All(one.Cell.Lives);
            return (one.SumAssured, one.GrossPremium, isFrasier ? one.Cell.Parts with { Dead = default } : one.Cell.Parts);
        }
    }
}
