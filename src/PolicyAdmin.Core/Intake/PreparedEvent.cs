using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Policies;

namespace PolicyAdmin.Core.Intake;

/// <summary>The work on an event that needs no stored state, done before the journal's lock is taken.</summary>
/// <param name="Incoming">The event as it arrived.</param>
/// <param name="Reading">What it says, with the product's defaults filled in.</param>
/// <param name="Content">Its canonical form, where it is well-formed.</param>
/// <param name="Price">The price of an issue.</param>
public sealed record PreparedEvent(IncomingEvent Incoming, EventReading Reading, string? Content, Price? Price)
{
    /// <summary>The event that release 0.1.0 made of the same input, where that may be another one.</summary>
    public PolicyEvent? FirstReading { get; private init; }

    /// <summary>The termination that came with it, in one row of a spreadsheet.</summary>
    public PreparedEvent? Exit { get; private init; }

    /// <summary>Every event that it holds, so that the stored ones that matter to it can be found.</summary>
    public IEnumerable<PolicyEvent> Events => new[] { Reading.Event, FirstReading, Exit?.Reading.Event }.OfType<PolicyEvent>();

    public static PreparedEvent Of(IncomingEvent incoming, ProductCatalog catalog, Pricer pricer)
    {
        var row = incoming.Row;
        var reading = row is { Faults.Count: > 0 } ? new EventReading(null, null, null, row.Faults) : EventReader.Read(incoming.Json);
        var policyEvent = WithDefaults(reading.Event, catalog);
        return new PreparedEvent(
            incoming,
            reading with { Event = policyEvent },
            policyEvent is null ? null : EventContent.Write(policyEvent),
            policyEvent is TermsStated { Revision: 0 } issue ? pricer.Price(issue, catalog) : null)
        {
            FirstReading = WithDefaults(AsFirstRelease(incoming, reading), catalog),
            Exit = row is { Exit.IsEmpty: false } ? Of(new IncomingEvent(row.Exit, incoming.Actor), catalog, pricer) : null,
        };
    }

    private static PolicyEvent? AsFirstRelease(IncomingEvent incoming, EventReading reading)
    {
        if (reading.OtherSpellings.Count == 0 && incoming.Row is { FirstReading.IsEmpty: false } row)
            return EventReader.ReadAsFirstRelease(row.FirstReading).Event;
        if (reading.OtherSpellings.Count > 0 || reading is { HasLaterFields: true, Event: null })
            return EventReader.ReadAsFirstRelease(incoming.Json).Event;
        return reading is { HasLaterFields: true, Event: TermsStated stated } ? stated with { Terms = stated.Terms.WithoutLaterFields() } : null;
    }

    private static PolicyEvent? WithDefaults(PolicyEvent? policyEvent, ProductCatalog catalog) => policyEvent is TermsStated stated
        ? stated with { Terms = stated.Terms.WithDefaultsOf(catalog.Products.GetValueOrDefault(stated.Terms.ProductCode)) }
        : policyEvent;
}
