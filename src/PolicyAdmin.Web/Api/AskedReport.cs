using System.Globalization;

namespace PolicyAdmin.Web.Api;

/// <summary>The report of a route, or the breakdown that was asked for, and its arguments from the request's address.</summary>
internal sealed record AskedReport(Report Report, ReportArguments Arguments)
{
    /// <summary>The framework calls this for a handler's parameter. The route must have its report as metadata.</summary>
    public static ValueTask<AskedReport?> BindAsync(HttpContext context)
    {
        var report = context.GetEndpoint()!.Metadata.GetRequiredMetadata<Report>();
        var arguments = new ReportArguments();
        foreach (var parameter in report.Parameters)
        {
            var text = (string?)context.Request.RouteValues[parameter.Name] ?? context.Request.Query[parameter.Name];
            if (parameter.Kind == ParameterKind.Text)
                arguments.Texts[parameter] = text;
            else
                arguments.RunIds[parameter.Kind] = RunId(parameter.Name, text);
        }

        return ValueTask.FromResult<AskedReport?>(new AskedReport(report.For(arguments), arguments));
    }

    // The words are those that the framework has for the parameters of every other route.
    private static long RunId(string name, string? text)
    {
        if (long.TryParse(text, CultureInfo.InvariantCulture, out var id))
            return id;
        throw new BadHttpRequestException(text is null
            ? $"Required parameter \"long {name}\" was not provided from query string."
            : $"Failed to bind parameter \"long {name}\" from \"{text}\".");
    }
}
