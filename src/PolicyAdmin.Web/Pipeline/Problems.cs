using System.Diagnostics;
using PolicyAdmin.Web.Console;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace PolicyAdmin.Web.Pipeline;

/// <summary>
/// Turns every failure into an RFC 9457 problem, or under /console into a page. The text of an unexpected one goes to the log alone.
/// </summary>
internal static partial class Problems
{
    /// <summary>If a failure's page fails too, the outer step answers with a problem.</summary>
    public static void UseProblems(this IApplicationBuilder app) => app
        .Use((context, next) => CatchAsync(context, next, AsProblem))
        .Use((context, next) => context.Request.Path.StartsWithSegments(Links.Overview) ? CatchAsync(context, next, AsPage) : next(context));

    public static Task WriteAsync(HttpContext context, int status, string detail) =>
        TypedResults.Problem(detail, statusCode: status).ExecuteAsync(context);

    public static Task UnavailableAsync(HttpContext context, string cause)
    {
        AskToRetry(context, cause);
        return WriteAsync(context, Status503ServiceUnavailable, $"{cause} Send the same request again.");
    }

    private static async Task CatchAsync(HttpContext context, RequestDelegate next, Func<int, Exception, IResult> answer)
    {
        try
        {
            await next(context);
        }
        catch (Exception error) when (!context.Response.HasStarted && !context.RequestAborted.IsCancellationRequested)
        {
            context.Response.Clear();
            var status = error switch
            {
                InputRefusedException => Status422UnprocessableEntity,
                NotFoundException => Status404NotFound,
                BadHttpRequestException bad => bad.StatusCode,
                _ => LogOwnFailure(context, error),
            };
            await answer(status, error).ExecuteAsync(context);
        }
    }

    /// <summary>Logs a failure that the request did not cause, and gives its status.</summary>
    private static int LogOwnFailure(HttpContext context, Exception error)
    {
        if (context.RequestServices.GetRequiredService<FindOutage>()(error) is { } outage)
        {
            AskToRetry(context, outage.Message);
            return Status503ServiceUnavailable;
        }

        var log = context.RequestServices.GetRequiredService<ILoggerFactory>().CreateLogger(typeof(Problems));
        LogUnexpected(log, error, context.GetEndpoint()?.DisplayName, Activity.Current?.Id ?? context.TraceIdentifier);
        return Status500InternalServerError;
    }

    /// <summary>The <paramref name="reason"/> may name a host or a user, and is for the log alone.</summary>
    private static void AskToRetry(HttpContext context, string reason)
    {
        context.RequestServices.GetRequiredService<UnavailableLog>().Write(reason);
        context.Response.Headers.RetryAfter = "5";
    }

    private static IResult AsProblem(int status, Exception error)
    {
        if (error is InputRefusedException { Faults: var faults })
            return TypedResults.Problem(string.Join("; ", faults), statusCode: status, extensions: [new("errors", faults)]);
        var detail = status switch
        {
            Status503ServiceUnavailable => "The database is not available. Send the same request again.",
            Status500InternalServerError => "The request failed, and the service's log has the cause.",
            _ => error.Message,
        };
        return TypedResults.Problem(detail, statusCode: status);
    }

    private static Html AsPage(int status, Exception error) => (status, error) switch
    {
        (Status404NotFound, _) => Html.Notice(status, "Not found", error.Message),
        (Status503ServiceUnavailable, _) => Html.Notice(status, "The database is not available", "Load this page again in a moment."),
        (Status500InternalServerError, _) =>
            Html.Notice(status, "Something went wrong", "The page could not be made. The service's log has the cause."),
        (_, InputRefusedException refusal) => Html.Notice(status, "That cannot be done", string.Join('\n', refusal.Faults.Select(WithoutOption))),
        _ => Html.Notice(status, "That cannot be done", error.Message),
    };

    /// <summary>The exports name the command line's option, which means nothing on a page.</summary>
    private static Fault WithoutOption(Fault fault) => fault.Field.StartsWith("--", StringComparison.Ordinal) ? fault with { Field = "" } : fault;

    [LoggerMessage(LogLevel.Error, "{Route} failed, with the traceId {Trace}")]
    private static partial void LogUnexpected(ILogger log, Exception error, string? route, string trace);
}
