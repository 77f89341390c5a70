using System.Text;
using System.Text.Json.Nodes;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Core.Intake;
using PolicyAdmin.Files.Policies;

namespace PolicyAdmin.Files.Tests.Support;

/// <summary>What a file gave when it was imported into an intake that takes all but the product UNKNOWN.</summary>
internal sealed record Imported(ImportPlan Plan, ImportReport Report, List<string> Json, List<int> Batches)
{
    public List<JsonNode> Events => Json.ConvertAll(json => JsonNode.Parse(json)!);

    public IEnumerable<string> Errors => Report.Errors.Select(fault => fault.ToString());

    public static ImportFile Open(ImportOptions options) => ImportFile.Open(options, code => code switch
    {
        "TERM" => new ProductFacts("IDR", 2, IsWholeLife: false),
        "WL" => new ProductFacts("IDR", 2, IsWholeLife: true),
        "DOLLAR" => new ProductFacts("USD", 2, IsWholeLife: false),
        _ => null,
    });

    public static async Task<Imported> FromAsync(ImportOptions options, string? refusals = null)
    {
        var (sent, batches) = (new List<string>(), new List<int>());
        async Task<IReadOnlyList<EventOutcome>> Submit(IReadOnlyList<IncomingEvent> events, Task earlier, CancellationToken cancellation)
        {
            await earlier;
            var texts = events.Select(incoming => Encoding.UTF8.GetString(incoming.Json.Span)).ToList();
            sent.AddRange(texts);
            batches.Add(texts.Count);
            return texts.ConvertAll(text => text.Contains("UNKNOWN", StringComparison.Ordinal)
                ? new EventOutcome(null, Outcome.Rejected, null, [new Fault("productCode", "is not in the catalog")], [])
                : new EventOutcome(null, Outcome.Accepted, null, [], []));
        }

        using var file = Open(options);
        return new Imported(file.Plan, await new Importer(Submit, "test") { RefusalsPath = refusals }.RunAsync(file, default), sent, batches);
    }

    /// <summary>A field of each event, or of its first insured; empty where it is left out.</summary>
    public string Values(string field) => string.Join('|', Events.Select(issue => issue[field] ?? issue["insureds"]![0]![field]));
}
