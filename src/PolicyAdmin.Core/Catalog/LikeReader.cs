using System.Text.Json;
using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Core.Catalog;

/// <summary>Reads a basis's <c>like</c>, which names the basis that it takes its other top-level fields from.</summary>
internal static class LikeReader
{
    /// <summary>The parts of an object that a new one drops without a word, if it was meant to change only one of them.</summary>
    private static readonly string[] Objects = ["projection", "expenses"];

    /// <summary>Adds the missing fields to <paramref name="fields"/>. False where a fault was recorded.</summary>
    public static bool Read(JsonFields fields, Func<string, CatalogBasis?> find, List<string> warnings)
    {
        var like = fields["like"];
        if (!like.IsPresent)
            return true;
        if (like.Text()?.Trim() is not { } code)
            return false;
        if (find(code) is not { } original)
        {
            like.Expected("the code of a stored basis, or of one before it in this file");
            return false;
        }

        foreach (var name in Objects)
        {
            if (fields.HasStructure(name) && original.Definition.TryGetProperty(name, out var old) && Dropped(old, fields[name]) is [_, ..] dropped)
                warnings.Add($"{name} replaces the whole {name} of {code}, so it no longer has {string.Join(", ", dropped)}");
        }

        fields.TakeRestFrom(original.Definition);
        return true;
    }

    private static List<string> Dropped(JsonElement old, JsonField given)
    {
        var names = given.Inside().Select(member => member.Name).ToHashSet(StringComparer.OrdinalIgnoreCase);
        return [.. old.EnumerateObject().Where(member => !names.Contains(member.Name) && !IsNothing(member.Value)).Select(member => member.Name)];
    }

    private static bool IsNothing(JsonElement value) =>
        value.ValueKind == JsonValueKind.Object ? value.EnumerateObject().All(member => IsNothing(member.Value)) : value.ToString() == "0";
}
