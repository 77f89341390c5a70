using PolicyAdmin.Application.Analyses;
using PolicyAdmin.Core.Studies;

namespace PolicyAdmin.Application.Studies;

[UseCase(Permission.Operate)]
public sealed class StudyStarts(AnalysisStarts analyses, BookCalendar calendar)
{
    /// <summary>Starts a study of the book as it is now.</summary>
    public Task<Analysis> StartAsync(StudyRequest request, string actor, CancellationToken cancellation) =>
        analyses.StartAsync(AnalysisKind.Study, request, cutOff: null, actor, cancellation);

    /// <summary>For the answer to whoever started it.</summary>
    public Study Describe(Analysis started) => Study.Of(started, calendar);
}
