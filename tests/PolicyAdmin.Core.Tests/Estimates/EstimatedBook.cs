using System.Text;
using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Estimates;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Core.Policies;
using PolicyAdmin.Core.Valuation;
using PolicyAdmin.Core.WhatIfs;

namespace PolicyAdmin.Core.Tests.Estimates;

/// <summary>A run and its what-ifs, with no database.</summary>
internal sealed record EstimatedBook(ProductCatalog Catalog, Run Run, List<ValuedPolicy> Policies, IReadOnlyList<RunNote> Notes, BookFlows Flows)
{
    public static async Task<EstimatedBook> ValueAsync(ProductCatalog catalog, string date, IEnumerable<Holding> holdings)
    {
        var day = Dates.Parse(date)!.Value;
        var valuer = new Valuer(catalog, day, new ComputedSchedules(), StatusRules.Current, today: day);
        var policies = await valuer.ValueAsync([.. holdings], default);
        var tally = valuer.Tally();
        var run = new Run
        {
            Id = 1,
            Date = day,
            Status = RunStatus.Completed,
            Totals = tally.Totals,
            ResultHash = null,
            CutOff = long.MaxValue,
            EngineVersion = Run.CurrentEngineVersion,
            Trigger = RunTrigger.Requested,
            Control = tally.Control,
            Warnings = tally.Warnings,
            Failure = null,
            Actor = "test",
            StartedAt = default,
            EndedAt = null,
            Chunks = 1,
            ChunksDone = 1,
        };
        return new EstimatedBook(catalog, run, policies, valuer.Notes, valuer.Flows);
    }

    /// <summary>Quotes in the JSON are single here.</summary>
    public WhatIfRequest Request(string json)
    {
        using var input = new JsonInput(Encoding.UTF8.GetBytes(json.Replace('\'', '"')));
        var fields = input.Root.Object()!;
        var reader = new WhatIfReader(Run, Catalog);
        reader.ReadBases(fields["basis"], files: null);
        var request = reader.ReadShocks(fields);
        input.ThrowIfRefused();

        // As its jobs get it.
        return JsonOutput.Read<WhatIfRequest>(JsonOutput.Write(request));
    }

    public WhatIfResult WhatIf(WhatIfRequest request, IEnumerable<ValuedPolicy>? policies = null)
    {
        var tally = new WhatIfTally(request, Run, Catalog);
        tally.Add(policies ?? Policies);
        return WhatIfResult.Sum(request, [tally.Result()]);
    }
}
