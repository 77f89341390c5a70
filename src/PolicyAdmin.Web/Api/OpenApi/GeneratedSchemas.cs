using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace PolicyAdmin.Web.Api.OpenApi;

/// <summary>Tells the schema generator what it cannot see: what our converters write, and that nulls are left out.</summary>
internal sealed class GeneratedSchemas : IOpenApiSchemaTransformer
{
    private const string Money = @"^-?[0-9]+(\.[0-9]+)?$";

    public Task TransformAsync(OpenApiSchema schema, OpenApiSchemaTransformerContext context, CancellationToken cancellationToken)
    {
        var info = context.JsonTypeInfo;
        var type = Nullable.GetUnderlyingType(info.Type) ?? info.Type;
        if (type == typeof(decimal))
            AsText(schema, "decimal", Money);
        else if (info.ElementType == typeof(decimal))
            schema.Items = AsText(new OpenApiSchema(), "decimal", Money);
        else if (type == typeof(DateTimeOffset))
            AsText(schema, "date-time");
        else if (type == typeof(MethodList))
            AsListOf(schema, AsChoice(new OpenApiSchema(), typeof(ReserveMethod)));
        else if (type.IsEnum)
            AsChoice(schema, type);
        else if (info.Kind == JsonTypeInfoKind.Object)
            schema.Required = new SortedSet<string>(info.Properties.Where(IsAlwaysWritten).Select(field => field.Name), StringComparer.Ordinal);
        return Task.CompletedTask;
    }

    private static OpenApiSchema AsText(OpenApiSchema schema, string format, string? pattern = null)
    {
        schema.Type = JsonSchemaType.String;
        schema.Format = format;
        schema.Pattern = pattern;
        return schema;
    }

    private static OpenApiSchema AsChoice(OpenApiSchema schema, Type choices)
    {
        schema.Type = JsonSchemaType.String;
        schema.Enum = [.. Enum.GetNames(choices).Select(name => (JsonNode)JsonNamingPolicy.CamelCase.ConvertName(name))];
        return schema;
    }

    private static void AsListOf(OpenApiSchema schema, OpenApiSchema item)
    {
        schema.Type = JsonSchemaType.Array;
        schema.Items = item;
    }

    private static bool IsAlwaysWritten(JsonPropertyInfo property) =>
        property.AttributeProvider?.GetCustomAttributes(typeof(JsonIgnoreAttribute), inherit: true) is [JsonIgnoreAttribute ignore]
            ? ignore.Condition == JsonIgnoreCondition.Never
            : !property.IsGetNullable;
}
