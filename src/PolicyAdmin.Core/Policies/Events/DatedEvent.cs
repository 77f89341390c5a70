namespace PolicyAdmin.Core.Policies;

/// <summary>An event that counts from a day, and that can be reversed.</summary>
public abstract record DatedEvent(EventType Type, string EventId, string PolicyNumber, DateOnly EffectiveDate)
    : PolicyEvent(Type, EventId, PolicyNumber)
{
    internal abstract override StatusChange Change();

    internal override IEnumerable<EventWarning> WarningsOfNoEffect(long position, TermsStated applies, StatusIndex events)
    {
        if (events.FirstReversalOf(EventId) is { } reversal)
            return HasNoEffect("eventId", $"event {reversal.EventId} reverses it");

        // Such as a stored death, when a surrender with an earlier date arrives.
        return IdleEvent.Warnings("effectiveDate", events.IdleBecauseOf(Change(), applies.Cover));
    }
}
