using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;
using PolicyAdmin.Actuarial;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Catalog;

namespace PolicyAdmin.Web.Api.OpenApi;

/// <summary>Tells the schema generator what it cannot see: what our converters write, and that nulls are left out.</summary>
internal sealed class GeneratedSchemas : IOpenApiSchemaTransformer
{
    public Task TransformAsync(OpenApiSchema schema, OpenApiSchemaTransformerContext context, CancellationToken cancellationToken)
    {
        var info = context.JsonTypeInfo;
        var type = Nullable.GetUnderlyingType(info.Type) ?? info.Type;
        if (type == typeof(decimal))
            AsMoney(schema);
        else if (info.ElementType == typeof(decimal))
            schema.Items = AsMoney(new OpenApiSchema());
        else if (type == typeof(DateTimeOffset))
            (schema.Type, schema.Format) = (JsonSchemaType.String, "date-time");
        else if (type == typeof(MethodList))
            (schema.Type, schema.Items) = (JsonSchemaType.Array, new OpenApiSchema { Type = JsonSchemaType.String, Enum = [.. Enum.GetValues<ReserveMethod>().Select(method => (JsonNode)method.JsonName())] });
        else if (type.IsEnum)
            (schema.Type, schema.Enum) = (JsonSchemaType.String, [.. Enum.GetNames(type).Select(name => (JsonNode)JsonNamingPolicy.CamelCase.ConvertName(name))]);
        else if (info.Kind == JsonTypeInfoKind.Object)
            schema.Required = new SortedSet<string>(info.Properties.Where(IsAlwaysWritten).Select(property => property.Name), StringComparer.Ordinal);
        return Task.CompletedTask;
    }

    private static OpenApiSchema AsMoney(OpenApiSchema schema)
    {
        (schema.Type, schema.Format, schema.Pattern) = (JsonSchemaType.String, "decimal", @"^-?[0-9]+(\.[0-9]+)?$");
        return schema;
    }

    private static bool IsAlwaysWritten(JsonPropertyInfo property) =>
        property.AttributeProvider?.GetCustomAttributes(typeof(JsonIgnoreAttribute), inherit: true) is [JsonIgnoreAttribute ignore]
            ? ignore.Condition == JsonIgnoreCondition.Never
            : !property.IsGetNullable;
}
