using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Web;
using PolicyAdmin.Web.Console.Pages;

namespace PolicyAdmin.Web.Console;

/// <summary>A page as a response. It is rendered whole before any of it is sent, so a failure never leaves half a table of figures.</summary>
internal sealed partial class Html(Type view, int status, Dictionary<string, object?> parameters) : IResult
{
    private const string ContentSecurityPolicy =
        "default-src 'none'; style-src 'self'; img-src data:; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

    public static Html Of<TView>(int status = StatusCodes.Status200OK, params (string Name, object? Value)[] parameters)
        where TView : IComponent => new(typeof(TView), status, parameters.ToDictionary());

    public static Html Notice(int status, string title, string text) =>
        Of<NoticePage>(status, (nameof(NoticePage.Title), title), (nameof(NoticePage.Text), text));

    public async Task ExecuteAsync(HttpContext httpContext)
    {
        var services = httpContext.RequestServices;
        var response = httpContext.Response;
        services.GetRequiredService<Visit>().Http = httpContext;
        response.StatusCode = status;
        await using var renderer = new HtmlRenderer(services, services.GetRequiredService<ILoggerFactory>());
        var page = await renderer.Dispatcher.InvokeAsync(async () =>
            (await renderer.RenderComponentAsync(view, ParameterView.FromDictionary(parameters))).ToHtmlString());

        response.ContentType = "text/html; charset=utf-8";
        response.Headers.ContentSecurityPolicy = ContentSecurityPolicy;
        response.Headers.XContentTypeOptions = "nosniff";
        response.Headers.CacheControl = "no-store";
        response.Headers["Referrer-Policy"] = "same-origin";
        await response.WriteAsync(ShowControlCharacters(AddPathBase(page, httpContext.Request.PathBase)), httpContext.RequestAborted);
    }

    /// <summary>Done here so that no view can forget it. Users' text cannot match, since Razor writes its quotation marks as entities.</summary>
    private static string AddPathBase(string page, PathString pathBase) =>
        pathBase.HasValue ? StartOfOwnAddress().Replace(page, start => start.Value + pathBase.Value) : page;

    /// <summary>
    /// Razor writes a control character as an entity, which a browser still obeys: one override would reverse the figures after it.
    /// Tabs and line breaks are only white space in HTML, and a form's values must come back as they are.
    /// </summary>
    private static string ShowControlCharacters(string page) => FormValueOrEntity().Replace(page, match =>
    {
        if (!match.Groups["code"].Success)
            return match.Value;
        var character = (char)int.Parse(match.Groups["code"].ValueSpan, NumberStyles.HexNumber, CultureInfo.InvariantCulture);
        var isShownAsCode = ControlCharacters.Includes(character) && character is not ('\t' or '\n' or '\r');
        return isShownAsCode ? ControlCharacters.Escape(character.ToString()) : match.Value;
    });

    [GeneratedRegex(""" (href|action|src)="(?=/)""")]
    private static partial Regex StartOfOwnAddress();

    [GeneratedRegex(""" value="[^"]*"|&#x(?<code>[0-9A-F]{1,4});""")]
    private static partial Regex FormValueOrEntity();
}
