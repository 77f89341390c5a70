using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;
using PolicyAdmin.Core.Policies;

namespace PolicyAdmin.Web.Api.OpenApi;

/// <summary>Describes the bodies of requests. The framework's <c>Accepts</c> would also refuse every other Content-Type.</summary>
internal static class InputSchemas
{
    /// <summary>The body has the fields of a record, and no others. It may be left out if each of them may.</summary>
    public static RouteHandlerBuilder Takes<TBody>(this RouteHandlerBuilder route) =>
        route.AddOpenApiOperationTransformer(async (operation, context, cancellation) =>
        {
            var schema = AsInput(await context.GetOrCreateSchemaAsync(typeof(TBody), null, cancellation));
            schema.AdditionalPropertiesAllowed = false;
            operation.RequestBody = Body(schema, isRequired: schema.Required is { Count: > 0 });
        });

    /// <summary>The body fits a named schema. With <paramref name="orArrayOf"/>, it may be an array of up to so many.</summary>
    public static RouteHandlerBuilder Takes(this RouteHandlerBuilder route, string schemaName, int? orArrayOf = null) =>
        route.AddOpenApiOperationTransformer((operation, _, _) =>
        {
            var one = new OpenApiSchemaReference(schemaName);
            var array = new OpenApiSchema { Type = JsonSchemaType.Array, Items = one, MaxItems = orArrayOf };
            operation.RequestBody = Body(orArrayOf is null ? one : new OpenApiSchema { OneOf = [one, array] }, isRequired: true);
            return Task.CompletedTask;
        });

    /// <summary>Adds the schema of each kind of event, from the contract of the same name.</summary>
    public static async Task AddEventsAsync(OpenApiDocument document, OpenApiDocumentTransformerContext context, CancellationToken cancellation)
    {
        var contracts = typeof(Contracts.PolicyIssued).Assembly.GetExportedTypes().ToDictionary(type => type.Name);
        var kinds = Enum.GetNames<EventType>();
        foreach (var kind in kinds)
        {
            var schema = AsInput(await context.GetOrCreateSchemaAsync(contracts[kind], null, cancellation));
            var type = new OpenApiSchema { Type = JsonSchemaType.String, Const = kind };
            schema.Properties = schema.Properties!.Prepend(new("type", type)).ToDictionary();
            document.AddComponent(kind, schema);
        }

        document.AddComponent("PolicyEvent", new OpenApiSchema { OneOf = [.. kinds.Select(kind => new OpenApiSchemaReference(kind))] });
    }

    /// <summary>The generator describes a record as an answer. In input, money may be a number, and a field is left out, not null.</summary>
    private static OpenApiSchema AsInput(OpenApiSchema record)
    {
        record.Properties = record.Properties!.ToDictionary(field => field.Key, field => AsInputField((OpenApiSchema)field.Value));
        record.Required = record.Properties.Keys.Where(record.Required!.Contains).ToHashSet();
        return record;
    }

    private static IOpenApiSchema AsInputField(OpenApiSchema field)
    {
        if (field.Format == "decimal")
            return new OpenApiSchemaReference("Amount");
        field.Type &= ~JsonSchemaType.Null;
        if (field.Type == JsonSchemaType.Integer)
            field.Format = null;
        return field;
    }

    private static OpenApiRequestBody Body(IOpenApiSchema schema, bool isRequired) => new()
    {
        Required = isRequired,
        Content = new Dictionary<string, OpenApiMediaType> { ["application/json"] = new() { Schema = schema } },
    };
}
