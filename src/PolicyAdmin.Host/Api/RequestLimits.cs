using System.Threading.RateLimiting;

namespace PolicyAdmin.Host.Api;

/// <summary>Keeps one key, or one token's subject, from taking an instance for itself.</summary>
internal static class RequestLimits
{
    /// <summary>A body is read whole, so this bounds a caller's memory. Those that wait have not been read.</summary>
    private const int BodiesAtOnce = 32;
    private const int BodiesWaiting = 2000;

    /// <summary>An array of quotes can keep a core busy for seconds.</summary>
    private const int QuotesAtOnce = 2;

    public static void AddRequestLimits(this IServiceCollection services, int perSecond) => services.AddRateLimiter(options =>
    {
        options.GlobalLimiter = PartitionedRateLimiter.CreateChained(
            PartitionedRateLimiter.Create<HttpContext, (string, int)>(PostsInHand),
            PartitionedRateLimiter.Create((HttpContext context) => context.User.Identity?.Name is { } caller
                ? RateLimitPartition.GetFixedWindowLimiter(caller, _ => new FixedWindowRateLimiterOptions { PermitLimit = perSecond, Window = TimeSpan.FromSeconds(1) })
                : RateLimitPartition.GetNoLimiter("")));
        options.OnRejected = async (rejection, _) =>
        {
            rejection.HttpContext.Response.Headers.RetryAfter = "1";
            await Problems.WriteAsync(
                rejection.HttpContext,
                StatusCodes.Status429TooManyRequests,
                $"A key may make {perSecond} requests a second, and have {BodiesWaiting} posts waiting. Nothing was done; send the same request again.");
        };
    });

    private static RateLimitPartition<(string, int)> PostsInHand(HttpContext context)
    {
        if (!HttpMethods.IsPost(context.Request.Method) || context.User.Identity?.Name is not { } caller)
            return RateLimitPartition.GetNoLimiter(("", 0));
        var atOnce = context.Request.Path.StartsWithSegments("/v1/quotes") ? QuotesAtOnce : BodiesAtOnce;
        return RateLimitPartition.GetConcurrencyLimiter((caller, atOnce), _ => new ConcurrencyLimiterOptions { PermitLimit = atOnce, QueueLimit = BodiesWaiting });
    }
}
