using PolicyAdmin.Persistence.Intake;

namespace PolicyAdmin.Host.Api;

internal static class WarningRoutes
{
    public static void MapWarnings(this RouteGroupBuilder v1)
    {
        v1.MapGet("/warnings", CountAsync).RequireAuthorization(Access.Read).WithTags("Warnings")
            .WithSummary("The warnings of stored events, counted by field").Produces<Page<WarningCount>>();
        v1.MapGet("/warnings/events", ListAsync).RequireAuthorization(Access.Read).WithTags("Warnings")
            .WithSummary("The stored events that have a warning").Produces<Page<WarnedEvent>>();
    }

    private static async Task<IResult> CountAsync(Book book, CancellationToken cancellation) => Pages.Whole(await book.Warnings.CountAsync(cancellation));

    private static Task<IResult> ListAsync(string? field, string? cursor, int? limit, Book book, CancellationToken cancellation) =>
        Pages.FirstAsync(book.Warnings.ListAsync(field, Pages.Number(cursor) ?? 0, cancellation), limit, (last, _) => $"{last.Position}", cancellation);
}
