using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Http.Metadata;

namespace PolicyAdmin.Web.Api;

/// <summary>Reads the parts of a request exactly.</summary>
internal static class Requests
{
    public const int LargestBody = 8 * 1024 * 1024;

    public static async Task<ReadOnlyMemory<byte>> BodyAsync(this HttpRequest request, int most = LargestBody)
    {
        if (request.HttpContext.Features.Get<IHttpMaxRequestBodySizeFeature>() is { IsReadOnly: false } limit)
            limit.MaxRequestBodySize = most;
        using var body = new MemoryStream();
        await request.Body.CopyToAsync(body, request.HttpContext.RequestAborted);
        return body.GetBuffer().AsMemory(0, (int)body.Length);
    }

    public static DateOnly Date(string field, string text) =>
        Dates.Parse(text) ?? throw new InputRefusedException(field, $"found \"{Fault.Excerpt(text)}\"; expected {Dates.Expectation}");

    /// <summary>A misspelt <c>asOf</c> must not quietly give today's answer.</summary>
    public static ValueTask<object?> RefuseUnknownQueryAsync(EndpointFilterInvocationContext context, EndpointFilterDelegate next)
    {
        var request = context.HttpContext.Request;
        if (request.Query.Count == 0)
            return next(context);

        var metadata = context.HttpContext.GetEndpoint()?.Metadata ?? EndpointMetadataCollection.Empty;
        var ofReport = metadata.GetMetadata<Report>()?.Parameters.Select(parameter => parameter.Name) ?? [];
        var ofHandler = metadata.OfType<IParameterBindingMetadata>().Where(parameter => parameter.HasTryParse).Select(parameter => parameter.Name);
        var known = ofReport.Concat(ofHandler).Where(name => !request.RouteValues.ContainsKey(name)).ToList();
        var expected = known.Count == 0 ? "this route takes none" : $"expected {string.Join(", ", known)}";
        var faults = request.Query.Keys.Except(known, StringComparer.OrdinalIgnoreCase)
            .Select(name => new Fault(Fault.Excerpt(name), $"is not a known parameter; {expected}")).ToList();
        return faults.Count == 0 ? next(context) : throw new InputRefusedException(faults);
    }
}
