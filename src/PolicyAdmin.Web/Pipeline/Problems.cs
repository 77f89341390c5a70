using PolicyAdmin.Application;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Web.Pipeline;

/// <summary>Turns every failure into an RFC 9457 problem. The text of an unexpected one goes to the log alone.</summary>
internal static partial class Problems
{
    public static async Task CatchAsync(HttpContext context, RequestDelegate next)
    {
        try
        {
            await next(context);
        }
        catch (Exception error) when (!context.Response.HasStarted && !context.RequestAborted.IsCancellationRequested)
        {
            context.Response.Clear();
            await (error switch
            {
                InputRefusedException refusal => WriteAsync(context, StatusCodes.Status422UnprocessableEntity, string.Join("; ", refusal.Faults), refusal.Faults),
                NotFoundException => WriteAsync(context, StatusCodes.Status404NotFound, error.Message),
                BadHttpRequestException bad => WriteAsync(context, bad.StatusCode, bad.Message),
                _ when OutageOf(error, context) is { } outage => UnavailableAsync(context, "The database is not available.", outage.Message),
                _ => UnexpectedAsync(context, error),
            });
        }
    }

    public static Task WriteAsync(HttpContext context, int status, string detail, IReadOnlyList<Fault>? errors = null) =>
        TypedResults.Problem(detail, statusCode: status, extensions: errors is null ? null : [new("errors", errors)]).ExecuteAsync(context);

    /// <summary>The <paramref name="cause"/> is for the sender. The <paramref name="detail"/> may name a host or a user, and is for the log alone.</summary>
    public static Task UnavailableAsync(HttpContext context, string cause, string? detail = null)
    {
        UnavailableLog.Write(context, detail ?? cause);
        context.Response.Headers.RetryAfter = "5";
        return WriteAsync(context, StatusCodes.Status503ServiceUnavailable, $"{cause} Send the same request again.");
    }

    public static StoreUnavailableException? OutageOf(Exception error, HttpContext context) =>
        context.RequestServices.GetRequiredService<FindOutage>()(error);

    public static void Log(HttpContext context, Exception error) => LogUnexpected(
        context.RequestServices.GetRequiredService<ILoggerFactory>().CreateLogger(typeof(Problems)), error, context.GetEndpoint()?.DisplayName, System.Diagnostics.Activity.Current?.Id ?? context.TraceIdentifier);

    private static Task UnexpectedAsync(HttpContext context, Exception error)
    {
        Log(context, error);
        return WriteAsync(context, StatusCodes.Status500InternalServerError, "The request failed, and the service's log has the cause.");
    }

    [LoggerMessage(LogLevel.Error, "{Route} failed, with the traceId {Trace}")]
    private static partial void LogUnexpected(ILogger log, Exception error, string? route, string trace);
}
