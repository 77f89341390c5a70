using PolicyAdmin.Actuarial;

namespace PolicyAdmin.Core.Policies;

public enum PolicyStatus
{
    NotYetInForce,
    InForce,
    Lapsed,
    Cancelled,
    Surrendered,
    Died,
    Matured,
    Expired,
}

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
}

/// <summary>A policy's status on every date. It follows from the set of the policy's events, never from their order of arrival.</summary>
public readonly struct Lifecycle
{
    private readonly DateOnly _issueDate;
    private readonly PolicyStatus _statusAtEnd;
    private readonly List<Change>? _changes;
    private readonly List<IdleEvent>? _idle;

    public Lifecycle(DateOnly issueDate, int? termYears, Benefit benefit, IReadOnlyList<PolicyEvent> events, StatusRules rules)
    {
        _issueDate = issueDate;
        EndDate = termYears is { } years ? issueDate.AddYears(years) : null;
        _statusAtEnd = benefit == Benefit.Term ? PolicyStatus.Expired : PolicyStatus.Matured;
        if (events.Count == 0)
            return;

        _changes = [];
        _idle = [];
        var status = PolicyStatus.InForce;
        foreach (var change in ChangesThatStand(events, _idle))
        {
            if (WhyNot(change, status, rules) is { } reason)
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
        return status == PolicyStatus.InForce && date >= EndDate ? _statusAtEnd : status;
    }

    /// <summary>The id of the termination or reinstatement that set the status of that day, if any did.</summary>
    public string? CauseOn(DateOnly date) => LastChangeBy(date)?.EventId;

    private static IEnumerable<Change> ChangesThatStand(IReadOnlyList<PolicyEvent> events, List<IdleEvent> idle)
    {
        var changes = events.Select(Change.Of).OfType<Change>().ToList();
        var reversed = new HashSet<string>();
        foreach (var reversal in events.OfType<Reversed>().OrderBy(reversal => reversal.EventId, StringComparer.Ordinal))
        {
            if (changes.Exists(change => change.EventId == reversal.Reverses))
                reversed.Add(reversal.Reverses);
            else
                idle.Add(new IdleEvent(reversal.EventId, $"{reversal.Reverses} is not a termination or reinstatement of this policy"));
        }

        return changes.Where(change => !reversed.Contains(change.EventId))
            .OrderBy(change => (change.Date, change.RankInDay))
            .ThenBy(change => change.EventId, StringComparer.Ordinal);
    }

    private Change? LastChangeBy(DateOnly date)
    {
        for (var index = (_changes?.Count ?? 0) - 1; index >= 0; index--)
        {
            if (_changes?[index] is { } change && change.Date <= date)
                return change;
        }

        return null;
    }

    /// <summary>A policy that was never taken up. A cancellation more than a year early is more likely a wrong date.</summary>
    private bool CancelsBeforeIssue(Change change, StatusRules rules) =>
        rules.CancelsBeforeIssue && change.Status == PolicyStatus.Cancelled && change.Date >= _issueDate.AddYears(-1);

    private string? WhyNot(Change change, PolicyStatus status, StatusRules rules) => (status, change.Status) switch
    {
        _ when change.Date < _issueDate && !CancelsBeforeIssue(change, rules) => $"it is dated {change.Date.Iso()}, before the issue on {_issueDate.Iso()}",
        _ when change.Date >= EndDate => $"it is dated {change.Date.Iso()}, and the policy's last day was {EndDate?.AddDays(-1).Iso()}",
        (not (PolicyStatus.InForce or PolicyStatus.Lapsed), _) => $"by {change.Date.Iso()} the policy's status was {status.JsonName()}, which is final",
        (PolicyStatus.InForce, PolicyStatus.InForce) => $"there is no lapse to reinstate on {change.Date.Iso()}",
        (PolicyStatus.Lapsed, PolicyStatus.Lapsed) => $"the policy had already lapsed by {change.Date.Iso()}",
        _ => null,
    };

    private sealed record Change(string EventId, DateOnly Date, PolicyStatus Status, int RankInDay)
    {
        public static Change? Of(PolicyEvent policyEvent) => policyEvent switch
        {
            Terminated { Reason: TerminationReason.Lapse } lapse => new(lapse.EventId, lapse.EffectiveDate, PolicyStatus.Lapsed, 0),
            Reinstated reinstatement => new(reinstatement.EventId, reinstatement.EffectiveDate, PolicyStatus.InForce, 1),
            Terminated { Reason: TerminationReason.Cancellation } end => new(end.EventId, end.EffectiveDate, PolicyStatus.Cancelled, 2),
            Terminated { Reason: TerminationReason.Surrender } end => new(end.EventId, end.EffectiveDate, PolicyStatus.Surrendered, 3),
            Terminated { Reason: TerminationReason.Death } end => new(end.EventId, end.EffectiveDate, PolicyStatus.Died, 4),
            _ => null,
        };
    }
}
