using PolicyAdmin.Core.Quotes;

namespace PolicyAdmin.Host.Api;

/// <summary>The routes that take assumptions. They get no reader of table files: the server never reads a file that a request names.</summary>
internal static class CatalogRoutes
{
    public static void MapCatalog(this RouteGroupBuilder v1)
    {
        v1.MapGet("/catalog", async (Book book, CancellationToken cancellation) => (await book.Catalog.CurrentAsync(cancellation)).ToDocument())
            .RequireAuthorization(Access.Read).WithTags("Catalog").WithSummary("The bases and products");
        v1.MapPost("/catalog", async (HttpRequest request, Book book, CancellationToken cancellation) =>
                await book.Catalog.ApplyAsync(await request.BodyAsync(most: 2 * 1024 * 1024), files: null, request.HttpContext.User.Actor(), cancellation))
            .RequireAuthorization(Access.Administer).WithTags("Catalog").WithSummary("Add bases, products and entries");
        v1.MapPost("/quotes", async (HttpRequest request) => Quoting.Answer(await request.BodyAsync(most: 1024 * 1024), files: null, isFile: false))
            .RequireAuthorization(Access.Quote).WithTags("Quotes").WithSummary("Price one quote, or an array of them").Produces<QuoteAnswer>();
    }
}
