using System.Text.Json;
using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Core.Assumptions;

/// <summary>Keeps the rows that have <paramref name="Value"/> in a column, which is named by its heading or its number from 1.</summary>
public sealed record RowCondition(string Column, string Value)
{
    public override string ToString() => $"{Column}={Value}";
}

/// <summary>Picks one table from a file that stacks several: the rows that meet every condition.</summary>
public sealed record RowFilter(IReadOnlyList<RowCondition> Conditions)
{
    public const string Expectation = "a heading, = and a value, such as Year=2021";

    private const int MostConditions = 16;

    /// <summary>Reads "Year=2021" or "Year=2021,Sex=M". Null where a text has another form.</summary>
    public static RowFilter? Parse(IEnumerable<string> texts)
    {
        var conditions = new List<RowCondition>();
        foreach (var text in texts.SelectMany(Separate))
        {
            if (text.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } column, { Length: > 0 } value])
                return null;
            conditions.Add(new RowCondition(column, value));
        }

        return new RowFilter(conditions);
    }

    public bool Equals(RowFilter? other) => other is not null && Conditions.SequenceEqual(other.Conditions);

    public override int GetHashCode() => Conditions.Aggregate(0, HashCode.Combine);

    public override string ToString() => string.Join(", ", Conditions);

    /// <summary>Reads <c>{"Year": 2021}</c>, or one or several texts as on the command line. Null where absent, or with a fault recorded.</summary>
    internal static RowFilter? Read(JsonField field)
    {
        if (!field.IsPresent)
            return null;

        var filter = field.Element.ValueKind == JsonValueKind.Object ? FromObject(field) : FromTexts(field);
        if (filter is { Conditions.Count: > 0 and <= MostConditions })
            return filter;
        field.Expected("headings with their values, such as {\"Year\": 2021, \"Sex\": \"M\"}");
        return null;
    }

    /// <summary>A comma separates conditions only where each part is one, since a value may hold a comma.</summary>
    private static string[] Separate(string text)
    {
        var parts = text.Split(',');
        return parts.All(part => part.Contains('=')) ? parts : [text];
    }

    private static RowFilter? FromObject(JsonField field)
    {
        var conditions = new List<RowCondition>();
        foreach (var member in field.Element.EnumerateObject())
        {
            if (TextOf(() => member.Name) is not { } column || ValueOf(member.Value) is not { } value)
                return null;
            conditions.Add(new RowCondition(column, value));
        }

        return new RowFilter(conditions);
    }

    private static RowFilter? FromTexts(JsonField field)
    {
        JsonElement[] items = field.IsArray ? [.. field.Element.EnumerateArray()] : [field.Element];
        return Parse(items.Select(item => ValueOf(item) ?? ""));
    }

    private static string? ValueOf(JsonElement element) => element.ValueKind switch
    {
        JsonValueKind.String => TextOf(element.GetString),
        JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False => element.GetRawText(),
        _ => null,
    };

    private static string? TextOf(Func<string?> read)
    {
        try
        {
            return read()?.Trim() is { Length: > 0 } text ? text : null;
        }
        catch (InvalidOperationException)
        {
            // A lone surrogate is well-formed JSON but not text.
            return null;
        }
    }
}
