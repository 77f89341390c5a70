using System.Threading.RateLimiting;

namespace PolicyAdmin.Web.Pipeline;

/// <summary>Keeps one key, or one token's subject, from taking an instance for itself.</summary>
internal static class RequestLimits
{
    /// <summary>A body is read whole, so this bounds a caller's memory. Those that wait have not been read.</summary>
    private const int BodiesAtOnce = 32;
    private const int BodiesWaiting = 2000;

    /// <summary>An array of quotes can keep a core busy for seconds.</summary>
    private const int QuotesAtOnce = 2;

    /// <summary>Each may read a whole run, on connections that intake needs too.</summary>
    private const int ReportsAtOnce = 4;

    public static void AddRequestLimits(this IServiceCollection services, int perSecond) => services.AddRateLimiter(options =>
    {
        options.GlobalLimiter = PartitionedRateLimiter.CreateChained(
            PartitionedRateLimiter.Create<HttpContext, (string, int)>(RequestsInHand),
            PartitionedRateLimiter.Create((HttpContext context) => context.User.Identity?.Name is { } caller
                ? RateLimitPartition.GetFixedWindowLimiter(caller, _ => new() { PermitLimit = perSecond, Window = TimeSpan.FromSeconds(1) })
                : RateLimitPartition.GetNoLimiter("")));
        options.OnRejected = async (rejection, _) =>
        {
            rejection.HttpContext.Response.Headers.RetryAfter = "1";
            var detail = $"A key may make {perSecond.Counted("request")} a second, and have {BodiesWaiting} waiting. "
                + "Nothing was done; send the same request again.";
            await Problems.WriteAsync(rejection.HttpContext, StatusCodes.Status429TooManyRequests, detail);
        };
    });

    private static RateLimitPartition<(string, int)> RequestsInHand(HttpContext context)
    {
        var atOnce = AtOnce(context);
        if (atOnce == 0 || context.User.Identity?.Name is not { } caller)
            return RateLimitPartition.GetNoLimiter(("", 0));
        return RateLimitPartition.GetConcurrencyLimiter((caller, atOnce), _ => new() { PermitLimit = atOnce, QueueLimit = BodiesWaiting });
    }

    /// <summary>0 where there is no limit.</summary>
    private static int AtOnce(HttpContext context)
    {
        var request = context.Request;
        if (HttpMethods.IsPost(request.Method))
            return request.Path.StartsWithSegments("/v1/quotes") ? QuotesAtOnce : BodiesAtOnce;

        var readsWholeRun = context.GetEndpoint()?.Metadata.GetMetadata<ReadsWholeRun>() is not null;
        var wantsCsv = request.Headers.Accept.ToString().Contains("text/csv", StringComparison.OrdinalIgnoreCase);
        return readsWholeRun || wantsCsv ? ReportsAtOnce : 0;
    }

    /// <summary>Marks a route that may read every policy of a run.</summary>
    public sealed class ReadsWholeRun;
}
