using PolicyAdmin.Core.Input;
using PolicyAdmin.Persistence.Intake;

namespace PolicyAdmin.Host.Api;

internal static class RejectionRoutes
{
    public static void MapRejections(this RouteGroupBuilder v1)
    {
        v1.MapGet("/rejections", ListAsync).RequireAuthorization(Access.Read).WithTags("Rejections").WithSummary("Refused input that is open, or all of it").Produces<Page<Rejection>>();
        v1.MapPost("/rejections/retry", RetryAsync).RequireAuthorization(Access.Operate).WithTags("Rejections").WithSummary("Retry all open rejections, or those with the ids given");
    }

    private static Task<IResult> ListAsync(bool? all, string? cursor, int? limit, Book book, CancellationToken cancellation) =>
        Pages.FirstAsync(book.Rejections.ListAsync(Pages.Number(cursor) ?? 0, all ?? false, cancellation), limit, (last, _) => $"{last.Number}", cancellation);

    private static async Task<Retried> RetryAsync(HttpRequest request, Book book, CancellationToken cancellation)
    {
        var body = await request.BodyAsync(most: 1024 * 1024);
        using var input = new JsonInput(body.IsEmpty ? "{}"u8.ToArray() : body);
        var fields = input.Root.Object();
        var ids = fields?["ids"].Items(most: 10_000)?.Select(id => id.Text()).OfType<string>().ToList();
        fields?.RefuseUnknown();
        input.ThrowIfRefused();
        return await book.Rejections.RetryAsync(ids, request.HttpContext.User.Actor(), cancellation);
    }
}
