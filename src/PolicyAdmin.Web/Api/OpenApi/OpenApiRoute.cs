using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;
using PolicyAdmin.Web.Access;

namespace PolicyAdmin.Web.Api.OpenApi;

/// <summary>
/// The OpenAPI document. Routes and answers come from the code, and the files beside this one add what it cannot say:
/// schemas.json has prose and a few shared schemas, operations.json the unusual answers, and parameters.json the parameters
/// that several routes have. examples.json holds exchanges that a test replays.
/// </summary>
internal static class OpenApiRoute
{
    private const string Version = "v1";

    /// <summary>By name, the words for a parameter that has no <c>[Description]</c>.</summary>
    public static JsonObject CommonParameters => Resource("parameters.json").AsObject();

    public static void AddOpenApiDocument(this IServiceCollection services) => services.AddOpenApi(Version, options =>
    {
        // Generated clients know every list as a PageOf something.
        options.CreateSchemaReferenceId = type =>
            OpenApiOptions.CreateDefaultSchemaReferenceId(type)?.Replace("ReportPageOf", "PageOf", StringComparison.Ordinal);
        options.AddSchemaTransformer<GeneratedSchemas>().AddDocumentTransformer<InputSchemas>();
        options.AddOperationTransformer((operation, context, _) =>
        {
            var metadata = context.Description.ActionDescriptor.EndpointMetadata;
            if (RouteRoles.RolesOf(metadata) is { } roles)
                operation.Description = $"Roles: {string.Join(", ", roles.Select(role => role.JsonName()))}.";
            if (metadata.OfType<IAllowAnonymous>().Any())
                operation.Security = [];
            return Task.CompletedTask;
        });
    });

    /// <summary>Describes a route's body. The framework's <c>Accepts</c> would also refuse every other Content-Type.</summary>
    public static RouteHandlerBuilder Takes(this RouteHandlerBuilder route, IOpenApiSchema body) =>
        route.AddOpenApiOperationTransformer((operation, _, _) =>
        {
            var content = new Dictionary<string, OpenApiMediaType> { ["application/json"] = new() { Schema = body } };
            operation.RequestBody = new OpenApiRequestBody { Required = true, Content = content };
            return Task.CompletedTask;
        });

    public static void MapOpenApiDocument(this WebApplication app, PathString pathBase)
    {
        var document = new Lazy<Task<string>>(() => WriteAsync(app.Services, pathBase));
        app.MapGet($"/openapi/{Version}.json", async () => TypedResults.Text(await document.Value, "application/json; charset=utf-8"))
            .AllowAnonymous().ExcludeFromDescription();
    }

    private static async Task<string> WriteAsync(IServiceProvider services, PathString pathBase)
    {
        var generated = await services.GetRequiredKeyedService<IOpenApiDocumentProvider>(Version).GetOpenApiDocumentAsync();
        var document = JsonNode.Parse(await generated.SerializeAsJsonAsync(OpenApiSpecVersion.OpenApi3_1)) ?? new JsonObject();
        Merge(document, Resource("operations.json"));
        Merge(document.At("components", "schemas"), Resource("schemas.json"));
        if (pathBase.HasValue)
            document["servers"] = new JsonArray(new JsonObject { ["url"] = pathBase.Value });

        foreach (var (route, methods) in document.At("paths").Where(path => path.Key.StartsWith($"/{Version}/", StringComparison.Ordinal)))
        {
            foreach (var (method, operation) in methods?.AsObject() ?? [])
                Complete(operation ?? new JsonObject(), isPost: method == "post", namesOne: route.Contains('{', StringComparison.Ordinal));
        }

        foreach (var example in Resource("examples.json").AsArray().OfType<JsonObject>())
            AddExample(document, example);
        return document.ToJsonString(new JsonSerializerOptions(JsonOutput.Options) { WriteIndented = true, NewLine = "\n" }) + "\n";
    }

    /// <summary>Adds what the operations have in common: their parameters' meaning, problems, and CSV for lists.</summary>
    private static void Complete(JsonNode operation, bool isPost, bool namesOne)
    {
        var parameters = operation["parameters"]?.AsArray().OfType<JsonObject>().ToList() ?? [];
        foreach (var parameter in parameters.Where(parameter => !parameter.ContainsKey("description")))
            Merge(parameter, CommonParameters.At($"{parameter["name"]}"));

        var responses = operation.At("responses");
        if ($"{responses["200"]?["content"]?["application/json"]?["schema"]?["$ref"]}".Contains("/PageOf", StringComparison.Ordinal))
            responses.At("200", "content", "text/csv", "schema")["type"] = "string";

        (int Status, string Name, bool Applies, string Description)[] problems =
        [
            (400, "BadParameter", parameters.Count > 0, "A number or a flag in the query cannot be read, or is missing."),
            (401, "NoKey", true, "The key or token is missing, unknown, revoked or expired."),
            (403, "WrongRole", true, "The role may not use this route."),
            (404, "NotFound", namesOne, "There is no such policy, run, what-if or study, or the run has no results."),
            (413, "TooLarge", isPost, "The body or its array is past the limit. Nothing was stored."),
            (422, "Refused", true, "The input is invalid; `errors` lists every fault."),
            (429, "TooManyRequests", true, "Past the key's limit. Nothing was done."),
            (503, "Unavailable", true, "The database is not available. Send the same request again."),
        ];
        foreach (var (status, name, _, description) in problems.Where(problem => problem.Applies))
        {
            responses.TryAdd($"{status}", new JsonObject { ["$ref"] = $"#/components/responses/{name}" });
            operation.Root.At("components", "responses").TryAdd(name, Problem(description, asksToWait: status is 429 or 503));
        }
    }

    private static JsonObject Problem(string description, bool asksToWait)
    {
        var response = new JsonObject { ["description"] = description };
        if (asksToWait)
            response.At("headers")["Retry-After"] = JsonNode.Parse("""{"description": "Seconds to wait.", "schema": {"type": "integer"}}""");
        response.At("content", "application/problem+json", "schema")["$ref"] = "#/components/schemas/Problem";
        return response;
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

        void Add(JsonObject owner, JsonNode? value) =>
            owner.At("content", owner.At("content").First().Key, "examples", $"{example["name"]}")["value"] = value?.DeepClone();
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
    private static JsonObject At(this JsonNode node, params string[] path) =>
        path.Aggregate(node, (outer, name) => outer[name] ??= new JsonObject()).AsObject();

    private static JsonNode Resource(string name)
    {
        using var stream = typeof(OpenApiRoute).Assembly.GetManifestResourceStream($"openapi/{name}")
            ?? throw new InvalidOperationException($"{name} was not built in.");
        return JsonNode.Parse(stream) ?? new JsonObject();
    }
}
