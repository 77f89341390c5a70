using System.ComponentModel;
using PolicyAdmin.Web.Access;
using PolicyAdmin.Web.Api.OpenApi;

namespace PolicyAdmin.Web.Api;

internal static class RejectionRoutes
{
    private const int MostIds = 10_000;

    public static void MapRejections(this RouteGroupBuilder v1)
    {
        v1.MapGet("/rejections", List).WithName("listRejections")
            .WithTags("Rejections").WithSummary("Refused input that is open, or all of it").Produces<Page<Rejection>>();
        v1.MapPost("/rejections/retry", RetryAsync).WithName("retryRejections")
            .Takes(Schema.Fields(Schema.Optional("ids", Schema.ListOf(Schema.Text(), most: MostIds), "By default, all that are open.")))
            .WithTags("Rejections").WithSummary("Retry all open rejections, or those with the ids given");
    }

    private static IResult List(
        [Description("Whether closed rejections are listed too.")] bool? all,
        string? cursor, int? limit, RejectionLookup rejections, CancellationToken cancellation)
    {
        var after = Places.Number(Paging.Place(cursor)) ?? 0;
        return Paging.First(rejections.ListAsync(after, all ?? false, cancellation), limit, last => $"{last.Number}");
    }

    private static async Task<Retried> RetryAsync(HttpRequest request, RejectionRetries retries, CancellationToken cancellation)
    {
        var body = await request.BodyAsync(most: 1024 * 1024);
        using var input = new JsonInput(body.IsEmpty ? "{}"u8.ToArray() : body);
        var fields = input.Root.Object();
        var ids = fields?["ids"].Items(most: MostIds)?.Select(id => id.Text()).OfType<string>().ToList();
        fields?.RefuseUnknown();
        input.ThrowIfRefused();
        return await retries.RetryAsync(ids, request.HttpContext.User.Actor(), cancellation);
    }
}
