using PolicyAdmin.Core.Valuation;

namespace PolicyAdmin.Core.Policies;

/// <summary>An event that counts from a day, and that can be reversed.</summary>
public abstract record DatedEvent(EventType Type, string EventId, string PolicyNumber, DateOnly EffectiveDate)
    : PolicyEvent(Type, EventId, PolicyNumber)
{
    /// <summary>On one day the lower applies first. Ranks are not stored, and leave room for new kinds.</summary>
    internal abstract int RankInDay { get; }

    /// <summary>The status that it gives a level policy, if that is all it does; see <see cref="StatusIndex"/>.</summary>
    internal abstract StatusChange? Change();

    /// <param name="before">The policy on this event's date, which is within its term. Its status is not final.</param>
    /// <param name="stated">Its terms before any change in mid-term.</param>
    internal abstract Effect ApplyTo(PolicyState before, Holding stated);

    internal override IEnumerable<EventWarning> WarningsOfNoEffect(long position, IdleEvents events)
    {
        if (events.FirstReversalOf(EventId) is { } reversal)
            return HasNoEffect("eventId", $"event {reversal.EventId} reverses it");

        // Such as a stored death, when a surrender with an earlier date arrives.
        return IdleEvent.Warnings("effectiveDate", events.BecauseOf(this));
    }
}
