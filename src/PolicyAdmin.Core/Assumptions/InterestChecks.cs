using System.Text.Json.Nodes;
using static System.FormattableString;

namespace PolicyAdmin.Core.Assumptions;

/// <summary>Finds rates of interest that look too small or mistyped. The library warns of those that are too large.</summary>
internal static class InterestChecks
{
    /// <summary>Below the 0.25% that some countries have prescribed. Under it, a hundred times the rate is an ordinary one.</summary>
    private const double LowestUsualRate = 0.002;

    private const double LargestUsualStep = 0.015;

    /// <summary>The warnings for a valid <c>interest</c> object in its stored form.</summary>
    public static IEnumerable<string> Warnings(JsonObject interest)
    {
        double[] rates = interest["spotRates"] is JsonArray curve ? [.. curve.GetValues<double>()] : [(double)(interest["rate"] ?? interest["theta"])!];

        // A curve may start near zero, and so may r0, so only the level that rates reach is judged.
        if (rates.Min() >= 0 && rates.Max() is > 0 and < LowestUsualRate and var level)
        {
            var percent = (decimal)level * 100;
            yield return Invariant($"an interest rate of {(decimal)level:G29} means {percent:G29}% a year; {percent * 100:G29}% would be {percent:G29}");
        }

        for (var index = 1; index < rates.Length - 1; index++)
        {
            var (before, rate, after) = (rates[index - 1], rates[index], rates[index + 1]);
            var isPeak = rate > Math.Max(before, after) + LargestUsualStep;
            var isDip = rate < Math.Min(before, after) - LargestUsualStep;
            if (isPeak || isDip)
                yield return Invariant($"the spot rate for year {index + 1} is {rate}, very different from {before} before it and {after} after it");
        }
    }
}
