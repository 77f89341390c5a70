using System.Globalization;
using System.Security.Claims;
using PolicyAdmin.Web.Access;

namespace PolicyAdmin.Web.Console;

/// <summary>The request that a page is rendered for.</summary>
internal sealed class Visit
{
    public HttpContext Http { get => field ?? throw new InvalidOperationException("No page is being rendered."); set; }

    public CancellationToken Cancellation => Http.RequestAborted;

    /// <summary>Null before signing in.</summary>
    public string? Role => Http.User.FindFirstValue(ClaimTypes.Role);

    public string FormToken => Cookies.TokenFor(Cookies.Get(Http.Request, Cookies.Session) ?? "");

    public bool May<TUseCase>() => Http.User.May<TUseCase>();

    public bool May(Report report) => Http.User.May(report.Needs);

    /// <summary>A parameter of the address; empty where it is absent.</summary>
    public string Text(string name)
    {
        var text = Http.Request.Query[name].ToString();
        if (text.Contains('\0', StringComparison.Ordinal))
            throw new InputRefusedException(name, "holds a null character");
        return text;
    }

    public long? Number(string name) => Text(name) switch
    {
        "" => null,
        var text when long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) => number,
        var text => throw new InputRefusedException(name, $"found \"{Fault.Excerpt(text)}\"; expected a whole number"),
    };
}
