using System.Text.Json;
using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Core.Policies;

/// <summary>Mortality that names no class fits any class, so a misspelt one is priced without an error.</summary>
public static class RiskClasses
{
    /// <summary>The classes that a stored basis has mortality for.</summary>
    public static IReadOnlyList<string> NamedBy(JsonElement basis)
    {
        var mortality = basis.GetProperty("mortality");
        IEnumerable<JsonElement> rules = mortality.ValueKind == JsonValueKind.Array ? mortality.EnumerateArray() : [mortality];
        return [.. rules.Select(rule => rule.TryGetProperty("riskClass", out var name) ? name.GetString() : null).OfType<string>().Distinct()];
    }

    /// <summary>A warning where a life's class is not one of those named, but resembles one or means the same.</summary>
    public static string? Doubt(string? riskClass, IReadOnlyList<string> named)
    {
        var given = riskClass?.Trim().ToLowerInvariant();
        return given is not null && !named.Contains(given) && named.FirstOrDefault(other => AreAlike(given, other)) is { } meant
            ? $"the basis has no class \"{Fault.Excerpt(given)}\", so the mortality for any other class applies; did you mean \"{meant}\"?"
            : null;
    }

    private static bool AreAlike(string given, string named)
    {
        if (PolicyWords.SmokerClass(given) is { } meaning && PolicyWords.SmokerClass(named) is { } namedMeaning)
            return meaning == namedMeaning;

        // "class1" and "class2" are close, and are different classes.
        return given.Where(char.IsDigit).SequenceEqual(named.Where(char.IsDigit)) && SimilarNames.IsMisspelling(PolicyWords.KeyOf(given), PolicyWords.KeyOf(named));
    }
}
