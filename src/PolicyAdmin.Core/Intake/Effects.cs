using PolicyAdmin.Core.Policies;

namespace PolicyAdmin.Core.Intake;

/// <summary>Says where a stored event does nothing, as the policy stands now. An event that comes later may change that.</summary>
internal static class Effects
{
    public static IEnumerable<EventWarning> WarningsOf(KnownEvent stored, KnownEvents known)
    {
        var policyEvent = stored.Event;
        var number = policyEvent.PolicyNumber;
        if (known.Revision(number, 0) is null || known.HighestRevision(number) is not { } applies)
        {
            // The outcome `waiting` says the rest.
            return known.Issued.Resembling(number) is null ? [] : Own("policyNumber", known.Issued.WhyWaiting(number));
        }

        var events = known.StatusEventsOf(number);
        var cover = CoverOf(applies);
        return policyEvent switch
        {
            TermsStated { Revision: > 0 } correction when correction.Revision < applies.Revision =>
                Own("revision", $"revision {applies.Revision} is higher, and applies"),
            TermsStated stated when stated.Revision < applies.Revision => [],

            // The events that came before these terms could not be judged by them in their own outcomes.
            TermsStated => NoEffect("issueDate", events.IdleBefore(stored.Position, cover)),
            Reversed reversal when !events.IsStray(reversal) && events.FirstReversalOf(reversal.Reverses) is { } first && first.EventId != reversal.EventId =>
                Own("reverses", $"event {first.EventId} has reversed {reversal.Reverses} already"),
            Reversed reversal => NoEffect("reverses", events.IdleBecauseOf(reversal, cover)),
            _ when events.FirstReversalOf(policyEvent.EventId) is { } reversal => Own("eventId", $"event {reversal.EventId} reverses it"),

            // Such as a stored death, when a surrender with an earlier date arrives.
            _ => StatusChange.Of(policyEvent) is { } change ? NoEffect("effectiveDate", events.IdleBecauseOf(change, cover)) : [],
        };

        IEnumerable<EventWarning> Own(string field, string reason) => NoEffect(field, [new IdleEvent(policyEvent.EventId, reason)]);
    }

    /// <summary>For a row of a spreadsheet that says "in force" of a policy that has a stored exit.</summary>
    public static IEnumerable<EventWarning> WarningsOfRowInForce(string number, KnownEvents known, DateOnly today)
    {
        if (known.HighestRevision(number) is not { } applies)
            yield break;

        var status = known.StatusEventsOf(number).StatusOn(today, CoverOf(applies));
        if (status != PolicyStatus.InForce)
        {
            yield return EventWarning.About(
                "status", WarningKind.NoEffect, $"the row says in force, but the stored status is {status.JsonName()}, which still applies; send PolicyReinstated or PolicyEventReversed to change it");
        }
    }

    private static CoverPeriod CoverOf(TermsStated applies) => new(applies.Terms.IssueDate, applies.Terms.TermYears, StatusRules.Current);

    private static IEnumerable<EventWarning> NoEffect(string field, IEnumerable<IdleEvent> events) =>
        events.Select(idle => new EventWarning(WarningKind.NoEffect, field, idle.ToString()));
}
