using System.Globalization;
using System.Text.Json.Nodes;
using Microsoft.OpenApi;

namespace PolicyAdmin.Web.Api.OpenApi;

/// <summary>Short names for the kinds of schema that input has.</summary>
internal static class Schema
{
    public static Field Required(string name, IOpenApiSchema schema, string? means = null) => new(name, schema.Means(means), IsRequired: true);

    public static Field Optional(string name, IOpenApiSchema schema, string? means = null) => new(name, schema.Means(means), IsRequired: false);

    /// <summary>An object with these fields and no others.</summary>
    public static OpenApiSchema Fields(params Field[] fields) => new()
    {
        Type = JsonSchemaType.Object,
        Required = fields.Where(field => field.IsRequired).Select(field => field.Name).ToHashSet(),
        Properties = fields.ToDictionary(field => field.Name, field => field.Schema),
        AdditionalPropertiesAllowed = false,
    };

    public static OpenApiSchemaReference Named(string name) => new(name);

    public static OpenApiSchema Text(int? longest = null) => new() { Type = JsonSchemaType.String, MaxLength = longest };

    public static OpenApiSchema Exactly(string text) => new() { Type = JsonSchemaType.String, Const = text };

    public static OpenApiSchema Choice(string[] choices, string? byDefault = null) =>
        new() { Type = JsonSchemaType.String, Enum = [.. choices.Select(choice => (JsonNode)choice)], Default = byDefault };

    public static OpenApiSchema Choice<T>(T? byDefault = null)
        where T : struct, Enum => Choice([.. Enum.GetValues<T>().Select(choice => choice.JsonName())], byDefault?.JsonName());

    public static OpenApiSchema Flag() => new() { Type = JsonSchemaType.Boolean };

    public static OpenApiSchema Date() => new() { Type = JsonSchemaType.String, Format = "date" };

    public static OpenApiSchema Number(double? least = null, double? most = null) => new()
    {
        Type = JsonSchemaType.Number,
        Minimum = least?.ToString(CultureInfo.InvariantCulture),
        Maximum = most?.ToString(CultureInfo.InvariantCulture),
    };

    public static OpenApiSchema Share(string means = "5% is 0.05.") =>
        new() { Type = JsonSchemaType.Number, Minimum = "0", ExclusiveMaximum = "1", Description = means };

    public static OpenApiSchema Whole(int? least = null, int? most = null) =>
        new() { Type = JsonSchemaType.Integer, Minimum = least is null ? null : $"{least}", Maximum = most is null ? null : $"{most}" };

    public static OpenApiSchema ListOf(IOpenApiSchema item, int? least = null, int? most = null) =>
        new() { Type = JsonSchemaType.Array, Items = item, MinItems = least, MaxItems = most };

    public static OpenApiSchema OneOf(params IOpenApiSchema[] choices) => new() { OneOf = [.. choices] };

    /// <summary>One of the choices that the field <c>kind</c> tells apart.</summary>
    public static OpenApiSchema Kind(string title, string kind, Field[] fields)
    {
        var schema = Fields([Required("kind", Exactly(kind)), .. fields]);
        schema.Title = title;
        return schema;
    }

    public static OpenApiSchema OneOrMany(string name, int most) => OneOf(Named(name), ListOf(Named(name), most: most));

    public static IOpenApiSchema Means(this IOpenApiSchema schema, string? description)
    {
        schema.Description ??= description;
        return schema;
    }

    internal sealed record Field(string Name, IOpenApiSchema Schema, bool IsRequired);
}
