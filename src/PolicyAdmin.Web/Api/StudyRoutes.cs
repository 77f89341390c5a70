using System.ComponentModel;
using System.Security.Claims;
using Microsoft.AspNetCore.Http.HttpResults;
using PolicyAdmin.Application.Studies;
using PolicyAdmin.Core.Studies;
using PolicyAdmin.Web.Access;
using PolicyAdmin.Web.Api.OpenApi;

namespace PolicyAdmin.Web.Api;

internal static class StudyRoutes
{
    public static void MapStudies(this RouteGroupBuilder v1)
    {
        v1.MapPost("/studies", StartAsync).WithName("startStudy").WithTags("Studies").WithSummary("Start a study of deaths or lapses")
            .Takes(Schema.Fields(
                Schema.Required("kind", Schema.Choice<StudyKind>(), "Lapses are those that were not reinstated, and surrenders."),
                Schema.Required("from", Schema.Date(), "The period's first day. The study takes the policy years that begin in the period."),
                Schema.Required("to", Schema.Date(), "The period's last day."),
                Schema.Optional("by", Schema.ListOf(Schema.Choice<StudyGrouping>()), "What to group and sort the rows by. The age is attained."),
                Schema.Optional(
                    "onAnniversary",
                    Schema.Choice<AnniversaryRule>(byDefault: AnniversaryRule.DayBefore),
                    "Where a lapse or a surrender falls when it is dated on an anniversary.")));
        v1.MapGet("/studies/{id:long}", GetAsync).WithName("getStudy").WithTags("Studies").WithSummary("A study, and what it found");
    }

    private static async Task<Accepted<Study>> StartAsync(
        HttpRequest request, ClaimsPrincipal user, StudyStarts starts, CancellationToken cancellation)
    {
        var started = await starts.StartAsync(StudyRequest.Read(await request.BodyAsync(most: 4096)), user.Actor(), cancellation);
        return TypedResults.Accepted($"{request.PathBase}/v1/studies/{started.Id}", starts.Describe(started));
    }

    private static Task<Study> GetAsync([Description("A study's id.")] long id, StudyLookup studies, CancellationToken cancellation) =>
        studies.GetAsync(id, cancellation);
}
