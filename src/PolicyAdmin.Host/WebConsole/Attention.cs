using PolicyAdmin.Core;
using PolicyAdmin.Core.Valuation;
using PolicyAdmin.Persistence.Policies;

namespace PolicyAdmin.Host.WebConsole;

/// <summary>Something that a person should look at, and where.</summary>
internal sealed record Attention(string Text, params (string Text, string Address)[] Places)
{
    private const int RunsLookedAt = 31;

    /// <summary>How long a nightly run may take to start, and any run to store its next chunk.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(30);

    public static async Task<List<Attention>> ListAsync(Book book, WaitingEvents waitingEvents, Run? latest, CancellationToken cancellation)
    {
        var items = await LateRunsAsync(book, cancellation);
        if (latest is { Control.Exceptions: > 0 and var exceptions })
            items.Add(new($"Run {latest.Id}, for {latest.Date.Iso()}, could not value {Show.Count(exceptions, "policy", "policies")} in force, so its totals are incomplete.", ("See the exceptions", $"{Links.Run(latest.Id)}#exceptions")));
        if (await book.Rejections.CountOpenAsync(cancellation) is > 0 and var rejections)
            items.Add(new($"{Show.Count(rejections, "rejection is", "rejections are")} open.", ("See the reasons", Links.Rejections)));
        if (await waitingEvents.NowAsync(cancellation) is { Events: > 0 } waiting)
            items.Add(new($"{Show.Count(waiting.Events, "event waits", "events wait")} for a policy to be issued.", [.. waiting.FirstPolicies.Select(number => (number, Links.Policy(number)))]));
        return items;
    }

    private static async Task<List<Attention>> LateRunsAsync(Book book, CancellationToken cancellation)
    {
        var items = new List<Attention>();
        var (schedule, now) = (book.Settings.Schedule, Book.Clock.GetUtcNow());
        var last = await book.Runs.LastScheduledDateAsync(cancellation);

        // A new book is owed its first run on the night after its first entry.
        var settled = last ?? schedule.DateAt(await book.Policies.FirstRecordedAsync(cancellation) ?? now).AddDays(-1);
        if (schedule.Due(settled, now - Patience) is [_, ..])
            items.Add(new($"The nightly run is late: {(last is { } date ? $"the last was for {date.Iso()}" : "there has been none")}.", ("See the jobs", Links.Jobs)));

        foreach (var run in (await book.Runs.UnfinishedAsync(cancellation)).Where(run => run.Idle > Patience))
            items.Add(new($"Run {run.Id} has stored nothing for {Show.Count((long)run.Idle.TotalMinutes, "minute")}.", ("See the run", Links.Run(run.Id))));

        // A failure is fixed by a later run for its date.
        var recent = await book.Runs.ListAsync(long.MaxValue, cancellation).Take(RunsLookedAt).ToListAsync(cancellation);
        foreach (var run in recent.DistinctBy(run => run.Date).Where(run => run.Status == RunStatus.Failed))
            items.Add(new($"Run {run.Id}, for {run.Date.Iso()}, failed.", ("See why", Links.Run(run.Id))));
        return items;
    }
}
