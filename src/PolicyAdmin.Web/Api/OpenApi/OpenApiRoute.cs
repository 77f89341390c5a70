using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;
using PolicyAdmin.Core;
using PolicyAdmin.Web.Access;

namespace PolicyAdmin.Web.Api.OpenApi;

/// <summary>
/// The OpenAPI document. Routes and answers come from the code. Input is read without types, so its schemas are written in
/// schemas.json; that, operations.json and parameters.json have the prose, and examples.json holds exchanges that a test replays.
/// </summary>
internal static class OpenApiRoute
{
    private const string Version = "v1";

    public static void AddOpenApiDocument(this IServiceCollection services) => services.AddOpenApi(Version, options =>
    {
        // Generated clients know every list as a PageOf something.
        options.CreateSchemaReferenceId = type => OpenApiOptions.CreateDefaultSchemaReferenceId(type)?.Replace("ReportPageOf", "PageOf", StringComparison.Ordinal);
        options.AddSchemaTransformer<GeneratedSchemas>().AddOperationTransformer((operation, context, _) =>
        {
            if (RouteRoles.RolesOf(context.Description.ActionDescriptor.EndpointMetadata) is { } roles)
                operation.Description = $"Roles: {string.Join(", ", roles.Select(role => role.JsonName()))}.";
            return Task.CompletedTask;
        });
    });

    public static void MapOpenApiDocument(this WebApplication app, PathString pathBase)
    {
        var document = new Lazy<Task<string>>(() => WriteAsync(app.Services.GetRequiredKeyedService<IOpenApiDocumentProvider>(Version), pathBase));
        app.MapGet($"/openapi/{Version}.json", async () => TypedResults.Text(await document.Value, "application/json; charset=utf-8")).AllowAnonymous().ExcludeFromDescription();
    }

    private static async Task<string> WriteAsync(IOpenApiDocumentProvider generator, PathString pathBase)
    {
        var generated = await generator.GetOpenApiDocumentAsync();
        var document = JsonNode.Parse(await generated.SerializeAsJsonAsync(OpenApiSpecVersion.OpenApi3_1)) ?? new JsonObject();
        Merge(document, Resource("operations.json"));
        Merge(document.At("components", "schemas"), Resource("schemas.json"));
        if (pathBase.HasValue)
            document["servers"] = new JsonArray(new JsonObject { ["url"] = pathBase.Value });

        var parameters = Resource("parameters.json");
        foreach (var (route, methods) in document.At("paths").Where(path => path.Key.StartsWith($"/{Version}/", StringComparison.Ordinal)))
        {
            foreach (var (method, operation) in methods?.AsObject() ?? [])
                Complete(operation ?? new JsonObject(), parameters, isPost: method == "post", namesOne: route.Contains('{', StringComparison.Ordinal));
        }

        foreach (var example in Resource("examples.json").AsArray().OfType<JsonObject>())
            AddExample(document, example);
        return document.ToJsonString(new JsonSerializerOptions(JsonOutput.Options) { WriteIndented = true, NewLine = "\n" }) + "\n";
    }

    /// <summary>Adds what the operations have in common: their parameters' meaning, problems, and CSV for lists.</summary>
    private static void Complete(JsonNode operation, JsonNode parameters, bool isPost, bool namesOne)
    {
        foreach (var parameter in operation["parameters"]?.AsArray().OfType<JsonObject>() ?? [])
            Merge(parameter, parameters[$"{parameter["name"]}"] ?? new JsonObject());

        var responses = operation.At("responses");
        if ($"{responses["200"]?["content"]?["application/json"]?["schema"]?["$ref"]}".Contains("/PageOf", StringComparison.Ordinal))
            responses.At("200", "content", "text/csv", "schema")["type"] = "string";

        (int Status, string Name, bool Applies)[] problems =
        [
            (400, "BadParameter", operation["parameters"] is not null), (401, "NoKey", true), (403, "WrongRole", true), (404, "NotFound", namesOne),
            (413, "TooLarge", isPost), (422, "Refused", true), (429, "TooManyRequests", true), (503, "Unavailable", true),
        ];
        foreach (var (status, name, _) in problems.Where(problem => problem.Applies))
            responses.TryAdd($"{status}", new JsonObject { ["$ref"] = $"#/components/responses/{name}" });
    }

    private static void AddExample(JsonNode document, JsonObject example)
    {
        var operation = document.At("paths", $"{example["route"]}", $"{example["method"]}");
        var response = operation.At("responses", $"{example["status"]}");
        if (response["$ref"] is { } shared)
            response = document.At($"{shared}".Split('/')[1..]);

        if (example["body"] is { } body)
            Add(operation.At("requestBody"), body);
        Add(response, example["answer"]);

        void Add(JsonObject owner, JsonNode? value) => owner.At("content", owner.At("content").First().Key, "examples")[$"{example["name"]}"] = new JsonObject { ["value"] = value?.DeepClone() };
    }

    /// <summary>A JSON merge patch (RFC 7396): objects are joined, null removes, and all else replaces.</summary>
    private static void Merge(JsonNode target, JsonNode patch)
    {
        foreach (var (name, value) in patch.AsObject())
        {
            if (value is JsonObject && target[name] is JsonObject inner)
                Merge(inner, value);
            else if (value is null)
                target.AsObject().Remove(name);
            else
                target[name] = value.DeepClone();
        }
    }

    /// <summary>The object at a path, made where it is absent.</summary>
    private static JsonObject At(this JsonNode node, params string[] path) => path.Aggregate(node, (outer, name) => outer[name] ??= new JsonObject()).AsObject();

    private static JsonNode Resource(string name)
    {
        using var stream = typeof(OpenApiRoute).Assembly.GetManifestResourceStream($"openapi/{name}") ?? throw new InvalidOperationException($"{name} was not built in.");
        return JsonNode.Parse(stream) ?? new JsonObject();
    }
}
