using System.Text.Json.Nodes;
using PolicyAdmin.Actuarial;

namespace PolicyAdmin.Core.Assumptions;

/// <summary>A mortality's percent and improvement, for showing and checking it. Valuation applies them in the library.</summary>
public static class AdjustedRates
{
    /// <summary>How long after its base year a scale's effect is shown and checked.</summary>
    public const int YearsAhead = 30;

    public static bool IsAdjusted(this MortalityRule rule) => rule.Percent != 100 || rule.Improvement is not null;

    /// <summary>The plain table's <paramref name="q"/> at that age after the percent, and after improvement up to a year if one is given.</summary>
    public static double Adjust(this MortalityRule rule, double q, int age, int? year)
    {
        var improvement = rule.Improvement is { } scale && year is { } until ? scale.Factor(age, until) : 1;
        return q >= 1 ? 1 : Math.Min(1, q * (rule.Percent / 100) * improvement);
    }

    /// <summary>Describes a stored <c>improvement</c>, as in "from 2012 by a scale for ages 0 to 105".</summary>
    public static string ImprovementInWords(JsonObject improvement)
    {
        var firstAge = (int)improvement["firstAge"]!;
        var rates = improvement["rates"]!.AsArray();
        var years = (int?)improvement["firstYear"] is { } first ? $" and years {first} to {first + rates[0]!.AsArray().Count - 1}" : "";
        return $"from {improvement["baseYear"]} by a scale for ages {firstAge} to {firstAge + rates.Count - 1}{years}";
    }
}
