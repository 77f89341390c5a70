using PolicyAdmin.Host.Api;
using PolicyAdmin.Host.Jobs;

namespace PolicyAdmin.Host.WebConsole;

/// <summary>What the forms do. Each ends in a redirect, so that reloading the next page repeats nothing.</summary>
internal static class Actions
{
    public static async Task<IResult> FindPolicyAsync(HttpRequest request, Book book, CancellationToken cancellation)
    {
        var number = request.Form["number"].ToString().Trim();
        return Links.Redirect(await book.Policies.FindAsync(number, long.MaxValue, cancellation) is null ? Links.PoliciesFrom(number) : Links.Policy(number));
    }

    public static async Task<IResult> StartRunAsync(HttpRequest request, ValuationJobs jobs, CancellationToken cancellation)
    {
        var run = await jobs.RequestAsync(PolicyLookup.Date("date", request.Form["date"].ToString()), request.HttpContext.User.Actor(), cancellation);
        return Links.Redirect(Links.Run(run.Id));
    }

    public static IResult Compare(long id, HttpRequest request) => Links.Redirect($"{Links.Run(id)}?from={Uri.EscapeDataString(request.Form["from"].ToString())}#movement");

    public static async Task<IResult> RetryAsync(HttpRequest request, Book book, CancellationToken cancellation)
    {
        var retried = await book.Rejections.RetryAsync(request.Form.TryGetValue("id", out var id) ? [id.ToString()] : null, request.HttpContext.User.Actor(), cancellation);
        return Links.Redirect($"{Links.Rejections}?tried={retried.Tried}&closed={retried.Closed}");
    }
}
