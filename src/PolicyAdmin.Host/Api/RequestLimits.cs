using System.Threading.RateLimiting;

namespace PolicyAdmin.Host.Api;

/// <summary>Keeps one key, or one token's subject, from taking an instance for itself.</summary>
internal static class RequestLimits
{
    /// <summary>A body is read whole, so this bounds a caller's memory. Those that wait have not been read.</summary>
    private const int BodiesAtOnce = 32;
    private const int BodiesWaiting = 2000;

    public static void AddRequestLimits(this IServiceCollection services, int perSecond) => services.AddRateLimiter(options =>
    {
        options.GlobalLimiter = PartitionedRateLimiter.CreateChained(
            PartitionedRateLimiter.Create((HttpContext context) => HttpMethods.IsPost(context.Request.Method) && context.User.Identity?.Name is { } caller
                ? RateLimitPartition.GetConcurrencyLimiter(caller, _ => new ConcurrencyLimiterOptions { PermitLimit = BodiesAtOnce, QueueLimit = BodiesWaiting })
                : RateLimitPartition.GetNoLimiter("")),
            PartitionedRateLimiter.Create((HttpContext context) => context.User.Identity?.Name is { } caller
                ? RateLimitPartition.GetFixedWindowLimiter(caller, _ => new FixedWindowRateLimiterOptions { PermitLimit = perSecond, Window = TimeSpan.FromSeconds(1) })
                : RateLimitPartition.GetNoLimiter("")));
        options.OnRejected = async (rejection, _) =>
        {
            rejection.HttpContext.Response.Headers.RetryAfter = "1";
            await Problems.WriteAsync(
                rejection.HttpContext,
                StatusCodes.Status429TooManyRequests,
                $"A key may make {perSecond} requests a second, and have {BodiesAtOnce + BodiesWaiting} posts in hand. Nothing was done; send the same request again.");
        };
    });
}
