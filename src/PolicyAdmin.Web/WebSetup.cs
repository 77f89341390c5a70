using PolicyAdmin.Web.Access;
using PolicyAdmin.Web.Api;
using PolicyAdmin.Web.Api.OpenApi;
using PolicyAdmin.Web.Console;
using PolicyAdmin.Web.Monitoring;
using PolicyAdmin.Web.Pipeline;

namespace PolicyAdmin.Web;

/// <summary>The settings of the API and the console.</summary>
/// <param name="RequestsPerSecond">The limit for each key, on each instance.</param>
/// <param name="PathBase">The prefix under which a proxy shows the service; empty for none.</param>
/// <param name="Jwt">The identity provider, if tokens are let in.</param>
public sealed record WebSettings(int RequestsPerSecond, PathString PathBase, JwtSettings? Jwt);

/// <summary>The HTTP pipeline and its routes.</summary>
public static class WebSetup
{
    public static void AddWeb(this IServiceCollection services, WebSettings settings)
    {
        services.AddRouting().AddProblemDetails().AddSingleton<UnavailableLog>().AddAccess(settings.Jwt);
        services.AddOpenApiDocument();
        services.AddRequestLimits(settings.RequestsPerSecond);
        services.AddSingleton<KeptReports>().AddScoped<Visit>();
        services.ConfigureHttpJsonOptions(json => JsonOutput.Configure(json.SerializerOptions));
        services.Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true);
    }

    /// <summary>What every instance has: the pipeline, and the health routes.</summary>
    public static void UsePipeline(this WebApplication app, WebSettings settings)
    {
        app.UseFixedPathBase(settings.PathBase);
        app.UseProblems();
        app.UseStatusCodePages();
        app.Use(PolicyPath.ReadAsync);
        app.UseRouting();
        app.UseAuthentication();
        app.UseAuthorization();
        app.UseRateLimiter();
        app.Use(PolicyPath.BindAsync);
        app.MapHealth();
    }

    public static void MapApiAndConsole(this WebApplication app, WebSettings settings)
    {
        app.MapConsole();
        app.MapOpenApiDocument(settings.PathBase);
        app.MapBrowserPages(settings.PathBase);

        var v1 = app.MapGroup("/v1").NeedsRolesOfUseCases().AddEndpointFilter(Requests.RefuseUnknownQueryAsync);
        v1.MapEvents();
        v1.MapPolicies();
        v1.MapValuations();
        v1.MapStudies();
        v1.MapWhatIfs();
        v1.MapCatalog();
        v1.MapRejections();
        v1.MapReports();
    }
}
