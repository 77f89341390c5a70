using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Web;
using PolicyAdmin.Host.WebConsole.Views;

namespace PolicyAdmin.Host.WebConsole;

/// <summary>A page as a response. It is rendered whole before any of it is sent, so a failure never leaves half a table of figures.</summary>
internal sealed class Html(Type view, int status, Dictionary<string, object?> parameters) : IResult
{
    private const string ContentSecurityPolicy = "default-src 'none'; style-src 'self'; img-src data:; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

    public static Html Of<TView>(int status = StatusCodes.Status200OK, params (string Name, object? Value)[] parameters)
        where TView : IComponent => new(typeof(TView), status, parameters.ToDictionary());

    public static Html Notice(int status, string title, string text) => Of<NoticePage>(status, (nameof(NoticePage.Title), title), (nameof(NoticePage.Text), text));

    public async Task ExecuteAsync(HttpContext httpContext)
    {
        var (services, response) = (httpContext.RequestServices, httpContext.Response);
        services.GetRequiredService<Visit>().Http = httpContext;
        response.StatusCode = status;
        await using var renderer = new HtmlRenderer(services, services.GetRequiredService<ILoggerFactory>());
        var page = await renderer.Dispatcher.InvokeAsync(async () => (await renderer.RenderComponentAsync(view, ParameterView.FromDictionary(parameters))).ToHtmlString());

        response.ContentType = "text/html; charset=utf-8";
        (response.Headers.ContentSecurityPolicy, response.Headers.XContentTypeOptions, response.Headers.CacheControl) = (ContentSecurityPolicy, "nosniff", "no-store");
        response.Headers["Referrer-Policy"] = "same-origin";
        await response.WriteAsync(page, httpContext.RequestAborted);
    }
}
