using System.Collections.Concurrent;
using System.Collections.Immutable;
using System.Text.Json;
using System.Text.Json.Serialization;
using PolicyAdmin.Actuarial;

namespace PolicyAdmin.Core.Catalog;

/// <summary>Reserve methods in order, the held one first. Equal lists are one object, so comparing them costs nothing.</summary>
[JsonConverter(typeof(Converter))]
public sealed class MethodList
{
    private static readonly ConcurrentDictionary<string, MethodList> Known = new();

    private MethodList(string text)
    {
        Text = text;
        Items = [.. text.Split(',', StringSplitOptions.RemoveEmptyEntries).Select(name => Enum.Parse<ReserveMethod>(name, ignoreCase: true))];
        SlotsByName = [.. Enumerable.Range(0, Items.Length).OrderBy(slot => Items[slot].JsonName(), StringComparer.Ordinal)];
        HasEstimates = Items.Any(method => method.IsEstimate());
        WithSchedules = HasEstimates ? Of(Items.Where(method => !method.IsEstimate())) : this;
    }

    /// <summary>The names with commas between: the stored form.</summary>
    public string Text { get; }

    public ImmutableArray<ReserveMethod> Items { get; }

    /// <summary>The indexes of <see cref="Items"/> in the alphabetical order of their names.</summary>
    public ImmutableArray<int> SlotsByName { get; }

    /// <summary>Whether one of them comes from a projection.</summary>
    public bool HasEstimates { get; }

    /// <summary>The others, which have a schedule by policy year. There may be none.</summary>
    public MethodList WithSchedules { get; }

    public static MethodList Parse(string text) => Known.GetOrAdd(text, key => new MethodList(key));

    public static MethodList Of(IEnumerable<ReserveMethod> methods) => Parse(string.Join(',', methods.Select(method => method.JsonName())));

    public override string ToString() => Text;

    private sealed class Converter : JsonConverter<MethodList>
    {
        public override MethodList Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            Of(JsonSerializer.Deserialize<ReserveMethod[]>(ref reader, options) ?? []);

        public override void Write(Utf8JsonWriter writer, MethodList value, JsonSerializerOptions options) => JsonSerializer.Serialize(writer, value.Items, options);
    }
}
