using PolicyAdmin.Application.Analyses;
using PolicyAdmin.Core.Studies;

namespace PolicyAdmin.Application.Studies;

/// <summary>An experience study as users see it. It has figures only once it is completed.</summary>
public sealed record Study(
    long Id, AnalysisStatus Status, AnalysisProgress Progress, string? Failure,
    StudyKind Kind, DateOnly From, DateOnly To, IReadOnlyList<StudyGrouping> By, AnniversaryRule OnAnniversary,
    long CutOff, string Actor, DateTimeOffset StartedAt, DateTimeOffset? EndedAt,
    StudyRow? Total, IReadOnlyList<StudyRow>? Rows, IReadOnlyList<string> Warnings,
    StudyCatalog? Catalog, IReadOnlyList<string>? CatalogWarnings)
{
    internal static Study Of(Analysis analysis, BookCalendar calendar)
    {
        var request = JsonOutput.Read<StudyRequest>(analysis.Request);
        var result = analysis.Result is null ? null : JsonOutput.Read<StudyResult>(analysis.Result);
        return new Study(
            analysis.Id, analysis.Status, analysis.Progress, analysis.Failure,
            request.Kind, request.From, request.To, request.By, request.OnAnniversary,
            analysis.CutOff, analysis.Actor, analysis.StartedAt, analysis.EndedAt,
            result?.Total, result?.Rows, [.. request.WarningsOn(calendar.DateAt(analysis.StartedAt)), .. result?.Warnings ?? []],
            result?.Next.Catalog, result?.Next.Warnings);
    }
}
