using System.Diagnostics;
using PolicyAdmin.Messaging;
using PolicyAdmin.Persistence;

namespace PolicyAdmin.Host.Api;

internal sealed record Health(string Status, string? Database = null, string? Broker = null);

internal static class HealthRoutes
{
    private static readonly TimeSpan DatabasePatience = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan FirstConnection = TimeSpan.FromSeconds(15);

    public static void MapHealth(this WebApplication app, Task databaseReady, IReadOnlyCollection<Duty> duties)
    {
        var (running, wasConnected) = (Stopwatch.StartNew(), false);
        var health = app.MapGroup("/health").AllowAnonymous().WithTags("Health");
        health.MapGet("/live", () => new Health("live")).WithSummary("Whether the process runs");
        health.MapGet("/ready", async (Book book, PolicyBus bus, HttpContext context) =>
        {
            var database = await DatabaseStateAsync(book, databaseReady);
            var isConnected = bus.IsConnected;
            wasConnected |= isConnected;

            // Most work goes on without the broker. But a starting instance gets time to declare its queue, so that ready means it can be sent to.
            var needsBroker = duties.All(duty => duty == Duty.Intake) || (!wasConnected && running.Elapsed < FirstConnection);
            var isReady = database == "up" && (isConnected || !needsBroker);
            if (!isReady)
                context.Response.Headers.RetryAfter = "5";
            return TypedResults.Json(
                new Health(!isReady ? "notReady" : isConnected ? "ready" : "degraded", database, book.Settings.RabbitMq is null ? "none" : isConnected ? "up" : "down"),
                statusCode: isReady ? StatusCodes.Status200OK : StatusCodes.Status503ServiceUnavailable);
        }).WithSummary("Whether the instance can do its work").Produces<Health>().Produces<Health>(StatusCodes.Status503ServiceUnavailable);
    }

    private static async Task<string> DatabaseStateAsync(Book book, Task databaseReady)
    {
        using var patience = new CancellationTokenSource(DatabasePatience);
        try
        {
            // Npgsql needs an answer from the server even to cancel.
            return await book.Schema.StateAsync(patience.Token).WaitAsync(patience.Token) switch
            {
                SchemaState.Newer => "newerThanProgram",
                SchemaState.Current when databaseReady.IsCompleted => "up",
                _ => "notMigrated",
            };
        }
        catch (Exception error) when (error is OperationCanceledException || Database.OutageOf(error) is not null)
        {
            return "down";
        }
    }
}
