using System.Runtime.CompilerServices;

namespace PolicyAdmin.Application.Valuation;

public enum Concern
{
    NightlyRunLate,
    RunStalled,
    RunFailed,
    RunExceptions,
    OpenRejections,
    WaitingEvents,
}

/// <summary>Something that a person should look at, and the run or the first policies that it is about.</summary>
public sealed record Attention(Concern Concern, string Text, long RunId = 0, IReadOnlyList<string>? Policies = null);

/// <param name="History">The totals by date up to today, oldest first.</param>
/// <param name="Latest">The run of the last of those dates.</param>
/// <param name="Future">The run for the furthest date, if that is after today.</param>
/// <param name="Attention">What a person should look at.</param>
public sealed record BookState(IReadOnlyList<DatedTally> History, Run? Latest, Run? Future, IReadOnlyList<Attention> Attention);

/// <summary>The state of the book at a glance.</summary>
[UseCase(Permission.Read)]
public sealed class Overview(RunLookup lookup, IRunReader runs, IPolicyStore policies, IRejectionStore rejections, BookCalendar calendar)
{
    private const int DatesInHistory = 1100;
    private const int RunsLookedAt = 31;

    /// <summary>How long a nightly run may take to start, and any run to store its next chunk.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(30);

    public async Task<BookState> ReadAsync(CancellationToken cancellation)
    {
        var today = calendar.Today;
        var history = await runs.TotalsByDateAsync(today, DatesInHistory, cancellation);
        var latest = history is [.., var last] ? await runs.FindAsync(last.RunId, cancellation) : null;
        var furthest = await lookup.LatestAsync(DateOnly.MaxValue, cancellation);

        var attention = await LateRunsAsync(cancellation).ToListAsync(cancellation);
        if (latest is { Control.Exceptions: > 0 and var exceptions })
        {
            var text = $"Run {latest.Id}, for {latest.Date.Iso()}, could not value {exceptions.Counted("policy", "policies")} in force, "
                + "so its totals are incomplete.";
            attention.Add(new(Concern.RunExceptions, text, latest.Id));
        }

        if (await rejections.CountOpenAsync(cancellation) is > 0 and var open)
            attention.Add(new(Concern.OpenRejections, $"{open.Counted("rejection is", "rejections are")} open."));
        if (await policies.WaitingAsync(cancellation) is { Events: > 0 } waiting)
        {
            var text = $"{waiting.Events.Counted("event waits", "events wait")} for a policy to be issued.";
            attention.Add(new(Concern.WaitingEvents, text, Policies: waiting.FirstPolicies));
        }

        return new BookState(history, latest, furthest?.Date > today ? furthest : null, attention);
    }

    private async IAsyncEnumerable<Attention> LateRunsAsync([EnumeratorCancellation] CancellationToken cancellation)
    {
        var now = calendar.Now;
        var last = await runs.LastScheduledDateAsync(cancellation);

        // A new book is owed its first run on the night after its first entry.
        var settled = last ?? calendar.DateAt(await policies.FirstRecordedAsync(cancellation) ?? now).AddDays(-1);
        if (calendar.Schedule.Due(settled, now - Patience).Count > 0)
        {
            var detail = last is { } date ? $"the last was for {date.Iso()}" : "there has been none";
            yield return new(Concern.NightlyRunLate, $"The nightly run is late: {detail}.");
        }

        foreach (var run in (await runs.UnfinishedAsync(cancellation)).Where(run => run.Idle > Patience))
            yield return new(Concern.RunStalled, $"Run {run.Id} has stored nothing for {((long)run.Idle.TotalMinutes).Counted("minute")}.", run.Id);

        // A failure is fixed by a later run for its date.
        var recent = await runs.ListAsync(long.MaxValue, cancellation).Take(RunsLookedAt).ToListAsync(cancellation);
        foreach (var run in recent.DistinctBy(run => run.Date).Where(run => run.Status == RunStatus.Failed))
            yield return new(Concern.RunFailed, $"Run {run.Id}, for {run.Date.Iso()}, failed.", run.Id);
    }
}
