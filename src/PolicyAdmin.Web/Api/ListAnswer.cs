using Microsoft.AspNetCore.Http.Extensions;
using Microsoft.Net.Http.Headers;
using PolicyAdmin.Application;
using PolicyAdmin.Application.Reports;

namespace PolicyAdmin.Web.Api;

/// <summary>A page as JSON, or CSV for a client that prefers it. CSV has no place for a cursor, so it holds the whole list unless a limit was asked for.</summary>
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
            response.Headers.Link = $"<{new QueryBuilder(request.Query.Where(pair => !pair.Key.Equals("cursor", StringComparison.OrdinalIgnoreCase))) { { "cursor", next } }}>; rel=\"next\"";
        heading?.AddTo(response.Headers);
        response.ContentType = "text/csv; charset=utf-8";
        var table = ExportTable.Of("list", itemType, page?.Items.ToAsyncEnumerable() ?? all);
        await httpContext.RequestServices.GetRequiredService<IFileFormats>().WriteCsvAsync(table, response.Body, httpContext.RequestAborted);
    }

    private static bool PrefersCsv(HttpRequest request)
    {
        var accepted = request.GetTypedHeaders().Accept;
        double Quality(string type) => accepted.FirstOrDefault(range => range.MediaType.Equals(type, StringComparison.OrdinalIgnoreCase)) is { } range ? range.Quality ?? 1 : 0;
        return Quality("text/csv") > Quality("application/json");
    }
}
