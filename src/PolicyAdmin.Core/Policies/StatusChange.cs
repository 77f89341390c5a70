namespace PolicyAdmin.Core.Policies;

/// <summary>A termination or reinstatement, and the status that it gives if it applies.</summary>
internal sealed record StatusChange(string EventId, DateOnly Date, PolicyStatus Status, int RankInDay)
{
    /// <summary>The order in which they apply.</summary>
    public static Comparer<StatusChange> Order { get; } = Comparer<StatusChange>.Create((left, right) =>
    {
        var byTime = (left.Date, left.RankInDay).CompareTo((right.Date, right.RankInDay));
        return byTime != 0 ? byTime : string.CompareOrdinal(left.EventId, right.EventId);
    });

    public static StatusChange? Of(PolicyEvent policyEvent) => policyEvent switch
    {
        Terminated { Reason: TerminationReason.Lapse } lapse => new(lapse.EventId, lapse.EffectiveDate, PolicyStatus.Lapsed, 0),
        Reinstated reinstatement => new(reinstatement.EventId, reinstatement.EffectiveDate, PolicyStatus.InForce, 1),
        Terminated { Reason: TerminationReason.Cancellation } end => new(end.EventId, end.EffectiveDate, PolicyStatus.Cancelled, 2),
        Terminated { Reason: TerminationReason.Surrender } end => new(end.EventId, end.EffectiveDate, PolicyStatus.Surrendered, 3),
        Terminated { Reason: TerminationReason.Death } end => new(end.EventId, end.EffectiveDate, PolicyStatus.Died, 4),
        _ => null,
    };

    /// <summary>No event, but the place in the order that is before every change of that day.</summary>
    public static StatusChange StartOf(DateOnly date) => new("", date, PolicyStatus.NotYetInForce, -1);

    public bool IsBefore(StatusChange other) => Order.Compare(this, other) < 0;
}
