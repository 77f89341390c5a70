using System.Text;
using System.Text.Json.Nodes;
using PolicyAdmin.Actuarial;
using PolicyAdmin.Application.Intake.Import;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Core.Intake;

namespace PolicyAdmin.Files.Tests.Support;

/// <summary>What a file gave when it was imported into an empty book, whose intake takes all but the product UNKNOWN.</summary>
internal sealed record Imported(ImportPlan Plan, ImportReport Report, List<IncomingEvent> Sent, List<int> Batches)
{
    private static readonly Dictionary<string, ProductFacts> Products = new()
    {
        ["TERM"] = new("IDR", 2, ProductKind.Term),
        ["END"] = new("IDR", 2, ProductKind.Endowment),
        ["NEAR"] = new("IDR", 2, ProductKind.Endowment, AgeBasis.NearestBirthday),
        ["WL"] = new("IDR", 2, ProductKind.WholeLife),
        ["LOAN"] = new("IDR", 2, ProductKind.Loan),
        ["PENSION"] = new("IDR", 2, ProductKind.Annuity),
        ["LATER"] = new("IDR", 2, ProductKind.Annuity) { DeferredYears = 10 },
        ["LAST"] = new("IDR", 2, ProductKind.WholeLife) { EndsOnLastDeath = true },
        ["DOLLAR"] = new("USD", 2, ProductKind.Endowment),
        ["Twin"] = new("IDR", 2, ProductKind.Endowment),
        ["TWIN"] = new("IDR", 2, ProductKind.Endowment),
    };

    public List<string> Json => [.. Sent.Where(sent => !sent.Json.IsEmpty).Select(sent => Encoding.UTF8.GetString(sent.Json.Span))];

    public List<JsonNode> Events => Json.ConvertAll(json => JsonNode.Parse(json)!);

    public List<JsonNode> Exits => [.. Sent.Where(sent => sent.Row is { Exit.IsEmpty: false }).Select(sent => JsonNode.Parse(sent.Row!.Exit.Span)!)];

    public IEnumerable<string> Errors => Report.Errors.Select(fault => fault.ToString());

    public IEnumerable<string> Warnings => Plan.Warnings.Concat(Report.Warnings);

    public static ImportFile Open(ImportOptions options) => new FileFormats().OpenImport(options, Products, default);

    /// <param name="options">The file.</param>
    /// <param name="refusals">Where to write what is refused.</param>
    /// <param name="warn">Intake's warnings for the event at a place in its batch.</param>
    public static async Task<Imported> FromAsync(ImportOptions options, string? refusals = null, Func<int, string[]>? warn = null)
    {
        var (sent, batches) = (new List<IncomingEvent>(), new List<int>());
        async Task<IReadOnlyList<EventOutcome>> Submit(IReadOnlyList<IncomingEvent> events, Task earlier, CancellationToken cancellation)
        {
            await earlier;
            sent.AddRange(events);
            batches.Add(events.Count);
            return [.. events.Select((incoming, index) => OutcomeOf(incoming) with { Warnings = warn?.Invoke(index) ?? [] })];
        }

        using var file = Open(options);
        return new Imported(file.Plan, await new Importer(Submit, "test") { RefusalsPath = refusals }.RunAsync(file, default), sent, batches);
    }

    /// <summary>A field of each event, or of its first insured; empty where it is left out.</summary>
    public string Values(string field) => string.Join('|', Events.Select(issue => issue[field] ?? issue["insureds"]![0]![field]));

    private static EventOutcome OutcomeOf(IncomingEvent incoming)
    {
        if (incoming.Row is { Faults: [_, ..] faults })
            return new EventOutcome(null, Outcome.Rejected, null, faults, []);
        if (incoming.Json.Span.IndexOf("UNKNOWN"u8) >= 0)
            return new EventOutcome(null, Outcome.Rejected, null, [new Fault("productCode", "is not in the catalog")], []);
        return new EventOutcome(null, Outcome.Accepted, null, [], []) { ExitOutcome = incoming.Row is { Exit.IsEmpty: false } ? Outcome.Accepted : null };
    }
}
