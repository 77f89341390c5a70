using System.ComponentModel;
using System.Security.Claims;
using Microsoft.AspNetCore.Http.HttpResults;
using PolicyAdmin.Application.WhatIfs;
using PolicyAdmin.Web.Access;
using PolicyAdmin.Web.Api.OpenApi;

namespace PolicyAdmin.Web.Api;

internal static class WhatIfRoutes
{
    /// <summary>As for a catalog, since it may hold bases.</summary>
    private const int LargestRequest = 2 * 1024 * 1024;

    public static void MapWhatIfs(this RouteGroupBuilder v1)
    {
        v1.MapPost("/what-ifs", StartAsync).WithName("startWhatIf").WithTags("Valuations").WithSummary("Value a run's policies on other assumptions")
            .Takes(InputSchemas.WhatIf());
        v1.MapGet("/what-ifs/{id:long}", GetAsync).WithName("getWhatIf").WithTags("Valuations").WithSummary("A what-if, and its totals");
    }

    private static async Task<Accepted<WhatIf>> StartAsync(
        HttpRequest request, ClaimsPrincipal user, WhatIfStarts starts, WhatIfLookup whatIfs, CancellationToken cancellation)
    {
        var started = await starts.StartAsync(await request.BodyAsync(LargestRequest), basisFile: null, user.Actor(), cancellation);
        return TypedResults.Accepted($"{request.PathBase}/v1/what-ifs/{started.Id}", await whatIfs.GetAsync(started.Id, CancellationToken.None));
    }

    private static Task<WhatIf> GetAsync([Description("A what-if's id.")] long id, WhatIfLookup whatIfs, CancellationToken cancellation) =>
        whatIfs.GetAsync(id, cancellation);
}
