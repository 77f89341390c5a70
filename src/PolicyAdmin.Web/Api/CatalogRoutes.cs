using System.Security.Claims;
using PolicyAdmin.Web.Access;
using PolicyAdmin.Web.Api.OpenApi;

namespace PolicyAdmin.Web.Api;

/// <summary>The routes that take assumptions. They get no reader of table files: the server never reads a file that a request names.</summary>
internal static class CatalogRoutes
{
    public static void MapCatalog(this RouteGroupBuilder v1)
    {
        v1.MapGet("/catalog", ShowAsync).WithName("getCatalog").WithTags("Catalog").WithSummary("The bases and products");
        v1.MapPost("/catalog", ApplyAsync).WithName("applyCatalog").Takes(Schema.Named("CatalogInput"))
            .WithTags("Catalog").WithSummary("Add bases, products and entries");
        v1.MapPost("/quotes", QuoteAsync).WithName("quote").Takes(Schema.OneOrMany("Quote", Quoting.MostInARequest))
            .Needs(RouteRoles.PermissionOf<Quotes>())
            .WithTags("Quotes").WithSummary("Price one quote, or an array of them").Produces<QuoteAnswer>();
    }

    private static async Task<CatalogDocument> ShowAsync(CatalogLookup catalog, CancellationToken cancellation) =>
        (await catalog.CurrentAsync(cancellation)).ToDocument();

    private static async Task<CatalogApplied> ApplyAsync(
        HttpRequest request, ClaimsPrincipal user, CatalogChanges changes, CancellationToken cancellation) =>
        await changes.ApplyAsync(await request.BodyAsync(most: 2 * 1024 * 1024), files: null, user.Actor(), cancellation);

    private static async Task<object> QuoteAsync(HttpRequest request) =>
        Quotes.Answer(await request.BodyAsync(most: 1024 * 1024), files: null, isFile: false);
}
