using System.Collections.Immutable;

namespace PolicyAdmin.Core.Policies;

/// <summary>
/// A policy's terminations and reinstatements that have not been reversed. It answers as <see cref="Lifecycle"/> does, but by searching
/// and not by going through them all. Two facts allow that: nothing applies after the first final change in the period of cover,
/// and until then the status is that of the latest lapse or reinstatement, whether it applied or only repeated the one before.
/// </summary>
internal sealed class OrderedChanges
{
    private static readonly PolicyStatus[] Temporary = [PolicyStatus.Lapsed, PolicyStatus.InForce];
    private static readonly PolicyStatus[] Final =
        [.. Enum.GetValues<TerminationReason>().Select(reason => Terminated.EffectOf(reason).Status).Where(PolicyStatuses.IsFinal).Distinct()];

    private static readonly ImmutableSortedSet<StatusChange> NoChanges = ImmutableSortedSet.Create<StatusChange>(StatusChange.Order);
    private static readonly StatusChange Beginning = StatusChange.StartOf(DateOnly.MinValue);

    private readonly ImmutableDictionary<PolicyStatus, ImmutableSortedSet<StatusChange>> _byStatus;

    /// <summary>Each lapse that follows a lapse, and each reinstatement that follows a reinstatement.</summary>
    private readonly ImmutableSortedSet<StatusChange> _repeats;

    private OrderedChanges(ImmutableDictionary<PolicyStatus, ImmutableSortedSet<StatusChange>> byStatus, ImmutableSortedSet<StatusChange> repeats)
    {
        _byStatus = byStatus;
        _repeats = repeats;
    }

    public static OrderedChanges Empty { get; } = new(Temporary.Concat(Final).ToImmutableDictionary(status => status, _ => NoChanges), NoChanges);

    public OrderedChanges With(StatusChange change) => Replace(change, _byStatus[change.Status].Add(change));

    public OrderedChanges Without(StatusChange change) => Replace(change, _byStatus[change.Status].Remove(change));

    /// <summary>The status that the changes before that place give; in force where none applies.</summary>
    public PolicyStatus StatusBefore(StatusChange place, CoverPeriod cover)
    {
        if (FirstInCover(Final, Beginning, cover) is { } final && final.IsBefore(place))
            return final.Status;

        var latest = TemporaryBefore(cover.EndDate is { } end && place.Date >= end ? StatusChange.StartOf(end) : place);
        return latest is not null && latest.Date >= cover.IssueDate ? latest.Status : PolicyStatus.InForce;
    }

    public IdleEvent? AsIdle(StatusChange change, CoverPeriod cover) =>
        cover.WhyNot(change, StatusBefore(change, cover)) is { } reason ? new IdleEvent(change.EventId, reason) : null;

    /// <summary>All that cannot apply, in order.</summary>
    public IEnumerable<IdleEvent> Idle(CoverPeriod cover)
    {
        var final = FirstInCover(Final, Beginning, cover);
        var suspects = new List<StatusChange>(_repeats);
        if (FirstInCover([PolicyStatus.InForce], Beginning, cover) is { } firstReinstatement)
            suspects.Add(firstReinstatement);
        foreach (var changes in _byStatus.Values)
        {
            suspects.AddRange(changes.TakeWhile(change => change.Date < cover.IssueDate));
            suspects.AddRange(changes.Reverse().TakeWhile(change => change.Date >= cover.EndDate || final?.IsBefore(change) == true));
        }

        return suspects.Distinct().Order(StatusChange.Order).Select(change => AsIdle(change, cover)).OfType<IdleEvent>();
    }

    /// <summary>The changes after that place that cannot apply, but could if the status there were <paramref name="otherStatus"/>.</summary>
    public IEnumerable<IdleEvent> IdleUnless(PolicyStatus otherStatus, StatusChange place, CoverPeriod cover)
    {
        while (!otherStatus.IsFinal())
        {
            var opposite = otherStatus == PolicyStatus.InForce ? PolicyStatus.Lapsed : PolicyStatus.InForce;

            // After a change that applies either way, the two statuses are the same.
            if (FirstInCover([opposite, .. Final], place, cover) is not { } next || AsIdle(next, cover) is not { } idle)
                yield break;
            yield return idle;
            otherStatus = next.Status;
            place = next;
        }
    }

    private OrderedChanges Replace(StatusChange changed, ImmutableSortedSet<StatusChange> ofItsStatus)
    {
        var byStatus = _byStatus.SetItem(changed.Status, ofItsStatus);
        if (!Temporary.Contains(changed.Status))
            return new OrderedChanges(byStatus, _repeats);

        var previous = TemporaryBefore(changed);
        var isAdded = ofItsStatus.Contains(changed);
        var repeats = isAdded && previous?.Status == changed.Status ? _repeats.Add(changed) : _repeats.Remove(changed);
        if (Temporary.Select(status => After(changed, status)).OfType<StatusChange>().Min(StatusChange.Order) is { } next)
            repeats = (isAdded ? changed : previous)?.Status == next.Status ? repeats.Add(next) : repeats.Remove(next);
        return new OrderedChanges(byStatus, repeats);
    }

    /// <summary>The first change to one of these statuses that is after that place, and has a date on which it may apply.</summary>
    private StatusChange? FirstInCover(ReadOnlySpan<PolicyStatus> statuses, StatusChange place, CoverPeriod cover)
    {
        StatusChange? first = null;
        foreach (var status in statuses)
        {
            var firstDay = cover.FirstDayFor(status);
            if (After(place.Date < firstDay ? StatusChange.StartOf(firstDay) : place, status) is { } next && (first is null || next.IsBefore(first)))
                first = next;
        }

        return first?.Date >= cover.EndDate ? null : first;
    }

    private StatusChange? TemporaryBefore(StatusChange place) =>
        Temporary.Select(status => Before(place, status)).OfType<StatusChange>().Max(StatusChange.Order);

    private StatusChange? After(StatusChange place, PolicyStatus status)
    {
        var changes = _byStatus[status];
        var found = changes.IndexOf(place);
        var index = found < 0 ? ~found : found + 1;
        return index < changes.Count ? changes[index] : null;
    }

    private StatusChange? Before(StatusChange place, PolicyStatus status)
    {
        var changes = _byStatus[status];
        var found = changes.IndexOf(place);
        var index = (found < 0 ? ~found : found) - 1;
        return index >= 0 ? changes[index] : null;
    }
}
