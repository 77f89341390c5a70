using System.Security.Claims;
using Microsoft.AspNetCore.Http.HttpResults;
using PolicyAdmin.Web.Access;
using PolicyAdmin.Web.Api.OpenApi;

namespace PolicyAdmin.Web.Api;

/// <summary>A run's lists are reports: see <see cref="ReportRoutes"/>.</summary>
internal static class ValuationRoutes
{
    public static void MapValuations(this RouteGroupBuilder v1)
    {
        v1.MapPost("/valuations", StartAsync).WithName("startRun").WithTags("Valuations").WithSummary("Start a run for a date")
            .Takes(Schema.Fields(Schema.Required("date", Schema.Date(), "The day at whose end the policies are valued.")));
        v1.MapGet("/valuations/{id:long}", GetAsync).WithName("getRun").WithTags("Valuations").WithSummary("A run");
        v1.MapGet("/valuations/{id:long}/reserves/{number}", ExplainAsync).WithName("explainReserve")
            .WithTags("Valuations").WithSummary("One policy's reserve, and how it came about");
    }

    private static async Task<Accepted<Run>> StartAsync(HttpRequest request, ClaimsPrincipal user, RunStarts starts, CancellationToken cancellation)
    {
        using var input = new JsonInput(await request.BodyAsync(most: 4096));
        var fields = input.Root.Object();
        var date = fields?.Required("date").Date();
        fields?.RefuseUnknown();
        input.ThrowIfRefused();

        var run = await starts.StartAsync(date.GetValueOrDefault(), user.Actor(), cancellation);
        return TypedResults.Accepted($"{request.PathBase}/v1/valuations/{run.Id}", run);
    }

    private static Task<Run> GetAsync(long id, RunLookup runs, CancellationToken cancellation) => runs.GetAsync(id, cancellation);

    private static async Task<ExplainedReserve> ExplainAsync(
        long id, string number, RunLookup runs, Explanations explanations, CancellationToken cancellation) =>
        await explanations.ExplainAsync(await runs.CompletedAsync(id, cancellation), number, cancellation);
}
