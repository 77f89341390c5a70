using PolicyAdmin.Core;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Web.Console;

namespace PolicyAdmin.Web.Pipeline;

/// <summary>Turns a failure under /console into a page. The text of an unexpected one goes to the log alone.</summary>
internal static class ErrorPages
{
    public static async Task CatchAsync(HttpContext context, RequestDelegate next)
    {
        try
        {
            await next(context);
        }
        catch (Exception error) when (context.Request.Path.StartsWithSegments(Links.Overview) && !context.Response.HasStarted && !context.RequestAborted.IsCancellationRequested)
        {
            context.Response.Clear();
            await PageFor(error, context).ExecuteAsync(context);
        }
    }

    private static Html PageFor(Exception error, HttpContext context)
    {
        switch (error)
        {
            case NotFoundException:
                return Html.Notice(StatusCodes.Status404NotFound, "Not found", error.Message);
            case InputRefusedException refusal:
                // The exports name the command line's option, which means nothing here.
                var faults = refusal.Faults.Select(fault => fault.Field.StartsWith("--", StringComparison.Ordinal) ? fault with { Field = "" } : fault);
                return Html.Notice(StatusCodes.Status422UnprocessableEntity, "That cannot be done", string.Join('\n', faults));
            case BadHttpRequestException bad:
                return Html.Notice(bad.StatusCode, "That cannot be done", bad.Message);
            case var _ when Problems.OutageOf(error, context) is { } outage:
                UnavailableLog.Write(context, outage.Message);
                context.Response.Headers.RetryAfter = "5";
                return Html.Notice(StatusCodes.Status503ServiceUnavailable, "The database is not available", "Load this page again in a moment.");
            default:
                Problems.Log(context, error);
                return Html.Notice(StatusCodes.Status500InternalServerError, "Something went wrong", "The page could not be made. The service's log has the cause.");
        }
    }
}
