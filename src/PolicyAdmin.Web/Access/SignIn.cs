using System.Security.Cryptography;
using System.Text.RegularExpressions;
using PolicyAdmin.Web.Console;
using PolicyAdmin.Web.Console.Pages;

namespace PolicyAdmin.Web.Access;

/// <summary>Trades a key for a session, and ends one.</summary>
internal static partial class SignIn
{
    private const string Expired =
        "The form has expired, or the browser kept no cookie. Try again; from another machine, the console needs HTTPS.";

    public static Html Page(HttpContext context, string next, int status = StatusCodes.Status200OK, string? refusal = null)
    {
        if (Cookies.Get(context.Request, Cookies.SignIn) is not { Length: > 0 } cookie)
            Cookies.Set(context, Cookies.SignIn, cookie = RandomNumberGenerator.GetHexString(64));
        return Html.Of<SignInPage>(
            status, (nameof(SignInPage.Token), Cookies.TokenFor(cookie)),
            (nameof(SignInPage.Next), next), (nameof(SignInPage.Refusal), refusal));
    }

    public static async Task<IResult> SubmitAsync(HttpContext context, Sessions sessions)
    {
        var request = context.Request;
        if (request.Headers["Sec-Fetch-Site"] is [not "same-origin", ..] || !await Cookies.HasTokenAsync(request, Cookies.SignIn))
            return Page(context, "", StatusCodes.Status400BadRequest, Expired);

        var next = request.Form["next"].ToString();
        if (await sessions.StartAsync(request.Form["key"].ToString().Trim(), context.RequestAborted) is not { } ticket)
            return Page(context, next, StatusCodes.Status401Unauthorized, "That key is unknown or revoked.");

        Cookies.Set(context, Cookies.Session, ticket);
        return Links.Redirect(OwnPage().IsMatch(next) ? next : Links.Overview);
    }

    public static IResult Leave(HttpContext context)
    {
        Cookies.Delete(context, Cookies.Session);
        return Links.Redirect(Links.SignIn);
    }

    [GeneratedRegex(@"^/(console|jobs)(/[A-Za-z0-9-]+)*/?(\?[!-~]*)?\z")]
    private static partial Regex OwnPage();
}
