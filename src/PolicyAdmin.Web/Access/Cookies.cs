using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;

namespace PolicyAdmin.Web.Access;

/// <summary>The console's cookies, and the anti-forgery tokens that rest on them.</summary>
internal static class Cookies
{
    public const string Session = "policyadmin_session";

    /// <summary>A random value for the sign-in form's token, since there is no session yet.</summary>
    public const string SignIn = "policyadmin_sign_in";

    public const string TokenField = "token";

    public static string? Get(HttpRequest request, string name) => request.Cookies[FullName(request, name)];

    public static void Set(HttpContext context, string name, string value) =>
        context.Response.Cookies.Append(FullName(context.Request, name), value, OptionsFor(context.Request));

    public static void Delete(HttpContext context, string name) =>
        context.Response.Cookies.Delete(FullName(context.Request, name), OptionsFor(context.Request));

    /// <summary>Another site can make a browser send the cookie, but can read neither it nor a page, so it cannot know this.</summary>
    public static string TokenFor(string cookie) =>
        Base64Url.EncodeToString(HMACSHA256.HashData(Encoding.UTF8.GetBytes(cookie), "console form"u8));

    public static async Task<bool> HasTokenAsync(HttpRequest request, string cookieName)
    {
        if (!request.HasFormContentType || Get(request, cookieName) is not { Length: > 0 } cookie)
            return false;
        try
        {
            var form = await request.ReadFormAsync(request.HttpContext.RequestAborted);
            var sent = Encoding.UTF8.GetBytes(form[TokenField].ToString());
            return CryptographicOperations.FixedTimeEquals(sent, Encoding.UTF8.GetBytes(TokenFor(cookie)));
        }
        catch (Exception error) when (error is InvalidDataException or (IOException and not BadHttpRequestException))
        {
            return false;
        }
    }

    // A browser also sends the cookies of a service at the root of the same host, which would hide ours if they had the same name.
    private static string FullName(HttpRequest request, string name) => name + request.PathBase.Value?.Replace('/', '_');

    // The address is the one that the browser used. Behind a proxy that ends TLS and rewrites the host, only Origin still tells of HTTPS.
    private static CookieOptions OptionsFor(HttpRequest request) => new()
    {
        Path = request.PathBase.HasValue ? request.PathBase.Value : "/",
        HttpOnly = true,
        SameSite = SameSiteMode.Lax,
        Secure = request.IsHttps
            || request.Headers.Origin.ToString().StartsWith("https:", StringComparison.OrdinalIgnoreCase)
            || !(Uri.TryCreate($"http://{request.Host}", UriKind.Absolute, out var address) && address.IsLoopback),
    };
}
