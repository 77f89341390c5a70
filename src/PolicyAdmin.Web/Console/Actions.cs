using System.Security.Claims;
using PolicyAdmin.Web.Access;
using PolicyAdmin.Web.Api;

namespace PolicyAdmin.Web.Console;

/// <summary>What the forms do. Each ends in a redirect, so that reloading the next page repeats nothing.</summary>
internal static class Actions
{
    public static async Task<IResult> FindPolicyAsync(HttpRequest request, PolicyLookup policies, CancellationToken cancellation)
    {
        var number = request.Form["number"].ToString().Trim();
        return Links.Redirect(await policies.ExistsAsync(number, cancellation) ? Links.Policy(number) : Links.PoliciesFrom(number));
    }

    public static async Task<IResult> StartRunAsync(HttpRequest request, ClaimsPrincipal user, RunStarts starts, CancellationToken cancellation)
    {
        var run = await starts.StartAsync(Requests.Date("date", request.Form["date"].ToString()), user.Actor(), cancellation);
        return Links.Redirect(Links.Run(run.Id));
    }

    public static IResult Compare(long id, HttpRequest request) =>
        Links.Redirect($"{Links.Run(id)}?from={Uri.EscapeDataString(request.Form["from"].ToString())}#movement");

    public static async Task<IResult> RetryAsync(HttpRequest request, ClaimsPrincipal user, RejectionRetries retries, CancellationToken cancellation)
    {
        string[]? ids = request.Form.TryGetValue("id", out var id) ? [id.ToString()] : null;
        var retried = await retries.RetryAsync(ids, user.Actor(), cancellation);
        return Links.Redirect($"{Links.Rejections}?tried={retried.Tried}&closed={retried.Closed}");
    }
}
