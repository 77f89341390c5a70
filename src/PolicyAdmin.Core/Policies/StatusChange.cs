namespace PolicyAdmin.Core.Policies;

/// <summary>
/// A termination or reinstatement, and the status that it gives if it applies. See <see cref="DatedEvent.RankInDay"/>.
/// </summary>
internal sealed record StatusChange(string EventId, DateOnly Date, PolicyStatus Status, int RankInDay)
{
    /// <summary>The order in which they apply.</summary>
    public static Comparer<StatusChange> Order { get; } = Comparer<StatusChange>.Create((left, right) =>
    {
        var byTime = (left.Date, left.RankInDay).CompareTo((right.Date, right.RankInDay));
        return byTime != 0 ? byTime : string.CompareOrdinal(left.EventId, right.EventId);
    });

    /// <summary>No event, but the place in the order that is before every change of that day.</summary>
    public static StatusChange StartOf(DateOnly date) => new("", date, PolicyStatus.NotYetInForce, -1);

    public bool IsBefore(StatusChange other) => Order.Compare(this, other) < 0;
}
