using PolicyAdmin.Core;
using PolicyAdmin.Host.Api.OpenApi;
using PolicyAdmin.Host.Telemetry;
using PolicyAdmin.Host.WebConsole;

namespace PolicyAdmin.Host.Api;

/// <summary>The HTTP pipeline and its routes.</summary>
internal static class ApiSetup
{
    public static void AddApi(this IServiceCollection services, Settings settings)
    {
        services.AddRouting().AddProblemDetails().AddAccess(settings.Jwt);
        services.AddOpenApiDocument();
        services.AddRequestLimits(settings.RequestsPerSecond);
        services.AddTelemetry(settings);
        services.ConfigureHttpJsonOptions(json => JsonOutput.Configure(json.SerializerOptions));
        services.Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true);
    }

    public static void UseApi(this WebApplication app, IReadOnlyCollection<Duty> duties)
    {
        var pathBase = app.Services.GetRequiredService<Book>().Settings.PathBase;
        app.UseFixedPathBase(pathBase);
        app.Use(Problems.CatchAsync);
        app.Use(ErrorPages.CatchAsync);
        app.UseStatusCodePages();
        app.Use(PolicyPath.ReadAsync);
        app.UseRouting();
        app.UseAuthentication();
        app.UseAuthorization();
        app.UseRateLimiter();
        app.Use(PolicyPath.BindAsync);

        app.MapHealth();
        app.MapMetrics();
        if (!duties.Contains(Duty.Api))
            return;

        app.MapWebConsole();
        app.MapOpenApiDocument(pathBase);
        app.MapBrowserPages(pathBase);

        var v1 = app.MapGroup("/v1").AddEndpointFilter(Requests.RefuseUnknownQueryAsync);
        v1.MapEvents();
        v1.MapPolicies();
        v1.MapValuations();
        v1.MapCatalog();
        v1.MapRejections();
        v1.MapWarnings();
    }
}
