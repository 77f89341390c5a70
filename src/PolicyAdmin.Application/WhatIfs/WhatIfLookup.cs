using PolicyAdmin.Application.Analyses;
using PolicyAdmin.Core.WhatIfs;

namespace PolicyAdmin.Application.WhatIfs;

[UseCase(Permission.Read)]
public sealed class WhatIfLookup(IAnalysisStore analyses, RunLookup runs)
{
    /// <exception cref="NotFoundException">There is no such what-if.</exception>
    public async Task<WhatIf> GetAsync(long id, CancellationToken cancellation)
    {
        if (await analyses.FindAsync(id, cancellation) is not { Kind: AnalysisKind.WhatIf } analysis)
            throw new NotFoundException($"There is no what-if {id}.");

        var request = JsonOutput.Read<WhatIfRequest>(analysis.Request);
        var result = analysis.Result is null ? null : JsonOutput.Read<WhatIfResult>(analysis.Result);
        var run = await runs.GetAsync(request.RunId, cancellation);
        return new WhatIf(
            analysis.Id, analysis.Status, analysis.Progress, analysis.Failure,
            run.Id, run.Date, [.. request.Scenarios.Select(WhatIfRequest.NameOf)],
            [.. request.Bases.Select(other => new BasisOfWhatIf(other.Basis.Code, other.Basis.Hash, other.Replaces))],
            analysis.Actor, analysis.StartedAt, analysis.EndedAt,
            result?.Totals(request), result?.Products, result?.Exceptions,
            [.. runs.HeadingOf(run).Warnings, .. request.Warnings, .. result?.AllWarnings() ?? []]);
    }
}
