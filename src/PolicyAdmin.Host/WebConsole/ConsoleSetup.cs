using System.Security.Cryptography;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Mvc;
using PolicyAdmin.Host.Api;
using PolicyAdmin.Host.WebConsole.Views;
using PolicyAdmin.Persistence.Access;
using PolicyAdmin.Persistence.Policies;

namespace PolicyAdmin.Host.WebConsole;

/// <summary>The console's services and routes, and who may use each.</summary>
internal static class ConsoleSetup
{
    private const int LargestForm = 16 * 1024;
    private const string StylesheetPath = "/console/console.css";

    private static readonly byte[] Stylesheet = ReadStylesheet();

    /// <summary>It changes with the content, so browsers may keep the file for good.</summary>
    public static string StylesheetLink { get; } = $"{StylesheetPath}?v={Convert.ToHexStringLower(SHA256.HashData(Stylesheet))[..12]}";

    public static void AddWebConsole(this IServiceCollection services, Book book)
    {
        services.AddSingleton(new Sessions(book.Database, book.Keys, Book.Clock)).AddSingleton(new WaitingEvents(book.Database, book.Policies)).AddSingleton<RunReports>().AddScoped<Visit>();
        new AuthenticationBuilder(services).AddScheme<AuthenticationSchemeOptions, ConsoleAuthentication>(ConsoleAuthentication.Name, null);
    }

    public static void MapWebConsole(this WebApplication app)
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

        var anyone = console.For(Access.Quote);
        anyone.MapGet(Links.Overview, IResult (HttpContext context) => Access.Allows(Access.Read, context.User) ? Html.Of<OverviewPage>() : Links.Redirect(Links.Quote));
        anyone.MapPage<QuotePage>(Links.Quote);
        anyone.MapPost(Links.Quote, () => Html.Of<QuotePage>());
        anyone.MapPost(Links.SignOut, SignIn.Leave);
        anyone.MapGet("/console/{*rest}", () => Html.Notice(StatusCodes.Status404NotFound, "Not found", "The console has no such page."));

        var readers = console.For(Access.Read);
        readers.MapPage<PoliciesPage>(Links.Policies);
        readers.MapPost(Links.Policies, Actions.FindPolicyAsync);
        readers.MapPage<PolicyPage>("/console/policy");
        readers.MapPage<RunsPage>(Links.Runs);
        readers.MapRunPage<RunPage>("");
        readers.MapRunPage<RunNotesPage>("/notes");
        readers.MapRunPage<ExplanationPage>("/reserve");
        readers.MapPost($"{Links.Runs}/{{id:long}}", Actions.Compare);
        readers.MapGet($"{Links.Runs}/{{id:long}}/{{name}}.{{ending}}", Downloads.GetAsync);
        readers.MapPage<RejectionsPage>(Links.Rejections);
        readers.MapPage<CatalogPage>(Links.Catalog);
        readers.MapPage<BasisPage>("/console/basis");

        var operators = console.For(Access.Operate);
        operators.MapPost(Links.Runs, Actions.StartRunAsync);
        operators.MapPost(Links.Rejections, Actions.RetryAsync);
    }

    private static RouteGroupBuilder For(this RouteGroupBuilder console, string permission) => console.MapGroup("")
        .RequireAuthorization(new AuthorizationPolicyBuilder(ConsoleAuthentication.Name).RequireAssertion(context => Access.Allows(permission, context.User)).Build())
        .AddEndpointFilter(async (context, next) => HttpMethods.IsGet(context.HttpContext.Request.Method) || await Cookies.HasTokenAsync(context.HttpContext.Request, Cookies.Session)
            ? await next(context)
            : Html.Notice(StatusCodes.Status400BadRequest, "The form has expired", "Nothing was done. Go back, load the page again, and send the form once more."));

    private static void MapPage<TView>(this RouteGroupBuilder group, string route)
        where TView : IComponent => group.MapGet(route, () => Html.Of<TView>());

    private static void MapRunPage<TView>(this RouteGroupBuilder group, string route)
        where TView : IComponent => group.MapGet($"{Links.Runs}/{{id:long}}{route}", (long id) => Html.Of<TView>(parameters: (nameof(RunPage.Id), id)));

    private static byte[] ReadStylesheet()
    {
        using var resource = typeof(ConsoleSetup).Assembly.GetManifestResourceStream("console.css") ?? throw new InvalidOperationException("The stylesheet was not built in.");
        var bytes = new byte[resource.Length];
        resource.ReadExactly(bytes);
        return bytes;
    }
}
