using Microsoft.AspNetCore.Http.Extensions;
using Microsoft.Net.Http.Headers;

namespace PolicyAdmin.Web.Api;

/// <summary>A page as JSON, or CSV if the client prefers it. CSV has no cursor, so it holds the whole list unless given a limit.</summary>
internal sealed class ListAnswer(
    Type itemType, IAsyncEnumerable<object> all, int? limit, Func<CancellationToken, Task<Page<object>>> firstPage, ReportHeading? heading) : IResult
{
    public async Task ExecuteAsync(HttpContext httpContext)
    {
        var request = httpContext.Request;
        var response = httpContext.Response;
        response.Headers.Append(HeaderNames.Vary, HeaderNames.Accept);
        if (!PrefersCsv(request))
        {
            var first = await firstPage(httpContext.RequestAborted);
            IResult json = heading is null ? TypedResults.Ok(first) : TypedResults.Ok(heading.Over(first.Items, first.Next));
            await json.ExecuteAsync(httpContext);
            return;
        }

        var page = limit is null ? null : await firstPage(httpContext.RequestAborted);
        if (page?.Next is { } next)
            response.Headers.Link = $"<{WithCursor(request.Query, next)}>; rel=\"next\"";
        heading?.AddTo(response.Headers);
        response.ContentType = "text/csv; charset=utf-8";
        var table = ExportTable.Of("list", itemType, page?.Items.ToAsyncEnumerable() ?? all);
        await httpContext.RequestServices.GetRequiredService<IFileFormats>().WriteCsvAsync(table, response.Body, httpContext.RequestAborted);
    }

    private static QueryBuilder WithCursor(IQueryCollection query, string cursor) =>
        new(query.Where(pair => !pair.Key.Equals("cursor", StringComparison.OrdinalIgnoreCase))) { { "cursor", cursor } };

    private static bool PrefersCsv(HttpRequest request)
    {
        var accepted = request.GetTypedHeaders().Accept;
        double Quality(string type) => accepted.Where(range => range.MediaType.Equals(type, StringComparison.OrdinalIgnoreCase))
            .Select(range => range.Quality ?? 1).FirstOrDefault();
        return Quality("text/csv") > Quality("application/json");
    }
}
