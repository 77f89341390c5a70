using Hangfire;
using PolicyAdmin.Core;
using PolicyAdmin.Host.WebConsole;

namespace PolicyAdmin.Host.Api;

/// <summary>The HTTP pipeline and its routes.</summary>
internal static class ApiSetup
{
    public static void AddApi(this IServiceCollection services)
    {
        services.AddRouting().AddProblemDetails().AddOpenApi().AddAccess();
        services.ConfigureHttpJsonOptions(json => JsonOutput.Configure(json.SerializerOptions));
        services.Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true);
    }

    public static void UseApi(this WebApplication app, Task databaseReady, IReadOnlyCollection<Duty> duties)
    {
        app.Use(Problems.CatchAsync);
        app.Use(ErrorPages.CatchAsync);
        app.UseStatusCodePages();
        app.UseRouting();
        app.Use(Requests.DecodePolicyNumberAsync);
        app.UseAuthentication();
        app.UseAuthorization();

        app.MapHealth(databaseReady, duties);
        if (!duties.Contains(Duty.Api))
            return;

        app.MapWebConsole();
        app.MapOpenApi().AllowAnonymous();
        app.MapHangfireDashboardWithAuthorizationPolicy(Access.Read, "/jobs", new DashboardOptions
        {
            AppPath = null,
            DisplayStorageConnectionString = false,
            IsReadOnlyFunc = dashboard => !Access.Allows(Access.Operate, Hangfire.Dashboard.AspNetCoreDashboardContextExtensions.GetHttpContext(dashboard).User),
        });

        var v1 = app.MapGroup("/v1").AddEndpointFilter(Requests.RefuseUnknownQueryAsync);
        v1.MapEvents();
        v1.MapPolicies();
        v1.MapValuations();
        v1.MapCatalog();
        v1.MapRejections();
    }
}
