using PolicyAdmin.Application.Analyses;
using PolicyAdmin.Core.WhatIfs;

namespace PolicyAdmin.Application.WhatIfs;

/// <summary>What the jobs of a what-if do. They read the policies as the run stored them.</summary>
public sealed class WhatIfWork(RunLookup runs, IReserveReader reserves, ICatalogStore catalogs)
    : AnalysisWork<WhatIfRequest, WhatIfResult, WhatIfResult>(AnalysisKind.WhatIf)
{
    private const int PoliciesAtOnce = 25_000;

    protected override async Task<WhatIfResult> WorkAsync(WhatIfRequest request, AnalysisChunk chunk, CancellationToken cancellation)
    {
        var run = await runs.CompletedAsync(request.RunId, cancellation);
        var tally = new WhatIfTally(request, run, await catalogs.AsOfAsync(run.CutOff, cancellation));
        var policies = reserves.PoliciesAsync(run, chunk.First, cancellation)
            .TakeWhile(policy => chunk.Next is null || PolicyNumbers.Compare(policy.PolicyNumber, chunk.Next) < 0);
        await foreach (var batch in policies.Chunk(PoliciesAtOnce))
        {
            cancellation.ThrowIfCancellationRequested();
            tally.Add(batch);
        }

        return tally.Result();
    }

    protected override Task<WhatIfResult> FoldAsync(
        WhatIfRequest request, Analysis analysis, IEnumerable<WhatIfResult> parts, CancellationToken cancellation) =>
        Task.FromResult(WhatIfResult.Sum(request, [.. parts]));
}
