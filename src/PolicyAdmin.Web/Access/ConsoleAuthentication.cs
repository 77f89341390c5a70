using System.Security.Claims;
using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Http.Extensions;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Options;
using PolicyAdmin.Web.Console;

namespace PolicyAdmin.Web.Access;

/// <summary>The console's session cookie. Its key is looked up on every request, so a revocation holds at once.</summary>
internal sealed class ConsoleAuthentication(IOptionsMonitor<AuthenticationSchemeOptions> options, UrlEncoder encoder, Sessions sessions)
    : AuthenticationHandler<AuthenticationSchemeOptions>(options, NullLoggerFactory.Instance, encoder)
{
    public const string Name = "Console";

    protected override async Task<AuthenticateResult> HandleAuthenticateAsync()
    {
        if (Cookies.Get(Request, Cookies.Session) is not { } ticket)
            return AuthenticateResult.NoResult();

        // SameSite lets a neighbouring host or port send the cookie, and Hangfire's dashboard has none of our form tokens.
        if (!HttpMethods.IsGet(Request.Method) && Request.Headers["Sec-Fetch-Site"] is [not "same-origin", ..])
            return AuthenticateResult.Fail("The request came from another origin.");
        if (await sessions.FindAsync(ticket, Context.RequestAborted) is not { } key)
            return AuthenticateResult.Fail("The session has ended.");

        return KeyAuthentication.HolderOf(key, Name);
    }

    protected override Task HandleChallengeAsync(AuthenticationProperties properties)
    {
        var page = UriHelper.BuildRelative(path: Request.Path, query: Request.QueryString);
        var comesBack = HttpMethods.IsGet(Request.Method) && page != Links.Overview;
        return Links.Redirect(comesBack ? $"{Links.SignIn}?next={Uri.EscapeDataString(page)}" : Links.SignIn).ExecuteAsync(Context);
    }

    protected override Task HandleForbiddenAsync(AuthenticationProperties properties)
    {
        var text = $"The role {Context.User.FindFirstValue(ClaimTypes.Role)} may not do this. Sign out, and sign in with a key that may.";
        return Html.Notice(StatusCodes.Status403Forbidden, "Not for this role", text).ExecuteAsync(Context);
    }
}
