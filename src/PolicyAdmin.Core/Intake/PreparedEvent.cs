using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Policies;

namespace PolicyAdmin.Core.Intake;

/// <summary>The work on an event that needs no stored state, done before the journal's lock is taken.</summary>
/// <param name="Incoming">The event as it arrived.</param>
/// <param name="Reading">What it says, with the product's currency filled in.</param>
/// <param name="Content">Its canonical form, where it is well-formed.</param>
/// <param name="Price">The price of an issue.</param>
public sealed record PreparedEvent(IncomingEvent Incoming, EventReading Reading, string? Content, Price? Price)
{
    public static PreparedEvent Of(IncomingEvent incoming, ProductCatalog catalog, Pricer pricer)
    {
        var reading = EventReader.Read(incoming.Json);
        if (reading.Event is TermsStated { Terms.Currency: null } stated && catalog.Products.TryGetValue(stated.Terms.ProductCode, out var product))
            reading = reading with { Event = stated with { Terms = stated.Terms with { Currency = product.Currency } } };

        return new PreparedEvent(
            incoming,
            reading,
            reading.Event is null ? null : EventContent.Write(reading.Event),
            reading.Event is TermsStated { Revision: 0 } issue ? pricer.Price(issue, catalog) : null);
    }
}
