using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using PolicyAdmin.Core;

namespace PolicyAdmin.Integration.Tests.Web.Api;

/// <summary>JSON files in the repository that hold what other programs rely on. POLICYADMIN_UPDATE_SNAPSHOTS=1 writes them anew.</summary>
internal static partial class Snapshot
{
    private const int Width = 170;

    public static JsonNode Read(string file) => JsonNode.Parse(File.ReadAllText(PathOf(file)))!;

    /// <param name="file">The snapshot.</param>
    /// <param name="actual">What it must be.</param>
    /// <param name="inAnyOrder">Whether an object's members may stand in another order. The items of a list never may.</param>
    public static void Match(string file, JsonNode actual, bool inAnyOrder = false)
    {
        IEnumerable<string> Lines(JsonNode node) => Format(inAnyOrder ? Sorted(node) : node, "").Split('\n').Append("");

        if (Environment.GetEnvironmentVariable("POLICYADMIN_UPDATE_SNAPSHOTS") == "1")
            File.WriteAllText(PathOf(file), Format(actual, "") + "\n");
        var difference = Lines(Read(file)).Zip(Lines(actual)).Index().FirstOrDefault(line => line.Item.First != line.Item.Second);
        Assert.True(
            difference == default,
            $"{file} differs at line {difference.Index + 1}. If the change is meant and breaks no client, run with POLICYADMIN_UPDATE_SNAPSHOTS=1.\n- {difference.Item.First}\n+ {difference.Item.Second}");
    }

    /// <summary>The same with one value for every instant and trace id, and factors to twelve digits, which all processors agree on.</summary>
    public static JsonNode? Steady(JsonNode? node) => node switch
    {
        JsonObject fields => new JsonObject(fields.Select(field => KeyValuePair.Create(field.Key, Steady(field.Value)))),
        JsonArray items => new JsonArray([.. items.Select(Steady)]),
        null => null,
        _ when Instant().IsMatch($"{node}") => "2026-01-05T09:30:00Z",
        _ when TraceId().IsMatch($"{node}") => "00-5f1c0b7e9d3a4c62a8e47b10c9d2f356-7a3e91c4d05b28f6-00",
        _ when node.GetValueKind() == JsonValueKind.Number && node.ToJsonString().Contains('.', StringComparison.Ordinal) =>
            JsonNode.Parse(node.GetValue<double>().ToString("G12", CultureInfo.InvariantCulture)),
        _ => node.DeepClone(),
    };

    private static JsonNode? Sorted(JsonNode? node) => node switch
    {
        JsonObject fields => new JsonObject(
            fields.OrderBy(field => field.Key, StringComparer.Ordinal).Select(field => KeyValuePair.Create(field.Key, Sorted(field.Value)))),
        JsonArray items => new JsonArray([.. items.Select(Sorted)]),
        _ => node?.DeepClone(),
    };

    /// <summary>Whatever fits on one line stays on one.</summary>
    private static string Format(JsonNode? node, string indent)
    {
        var inner = indent + "  ";
        var (parts, brackets) = node switch
        {
            JsonObject fields => (fields.Select(field => $"{JsonOutput.Write(field.Key)}: {Format(field.Value, inner)}").ToList(), "{}"),
            JsonArray items => ([.. items.Select(item => Format(item, inner))], "[]"),
            _ => ([], ""),
        };
        var line = string.Join(", ", parts);
        return brackets.Length == 0 ? JsonOutput.Write(node)
            : indent.Length + line.Length < Width && !line.Contains('\n', StringComparison.Ordinal) ? $"{brackets[0]}{line}{brackets[1]}"
            : $"{brackets[0]}\n{inner}{string.Join($",\n{inner}", parts)}\n{indent}{brackets[1]}";
    }

    public static string PathOf(string file)
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "PolicyAdmin.sln")))
            folder = folder.Parent!;
        return Path.Combine(folder.FullName, file);
    }

    [GeneratedRegex(@"^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?Z$")]
    private static partial Regex Instant();

    [GeneratedRegex("^00-[0-9a-f]{32}-[0-9a-f]{16}-0[0-3]$")]
    private static partial Regex TraceId();
}
