using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Policies;
using PolicyAdmin.Core.Valuation;

namespace PolicyAdmin.Core.Intake;

/// <summary>Says where a stored event does nothing, as the policy stands now. An event that comes later may change that.</summary>
/// <param name="known">The events so far.</param>
/// <param name="catalog">The catalog as it stands.</param>
/// <param name="priceOf">Prices a revision again: a dry run does not keep the premiums of its earlier batches.</param>
internal sealed class Effects(KnownEvents known, ProductCatalog catalog, Func<TermsStated, Price> priceOf)
{
    public IEnumerable<EventWarning> WarningsOf(KnownEvent stored)
    {
        var number = stored.Event.PolicyNumber;
        if (known.Revision(number, 0) is not null && EventsOf(number) is { } events)
            return stored.Event.WarningsOfNoEffect(stored.Position, events);

        // The outcome `waiting` says the rest.
        return known.Issued.Resembling(number) is null
            ? []
            : IdleEvent.Warnings("policyNumber", [new IdleEvent(stored.Event.EventId, known.Issued.WhyWaiting(number))]);
    }

    /// <summary>For a row of a spreadsheet that says "in force" of a policy that has a stored exit.</summary>
    public IEnumerable<EventWarning> WarningsOfRowInForce(string number, DateOnly today)
    {
        if (EventsOf(number)?.StatusOn(today) is { } status && !status.IsInForce())
        {
            yield return EventWarning.About(
                "status", WarningKind.NoEffect, $"the row says in force, but the stored status is {status.JsonName()}, which still applies; send PolicyReinstated or PolicyEventReversed to change it");
        }
    }

    private IdleEvents? EventsOf(string number)
    {
        if (known.HighestRevision(number) is not { } applies)
            return null;

        var index = known.StatusEventsOf(number);
        var needsTerms = index.HasAlterations || (index.Count > 0 && catalog.Products[applies.Terms.ProductCode].MayPayAfterDeath);
        if (!needsTerms || known.Revision(number, 0) is null)
            return new IdleEvents(index, applies, stated: null);

        var premium = known.Revision(number, applies.Revision)?.Premium ?? priceOf(applies).Record;
        return premium is null ? null : new IdleEvents(index, applies, Holding.Of(premium, catalog));
    }
}
