using PolicyAdmin.Application.Analyses;
using PolicyAdmin.Core.Studies;

namespace PolicyAdmin.Application.Studies;

/// <summary>What the jobs of a study do.</summary>
public sealed class StudyWork(IAnalysisStore store, ICatalogStore catalogs)
    : AnalysisWork<StudyRequest, StudyPart, StudyResult>(AnalysisKind.Study)
{
    protected override async Task<StudyPart> WorkAsync(StudyRequest request, AnalysisChunk chunk, CancellationToken cancellation)
    {
        var catalog = await catalogs.AsOfAsync(chunk.Analysis.CutOff, cancellation);
        var tally = new StudyTally(request, catalog);
        await foreach (var holdings in store.HoldingsAsync(chunk, catalog, cancellation))
            holdings.ForEach(tally.Add);
        return tally.ToPart();
    }

    protected override async Task<StudyResult> FoldAsync(
        StudyRequest request, Analysis analysis, IEnumerable<StudyPart> parts, CancellationToken cancellation)
    {
        var catalog = await catalogs.AsOfAsync(analysis.CutOff, cancellation);
        var tally = new StudyTally(request, catalog);
        foreach (var part in parts)
            tally.Add(part);
        return StudyResult.Of(analysis.Id, request, tally.ToPart(), catalog);
    }
}
