using System.Text.Json;
using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Core.Policies;

/// <summary>A field in which two events differ. A value is "nothing" where that event lacks the field.</summary>
public sealed record EventDifference(string Field, string Stored, string Sent);

public static class EventDifferences
{
    private const string Nothing = "nothing";
    private const int LongestWord = 30;

    /// <summary>Compares two canonical forms, so a default counts as the value that it stands for.</summary>
    public static List<EventDifference> Between(string storedContent, string sentContent)
    {
        var stored = Values(JsonElement.Parse(storedContent), "").ToDictionary();
        var sent = Values(JsonElement.Parse(sentContent), "").ToDictionary();
        return
        [
            .. stored.Keys.Union(sent.Keys)
                .Where(field => stored.GetValueOrDefault(field) != sent.GetValueOrDefault(field))
                .Select(field => Of(field, stored.GetValueOrDefault(field, Nothing), sent.GetValueOrDefault(field, Nothing))),
        ];
    }

    /// <summary>Long texts are quoted from the word in which they start to differ.</summary>
    private static EventDifference Of(string field, string stored, string sent)
    {
        if (Fault.Excerpt(stored) != Fault.Excerpt(sent))
            return new EventDifference(field, Fault.Excerpt(stored), Fault.Excerpt(sent));

        var common = stored.AsSpan().CommonPrefixLength(sent);
        var start = Math.Max(stored.AsSpan(0, common).LastIndexOf(' ') + 1, common - LongestWord);
        return new EventDifference(field, $"…{Fault.Excerpt(stored[start..])}", $"…{Fault.Excerpt(sent[start..])}");
    }

    private static IEnumerable<(string Field, string Value)> Values(JsonElement element, string path) => element.ValueKind switch
    {
        JsonValueKind.Object => element.EnumerateObject().SelectMany(member => Values(member.Value, path.Length == 0 ? member.Name : $"{path}.{member.Name}")),
        JsonValueKind.Array => element.EnumerateArray().SelectMany((item, index) => Values(item, $"{path}[{index}]")),
        _ => [(path, element.ToString())],
    };
}
