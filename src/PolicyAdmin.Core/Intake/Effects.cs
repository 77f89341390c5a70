using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Policies;

namespace PolicyAdmin.Core.Intake;

/// <summary>Says where a stored event does nothing, as the policy stands now. An event that comes later may change that.</summary>
internal static class Effects
{
    public static IEnumerable<EventWarning> WarningsOf(PolicyEvent policyEvent, KnownEvents known, ProductCatalog catalog)
    {
        var number = policyEvent.PolicyNumber;
        if (known.Revision(number, 0) is null)
        {
            // The outcome `waiting` says the rest.
            return known.Issued.Resembling(number) is null ? [] : [NoEffect("policyNumber", new IdleEvent(policyEvent.EventId, known.Issued.WhyWaiting(number)))];
        }

        if (known.OfPolicy(number).Count == 1 || known.HighestRevision(number) is not { } applies)
            return [];

        List<PolicyEvent> events = [.. known.OfPolicy(number).Select(one => one.Event).Where(one => one is not TermsStated)];
        var idle = IdleAmong(events);
        var own = idle.Where(one => one.EventId == policyEvent.EventId).ToList();
        var earlierIds = known.OfPolicy(number).Select(one => one.Event.EventId).TakeWhile(id => id != policyEvent.EventId);
        return policyEvent switch
        {
            TermsStated { Revision: > 0 } correction when correction.Revision < applies.Revision =>
                [NoEffect("revision", new IdleEvent(correction.EventId, $"revision {applies.Revision} is higher, and applies"))],
            TermsStated stated when stated.Revision < applies.Revision => [],

            // The events that came before these terms could not be judged by them in their own outcomes.
            TermsStated => idle.IntersectBy(earlierIds, one => one.EventId).Select(one => NoEffect("issueDate", one)),
            Reversed reversal when own.Count == 0 && events.OfType<Reversed>().First(one => one.Reverses == reversal.Reverses) is var first && first.EventId != reversal.EventId =>
                [NoEffect("reverses", new IdleEvent(reversal.EventId, $"event {first.EventId} has reversed {reversal.Reverses} already"))],
            Reversed => OwnAndMadeIdle().Select(one => NoEffect("reverses", one)),
            _ when events.ReversalOf(policyEvent) is { } reversal => [NoEffect("eventId", new IdleEvent(policyEvent.EventId, $"event {reversal.EventId} reverses it"))],
            _ => OwnAndMadeIdle().Select(one => NoEffect("effectiveDate", one)),
        };

        IReadOnlyList<IdleEvent> IdleAmong(List<PolicyEvent> some) => LifecycleOf(applies, some, catalog).Idle;

        // Such as a stored death, when a surrender with an earlier date arrives.
        IEnumerable<IdleEvent> OwnAndMadeIdle() =>
            idle.Count == own.Count ? own : idle.ExceptBy(IdleAmong(events.FindAll(one => one.EventId != policyEvent.EventId)).Select(one => one.EventId), one => one.EventId);
    }

    /// <summary>For a row of a spreadsheet that says "in force" of a policy that has a stored exit.</summary>
    public static IEnumerable<EventWarning> WarningsOfRowInForce(string number, KnownEvents known, ProductCatalog catalog, DateOnly today)
    {
        if (known.OfPolicy(number).Count == 1 || known.HighestRevision(number) is not { } applies)
            yield break;

        var status = LifecycleOf(applies, [.. known.OfPolicy(number).Select(one => one.Event)], catalog).StatusOn(today);
        if (status is PolicyStatus.Lapsed or PolicyStatus.Cancelled or PolicyStatus.Surrendered or PolicyStatus.Died)
        {
            yield return EventWarning.About(
                "status", WarningKind.NoEffect, $"the row says in force, but the stored status is {status.JsonName()}, which still applies; send PolicyReinstated or PolicyEventReversed to change it");
        }
    }

    private static Lifecycle LifecycleOf(TermsStated applies, List<PolicyEvent> events, ProductCatalog catalog) =>
        new(applies.Terms.IssueDate, applies.Terms.TermYears, catalog.Products[applies.Terms.ProductCode].Benefit, events, StatusRules.Current);

    private static EventWarning NoEffect(string field, IdleEvent idle) => new(WarningKind.NoEffect, field, idle.ToString());
}
