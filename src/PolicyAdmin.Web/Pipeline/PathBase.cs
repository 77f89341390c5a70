using System.Text.RegularExpressions;

namespace PolicyAdmin.Web.Pipeline;

/// <summary>The prefix, such as <c>/policyadmin</c>, under which a proxy shows the service.</summary>
public static partial class PathBase
{
    private const string Key = "Api:PathBase";

    private static readonly string[] OwnPaths = ["/v1", "/console", "/jobs", "/health", "/metrics", "/openapi"];

    /// <summary>Empty where there is no prefix.</summary>
    public static PathString Read(IConfiguration configuration, List<Fault> faults)
    {
        var text = configuration.Text(Key) ?? "";
        var found = $"found \"{Fault.Excerpt(text)}\"";
        if (!PlainPath().IsMatch(text))
        {
            faults.Add(new Fault(Key, $"{found}; expected a path such as /policyadmin, of letters, digits and - _ . ~ between single slashes"));
            return PathString.Empty;
        }

        // With /v1 as the prefix, nobody could tell whether a proxy had already removed it from /v1/events.
        var pathBase = new PathString(text.TrimEnd('/'));
        if (OwnPaths.Any(own => pathBase.StartsWithSegments(own)))
            faults.Add(new Fault(Key, $"{found}; expected a path that starts with none of the service's own: {string.Join(", ", OwnPaths)}"));
        return pathBase;
    }

    /// <summary>
    /// A request may come with the prefix or without it, as from a probe or a proxy that removes it. Its links need the prefix
    /// either way, and the framework's UsePathBase would give them none in the second case.
    /// </summary>
    public static void UseFixedPathBase(this IApplicationBuilder app, PathString pathBase) => app.Use((context, next) =>
    {
        if (context.Request.Path.StartsWithSegments(pathBase, out var rest))
            context.Request.Path = rest;
        context.Request.PathBase = pathBase;
        return next(context);
    });

    [GeneratedRegex(@"^(/(?!\.\.?(/|\z))[A-Za-z0-9._~-]+)*/?\z")]
    private static partial Regex PlainPath();
}
