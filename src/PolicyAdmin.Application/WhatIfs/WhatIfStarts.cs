using PolicyAdmin.Application.Analyses;
using PolicyAdmin.Core.WhatIfs;

namespace PolicyAdmin.Application.WhatIfs;

[UseCase(Permission.Operate)]
public sealed class WhatIfStarts(AnalysisStarts analyses, RunLookup runs, ICatalogStore catalogs)
{
    /// <param name="json">An object with <c>runId</c>, and <c>shocks</c>, <c>standard</c> or <c>basis</c>.</param>
    /// <param name="basisFile">On the command line, the file that stands for <c>basis</c>, and the reader of the files that it names.</param>
    /// <param name="actor">Who asks.</param>
    /// <param name="cancellation">Stops before it is started.</param>
    /// <exception cref="InputRefusedException">The request is wrong, or cannot apply to its run.</exception>
    /// <exception cref="NotFoundException">There is no such run, or it has no results.</exception>
    public async Task<Analysis> StartAsync(
        ReadOnlyMemory<byte> json, (ReadOnlyMemory<byte> Json, TableFileReader Tables)? basisFile, string actor, CancellationToken cancellation)
    {
        using var input = new JsonInput(json);
        var fields = input.Root.Object();
        var runId = fields?.Required("runId").Integer(least: 0);
        if (fields is null || runId is null)
            throw new InputRefusedException(input.Faults);

        var run = await runs.CompletedAsync(runId.Value, cancellation);
        var reader = new WhatIfReader(run, await catalogs.CurrentAsync(cancellation));
        reader.ReadBases(fields["basis"], files: null);
        if (basisFile is var (text, tables))
        {
            using var file = new JsonInput(text, isFile: true);
            reader.ReadBases(file.Root, tables);
            file.ThrowIfRefused();
        }

        var request = reader.ReadShocks(fields);
        fields.RefuseUnknown();
        input.ThrowIfRefused();
        return await analyses.StartAsync(AnalysisKind.WhatIf, request, run.CutOff, actor, cancellation);
    }
}
