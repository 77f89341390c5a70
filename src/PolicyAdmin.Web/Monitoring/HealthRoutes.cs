namespace PolicyAdmin.Web.Monitoring;

internal static class HealthRoutes
{
    public static void MapHealth(this WebApplication app)
    {
        var routes = app.MapGroup("/health").AllowAnonymous().WithTags("Health");
        routes.MapGet("/live", () => new Health("live")).WithName("getLiveness").WithSummary("Whether the process runs");
        routes.MapGet("/ready", async (CheckHealth check, HttpContext context) =>
        {
            var health = await check();
            if (health.Status != Health.NotReady)
                return TypedResults.Json(health);

            context.Response.Headers.RetryAfter = "5";
            return TypedResults.Json(health, statusCode: StatusCodes.Status503ServiceUnavailable);
        }).WithName("getReadiness").WithSummary("Whether the instance can do its work")
            .Produces<Health>().Produces<Health>(StatusCodes.Status503ServiceUnavailable);
    }
}
