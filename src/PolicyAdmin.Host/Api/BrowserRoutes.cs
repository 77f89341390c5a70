using Hangfire;
using Hangfire.Dashboard;
using Scalar.AspNetCore;

namespace PolicyAdmin.Host.Api;

/// <summary>The two libraries' pages: Hangfire's dashboard and the API browser. Beside a key, they take the console's cookie.</summary>
internal static class BrowserRoutes
{
    private const string Jobs = "/jobs";

    public static void MapBrowserPages(this WebApplication app)
    {
        var pages = app.MapGroup("").WithMetadata(new Access.TakesCookie()).ExcludeFromDescription();

        // A browser sends its cookie unasked, so those commands need an anti-forgery token. A key is never sent unasked.
        var (forCookies, forKeys) = (Dashboard(app, needsToken: true), Dashboard(app, needsToken: false));
        RequestDelegate dashboard = context => (context.Request.Headers.Authorization.Count == 0 ? forCookies : forKeys)(context);
        pages.MapGet($"{Jobs}/{{**path}}", dashboard).RequireAuthorization(Access.Read);
        pages.MapPost($"{Jobs}/stats", dashboard).RequireAuthorization(Access.Read);
        pages.MapPost($"{Jobs}/{{**path}}", dashboard).RequireAuthorization(Access.Operate);

        var browser = pages.MapGroup("").AddEndpointFilter((context, next) =>
        {
            // Whatever a later version of the page may want from other sites, the browser will not fetch it.
            context.HttpContext.Response.Headers.ContentSecurityPolicy = "default-src 'self' 'unsafe-inline' data: blob:; frame-ancestors 'none'";
            return next(context);
        });
        browser.MapScalarApiReference("/console/api", scalar => scalar
                .WithTitle("PolicyAdmin API").DisableDefaultFonts().DisableTelemetry().DisableAgent().DisableMcp().HideDeveloperTools().HideClientButton())
            .RequireAuthorization(Access.Quote);
    }

    private static RequestDelegate Dashboard(IEndpointRouteBuilder routes, bool needsToken)
    {
        var options = new DashboardOptions
        {
            AppPath = "/",
            Authorization = [],
            DisplayStorageConnectionString = false,
            IgnoreAntiforgeryToken = !needsToken,
            IsReadOnlyFunc = page => !Access.Allows(Access.Operate, page.GetHttpContext().User),
        };
        var services = routes.ServiceProvider;
        return routes.CreateApplicationBuilder()
            .UsePathBase(Jobs)
            .UseMiddleware<AspNetCoreDashboardMiddleware>(services.GetRequiredService<JobStorage>(), options, services.GetRequiredService<Hangfire.Dashboard.RouteCollection>())
            .Build();
    }
}
