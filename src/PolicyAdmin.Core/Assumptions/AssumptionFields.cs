using System.Text.Json;
using System.Text.Json.Nodes;
using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Core.Assumptions;

/// <summary>Joins strict JSON reading to the library's own checks.</summary>
internal static class AssumptionFields
{
    /// <summary>What <paramref name="make"/> gives; or null, with the library's objection recorded on the member at fault.</summary>
    public static T? Checked<T>(this JsonFields fields, Func<T> make)
        where T : class
    {
        try
        {
            return make();
        }
        catch (ActuarialException fault)
        {
            fields.Refuse(fault.Parameter, fault.Message);
            return null;
        }
    }

    /// <summary>Whether an optional member was given but could not be read.</summary>
    public static bool Spoils(this JsonField field, object? read) => field.IsPresent && read is null;

    /// <summary>A number with no negative zero, which would be written differently from the zero that it equals.</summary>
    public static double? Figure(this JsonField field) => field.Number() + 0.0;

    /// <summary>A column of a file, by its heading or its number.</summary>
    public static string? ColumnName(this JsonField field) =>
        field.Element.ValueKind == JsonValueKind.Number ? field.Element.GetRawText() : field.Text();

    /// <summary>An optional choice; null only where it is invalid.</summary>
    public static T? ChoiceOr<T>(this JsonField field, T usual)
        where T : struct, Enum => field.IsPresent ? field.Choice<T>() : usual;

    /// <summary>Required numbers, which are also copied to <paramref name="json"/>; null unless all are there.</summary>
    public static double[]? Parameters(this JsonFields fields, JsonObject json, params string[] names)
    {
        var figures = Array.ConvertAll(names, name => fields.Required(name).Figure());
        foreach (var (name, figure) in names.Zip(figures))
            json[name] = figure;
        return figures.Contains(null) ? null : [.. figures.OfType<double>()];
    }

    /// <summary>A list of numbers, each of which must pass <paramref name="isFit"/>.</summary>
    public static double[]? Figures(this JsonField field, int most, Func<double, bool> isFit, string expected)
    {
        var figures = field.Items(1, most)?.Select(item => item.Figure(isFit, expected)).ToList();
        return figures is null || figures.Contains(null) ? null : [.. figures.OfType<double>()];
    }

    public static double? Figure(this JsonField field, Func<double, bool> isFit, string expected)
    {
        var figure = field.Figure();
        if (figure is null || isFit(figure.Value))
            return figure;
        field.Expected(expected);
        return null;
    }

    public static JsonArray ToJson(this IEnumerable<double> figures) => [.. figures.Select(figure => (JsonNode)figure)];
}
