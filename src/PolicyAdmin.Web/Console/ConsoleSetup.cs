using System.Reflection;
using System.Security.Claims;
using System.Security.Cryptography;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Mvc;
using PolicyAdmin.Web.Access;
using PolicyAdmin.Web.Console.Pages;
using PolicyAdmin.Web.Pipeline;

namespace PolicyAdmin.Web.Console;

/// <summary>The console's routes. A page or a form needs the roles of the use cases that it takes.</summary>
internal static class ConsoleSetup
{
    private const int LargestForm = 16 * 1024;
    private const string StylesheetPath = "/console/console.css";

    private static readonly byte[] Stylesheet = ReadStylesheet();

    /// <summary>It changes with the content, so browsers may keep the file for good.</summary>
    public static string StylesheetLink { get; } = $"{StylesheetPath}?v={Convert.ToHexStringLower(SHA256.HashData(Stylesheet))[..12]}";

    public static void MapConsole(this WebApplication app)
    {
        var console = app.MapGroup("").ExcludeFromDescription().WithMetadata(new RequestSizeLimitAttribute(LargestForm));
        var open = console.MapGroup("").AllowAnonymous();
        open.MapGet("/", () => Links.Redirect(Links.Overview));
        open.MapGet(Links.SignIn, (HttpRequest request) => SignIn.Page(request.HttpContext, request.Query["next"].ToString()));
        open.MapPost(Links.SignIn, SignIn.SubmitAsync);
        open.MapGet(StylesheetPath, (HttpResponse response) =>
        {
            response.Headers.CacheControl = "public, max-age=31536000, immutable";
            return TypedResults.Bytes(Stylesheet, "text/css; charset=utf-8");
        });

        var signedIn = console.MapGroup("")
            .RequireAuthorization(new AuthorizationPolicyBuilder(ConsoleAuthentication.Name).RequireAuthenticatedUser().Build())
            .NeedsRolesOfUseCases()
            .AddEndpointFilter(RefuseForgedFormAsync);
        signedIn.MapPages();
        signedIn.MapReportPages();
        signedIn.MapForms();
    }

    private static void MapPages(this RouteGroupBuilder console)
    {
        console.MapGet(Links.Overview, IResult (ClaimsPrincipal user) =>
            user.May<Overview>() ? Html.Of<OverviewPage>() : Links.Redirect(Links.Quote));
        console.MapPage<PoliciesPage>(Links.Policies);
        console.MapPage<PolicyPage>("/console/policy");
        console.MapPage<RunsPage>(Links.Runs);
        console.MapRunPage<RunPage>("").WithMetadata(new RequestLimits.ReadsWholeRun());
        console.MapRunPage<ExplanationPage>("/reserve");
        console.MapPage<RejectionsPage>(Links.Rejections);
        console.MapPage<CatalogPage>(Links.Catalog);
        console.MapPage<BasisPage>("/console/basis");
        console.MapPage<QuotePage>(Links.Quote);
        console.MapGet("/console/{*rest}", () => Html.Notice(StatusCodes.Status404NotFound, "Not found", "The console has no such page."));
    }

    private static void MapForms(this RouteGroupBuilder console)
    {
        console.MapPost(Links.SignOut, SignIn.Leave);
        console.MapPost(Links.Policies, Actions.FindPolicyAsync);
        console.MapPost(Links.Runs, Actions.StartRunAsync);
        console.MapPost(Links.RunRoute, Actions.Compare).NeedsRolesOf<RunPage>();
        console.MapPost(Links.Rejections, Actions.RetryAsync);
        console.MapPost(Links.Quote, () => Html.Of<QuotePage>()).NeedsRolesOf<QuotePage>();
    }

    private static void MapPage<TPage>(this RouteGroupBuilder console, string route)
        where TPage : IComponent => console.MapGet(route, () => Html.Of<TPage>()).NeedsRolesOf<TPage>();

    private static RouteHandlerBuilder MapRunPage<TPage>(this RouteGroupBuilder console, string route)
        where TPage : IComponent =>
        console.MapGet(Links.RunRoute + route, (long id) => Html.Of<TPage>(parameters: (nameof(RunPage.Id), id))).NeedsRolesOf<TPage>();

    /// <summary>A page takes its use cases with <c>@inject</c>, which makes each a private property.</summary>
    private static RouteHandlerBuilder NeedsRolesOf<TPage>(this RouteHandlerBuilder route)
    {
        var injected = typeof(TPage).GetProperties(BindingFlags.Instance | BindingFlags.NonPublic).Select(property => property.PropertyType);
        return route.Needs(RouteRoles.PermissionsOf(injected).DefaultIfEmpty(Permission.Administer));
    }

    private static async ValueTask<object?> RefuseForgedFormAsync(EndpointFilterInvocationContext context, EndpointFilterDelegate next)
    {
        var request = context.HttpContext.Request;
        if (HttpMethods.IsGet(request.Method) || await Cookies.HasTokenAsync(request, Cookies.Session))
            return await next(context);
        return Html.Notice(
            StatusCodes.Status400BadRequest, "The form has expired", "Nothing was done. Go back, load the page again, and send the form once more.");
    }

    private static byte[] ReadStylesheet()
    {
        using var resource = typeof(ConsoleSetup).Assembly.GetManifestResourceStream("console.css")
            ?? throw new InvalidOperationException("The stylesheet was not built in.");
        var bytes = new byte[resource.Length];
        resource.ReadExactly(bytes);
        return bytes;
    }
}
