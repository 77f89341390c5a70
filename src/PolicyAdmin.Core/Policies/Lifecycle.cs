using PolicyAdmin.Actuarial;

namespace PolicyAdmin.Core.Policies;

/// <summary>The rules of status that changed from one engine to the next. A run is replayed and explained by those of its own engine.</summary>
/// <param name="CancelsBeforeIssue">Whether a cancellation in the year before the issue date keeps the policy from ever being in force.</param>
public readonly record struct StatusRules(bool CancelsBeforeIssue)
{
    public static StatusRules Current => new(CancelsBeforeIssue: true);

    public static StatusRules OfEngine(string engineVersion) => engineVersion == "1" ? new(CancelsBeforeIssue: false) : Current;
}

/// <summary>An event that cannot apply, and why.</summary>
public sealed record IdleEvent(string EventId, string Reason)
{
    public override string ToString() => $"event {EventId} has no effect: {Reason}";

    internal static IEnumerable<EventWarning> Warnings(string field, IEnumerable<IdleEvent> events) =>
        events.Select(idle => new EventWarning(WarningKind.NoEffect, field, idle.ToString()));
}

/// <summary>A policy's status on every date. It follows from the set of the policy's events, never from their order of arrival.</summary>
public readonly struct Lifecycle
{
    private readonly DateOnly _issueDate;
    private readonly PolicyStatus _statusAtEnd;
    private readonly List<StatusChange>? _changes;
    private readonly List<IdleEvent>? _idle;

    public Lifecycle(DateOnly issueDate, int? termYears, Benefit benefit, IReadOnlyList<PolicyEvent> events, StatusRules rules)
    {
        var cover = new CoverPeriod(issueDate, termYears, rules);
        _issueDate = issueDate;
        EndDate = cover.EndDate;
        _statusAtEnd = benefit switch
        {
            Benefit.Term => PolicyStatus.Expired,
            Benefit.WholeLife or Benefit.Endowment or Benefit.PureEndowment => PolicyStatus.Matured,
        };
        if (events.Count == 0)
            return;

        _changes = [];
        _idle = [];
        var status = PolicyStatus.InForce;
        foreach (var change in ChangesThatStand(events, _idle))
        {
            if (cover.WhyNot(change, status) is { } reason)
            {
                _idle.Add(new IdleEvent(change.EventId, reason));
                continue;
            }

            _changes.Add(change);
            status = change.Status;
        }
    }

    /// <summary>The day it matures or expires; none for whole life.</summary>
    public DateOnly? EndDate { get; }

    public IReadOnlyList<IdleEvent> Idle => (IReadOnlyList<IdleEvent>?)_idle ?? [];

    /// <summary>The status at the end of the day.</summary>
    public PolicyStatus StatusOn(DateOnly date)
    {
        var status = LastChangeBy(date)?.Status ?? (date < _issueDate ? PolicyStatus.NotYetInForce : PolicyStatus.InForce);
        return status switch
        {
            PolicyStatus.InForce => date >= EndDate ? _statusAtEnd : status,
            PolicyStatus.NotYetInForce or PolicyStatus.Lapsed or PolicyStatus.Cancelled or PolicyStatus.Surrendered
                or PolicyStatus.Died or PolicyStatus.Matured or PolicyStatus.Expired => status,
        };
    }

    /// <summary>The id of the termination or reinstatement that set the status of that day, if any did.</summary>
    public string? CauseOn(DateOnly date) => LastChangeBy(date)?.EventId;

    private static IEnumerable<StatusChange> ChangesThatStand(IReadOnlyList<PolicyEvent> events, List<IdleEvent> idle)
    {
        var changes = events.Select(policyEvent => policyEvent.Change()).OfType<StatusChange>().ToList();
        if (events.ReversedIds() is { Count: > 0 } reversed)
        {
            var ids = changes.Select(change => change.EventId).ToHashSet();
            var strays = events.OfType<Reversed>().Where(reversal => !ids.Contains(reversal.Reverses));
            idle.AddRange(strays.OrderBy(reversal => reversal.EventId, StringComparer.Ordinal).Select(reversal => reversal.AsStray()));
            changes.RemoveAll(change => reversed.Contains(change.EventId));
        }

        return changes.Order(StatusChange.Order);
    }

    private StatusChange? LastChangeBy(DateOnly date)
    {
        for (var index = (_changes?.Count ?? 0) - 1; index >= 0; index--)
        {
            if (_changes?[index] is { } change && change.Date <= date)
                return change;
        }

        return null;
    }
}
