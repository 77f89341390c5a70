using Hangfire;
using Hangfire.Dashboard;
using Microsoft.AspNetCore.Authorization;
using PolicyAdmin.Web.Access;
using PolicyAdmin.Web.Pipeline;
using Scalar.AspNetCore;

namespace PolicyAdmin.Web.Console;

/// <summary>The two libraries' pages: Hangfire's dashboard and the API browser. Beside a key, they take the console's cookie.</summary>
internal static class BrowserRoutes
{
    public static void MapBrowserPages(this WebApplication app, PathString pathBase)
    {
        var pages = app.MapGroup("").WithMetadata(new AccessSetup.TakesCookie()).ExcludeFromDescription();

        var dashboard = RefuseForgery(Dashboard(app, pathBase));
        pages.MapGet($"{Links.Jobs}/{{**path}}", dashboard).Needs(Permission.Read);
        pages.MapPost($"{Links.Jobs}/stats", dashboard).Needs(Permission.Read);
        pages.MapPost($"{Links.Jobs}/{{**path}}", dashboard).Needs(Permission.Operate);

        var browser = pages.MapGroup("").AddEndpointFilter((context, next) =>
        {
            // Whatever a later version of the page may want from other sites, the browser will not fetch it.
            context.HttpContext.Response.Headers.ContentSecurityPolicy = "default-src 'self' 'unsafe-inline' data: blob:; frame-ancestors 'none'";
            return next(context);
        });
        browser.MapScalarApiReference("/console/api", scalar => scalar
                .WithTitle("PolicyAdmin API")
                .DisableDefaultFonts().DisableTelemetry().DisableAgent().DisableMcp().HideDeveloperTools().HideClientButton())
            .Needs(Permission.Quote);

        // Scalar opens its scripts to everyone.
        ((IEndpointConventionBuilder)browser).Finally(endpoint =>
            endpoint.Metadata.OfType<IAllowAnonymous>().ToList().ForEach(open => endpoint.Metadata.Remove(open)));
    }

    /// <summary>
    /// A browser sends its cookie unasked.
    /// But another site's page cannot make it add a header, as the dashboard's own script does.
    /// </summary>
    private static RequestDelegate RefuseForgery(RequestDelegate next) => context =>
    {
        var headers = context.Request.Headers;
        var hasAddedHeader = headers.Authorization.Count > 0 || headers.XRequestedWith.Count > 0;
        if (HttpMethods.IsGet(context.Request.Method) || hasAddedHeader)
            return next(context);
        return Problems.WriteAsync(context, StatusCodes.Status403Forbidden, "The command did not come from the dashboard's own page.");
    };

    private static RequestDelegate Dashboard(IEndpointRouteBuilder routes, PathString pathBase)
    {
        var options = new DashboardOptions
        {
            AppPath = $"{pathBase}/",
            Authorization = [],
            DisplayStorageConnectionString = false,
            IgnoreAntiforgeryToken = true,
            IsReadOnlyFunc = page => !page.GetHttpContext().User.May(Permission.Operate),
        };
        var services = routes.ServiceProvider;
        var pipeline = routes.CreateApplicationBuilder()
            .UsePathBase(Links.Jobs)
            .UseMiddleware<AspNetCoreDashboardMiddleware>(
                services.GetRequiredService<JobStorage>(), options, services.GetRequiredService<Hangfire.Dashboard.RouteCollection>());
        pipeline.Run(context => Problems.WriteAsync(context, StatusCodes.Status404NotFound, "The dashboard has no such page."));
        return pipeline.Build();
    }
}
