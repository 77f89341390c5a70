using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Http.Features;

namespace PolicyAdmin.Web.Api;

/// <summary>
/// The policy number in a request's path. Routing cannot be left to read it: it makes A%2FB and A%252FB the same, drops the numbers
/// "." and "..", and finds no route once a proxy has turned %2F into a slash.
/// </summary>
/// <param name="Number">The number, decoded.</param>
/// <param name="Ending">What follows the number, such as <c>/events</c>, a closing slash or nothing.</param>
/// <param name="MayBeDecoded">Whether the path has a plain slash that a proxy may have made of %2F.</param>
internal sealed partial record PolicyPath(string Number, string Ending, bool MayBeDecoded)
{
    /// <summary>Before routing: reads the number from the path as it was sent, and makes one segment of it.</summary>
    public static Task ReadAsync(HttpContext context, RequestDelegate next)
    {
        if (Parts().Match(SentPath(context)) is { Success: true, Groups: var parts })
        {
            var sentNumber = parts["number"].Value;
            var ending = parts["ending"].Value;
            var hasPlainSlash = sentNumber.Contains('/', StringComparison.Ordinal) || ending == "/";
            var path = new PolicyPath(Uri.UnescapeDataString(sentNumber), ending, hasPlainSlash);
            context.Features.Set(path);
            context.Request.Path = new PathString($"{parts["route"]}{Uri.EscapeDataString(path.Number)}{ending}");
        }

        return next(context);
    }

    /// <summary>After authorization, since it reads the book: gives the route its number, unless the path may mean another policy.</summary>
    public static async Task BindAsync(HttpContext context, RequestDelegate next)
    {
        if (context.Request.RouteValues.ContainsKey("number"))
        {
            var path = context.Features.Get<PolicyPath>()
                ?? throw new BadHttpRequestException("Write the path before the policy number plainly, with no dots or percent-encoding.");
            var policies = context.RequestServices.GetRequiredService<PolicyLookup>();
            if (path.MayBeDecoded && await ProxiedNumbers.FindOtherAsync(path, policies, context.RequestAborted) is { } other)
            {
                var doubt = $"may mean policy {Fault.Excerpt(path.Number)} or {Fault.Excerpt(other)}";
                throw new InputRefusedException("number", $"{doubt}; expected each slash as %2F, which a proxy must pass on unchanged");
            }

            context.Request.RouteValues["number"] = path.Number;
        }

        await next(context);
    }

    /// <summary>The path with its percent-encoding and its dots, and without the path base.</summary>
    private static string SentPath(HttpContext context)
    {
        var target = context.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget.Split('?')[0];
        var path = target.StartsWith('/') ? target : SchemeAndHost().Replace(target, "");
        var pathBase = context.Request.PathBase.Value ?? "";
        return path.StartsWith($"{pathBase}/", StringComparison.OrdinalIgnoreCase) ? path[pathBase.Length..] : path;
    }

    [GeneratedRegex("^[^/]+//[^/]*")]
    private static partial Regex SchemeAndHost();

    [GeneratedRegex(
        """
        ^(?<route>/v1/policies/) (?<number>.+?) (?<ending>(/(events|premiums|reserves|schedule))?/?)$
        | ^(?<route>/v1/valuations/[^/]+/reserves/) (?<number>.+?) (?<ending>/?)$
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Parts();
}
