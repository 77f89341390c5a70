using PolicyAdmin.Application.Analyses;

namespace PolicyAdmin.Application.Studies;

[UseCase(Permission.Read)]
public sealed class StudyLookup(IAnalysisStore analyses, BookCalendar calendar)
{
    /// <exception cref="NotFoundException">There is no such study.</exception>
    public async Task<Study> GetAsync(long id, CancellationToken cancellation) =>
        await analyses.FindAsync(id, cancellation) is { Kind: AnalysisKind.Study } analysis
            ? Study.Of(analysis, calendar)
            : throw new NotFoundException($"There is no study {id}.");
}
