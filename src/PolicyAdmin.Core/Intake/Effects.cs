using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Policies;
using PolicyAdmin.Core.Valuation;

namespace PolicyAdmin.Core.Intake;

/// <summary>Says where a stored event does nothing, as the policy stands now. An event that comes later may change that.</summary>
internal static class Effects
{
    public static IEnumerable<EventWarning> WarningsOf(KnownEvent stored, KnownEvents known, ProductCatalog catalog)
    {
        var number = stored.Event.PolicyNumber;
        if (known.Revision(number, 0) is not null && EventsOf(number, known, catalog) is { } events)
            return stored.Event.WarningsOfNoEffect(stored.Position, events);

        // The outcome `waiting` says the rest.
        return known.Issued.Resembling(number) is null
            ? []
            : IdleEvent.Warnings("policyNumber", [new IdleEvent(stored.Event.EventId, known.Issued.WhyWaiting(number))]);
    }

    /// <summary>For a row of a spreadsheet that says "in force" of a policy that has a stored exit.</summary>
    public static IEnumerable<EventWarning> WarningsOfRowInForce(string number, KnownEvents known, ProductCatalog catalog, DateOnly today)
    {
        if (EventsOf(number, known, catalog)?.StatusOn(today) is { } status && !status.IsInForce())
        {
            yield return EventWarning.About(
                "status", WarningKind.NoEffect, $"the row says in force, but the stored status is {status.JsonName()}, which still applies; send PolicyReinstated or PolicyEventReversed to change it");
        }
    }

    private static IdleEvents? EventsOf(string number, KnownEvents known, ProductCatalog catalog)
    {
        if (known.HighestRevision(number) is not { } applies)
            return null;

        var index = known.StatusEventsOf(number);
        var needsTerms = index.HasAlterations || (index.Count > 0 && catalog.Products[applies.Terms.ProductCode].MayPayAfterDeath);
        var premium = needsTerms ? known.Revision(number, applies.Revision)?.Premium : null;
        return new IdleEvents(index, applies, premium is null ? null : Holding.Of(premium, catalog));
    }
}
