using System.Text.RegularExpressions;

namespace PolicyAdmin.Files.Rates;

/// <summary>Where rates are under one percent, 0.09 may be 9% or 0.09%. This looks for signs that the wrong one was read.</summary>
internal static partial class RateScale
{
    private const double HighestUsualRate = 0.3;
    private const double LowestUsualPeak = 0.003;
    private const double SlipFactor = 5;

    /// <summary>The mean move in a year. Rates of interest seldom come near it; rates read a hundred times too large soon pass it.</summary>
    private const double LargestUsualMove = 0.04;

    public static bool SaysPercent(string text) => PercentWord().IsMatch(text);

    /// <summary>The doubt about bare numbers that were read as fractions, if there is one.</summary>
    /// <param name="rates">Oldest first.</param>
    /// <param name="stepYears">The years from one to the next.</param>
    /// <param name="words">The file's text beside its rates and headings.</param>
    public static string? DoubtAsFractions(IReadOnlyList<double> rates, double stepYears, string words)
    {
        const string Remedy = "give --percent if the file is in percent";
        var highest = rates.Max();
        if (highest > HighestUsualRate)
            return $"the highest rate was read as {highest * 100:G4}%; {Remedy}";

        var example = $"{highest} was read as {highest * 100:G4}%";
        if (SaysPercent(words))
            return $"{example}, but the text in the file speaks of percent; {Remedy}";
        if (highest > 0 && rates.All(rate => decimal.IsInteger((decimal)rate * 100)))
            return $"{example}, and then every rate is a whole percent; {Remedy}";

        var meanMove = rates.Zip(rates.Skip(1), (one, next) => Math.Abs(next - one)).DefaultIfEmpty().Average();
        return meanMove / Math.Sqrt(stepYears) > LargestUsualMove
            ? $"{example}, and then the rate moves by {meanMove * 100:G2} percentage points in a typical step; {Remedy}"
            : null;
    }

    /// <summary>The doubt about bare numbers that were read as percentages, if there is one.</summary>
    public static string? DoubtAsPercentages(IReadOnlyList<double> rates, bool userSaidSo)
    {
        // Two decimals bear the user out: as fractions, such rates would all be whole percents.
        var isConfirmed = userSaidSo && rates.All(rate => decimal.IsInteger((decimal)rate * 10_000));
        return rates.Max() < LowestUsualPeak && !isConfirmed
            ? $"the highest rate was read as {rates.Max() * 100:G4}%; check that the file is in percent"
            : null;
    }

    /// <summary>Finds a rate whose decimal mark seems to be in the wrong place, such as 0.0509 among rates near 5.</summary>
    public static IEnumerable<string> Slips(List<double> rates, List<long> lines)
    {
        for (var index = 1; index < rates.Count - 1; index++)
        {
            var (low, high, rate) = (Math.Min(rates[index - 1], rates[index + 1]), Math.Max(rates[index - 1], rates[index + 1]), rates[index]);
            if (low > LowestUsualPeak && (rate * SlipFactor < low || rate > high * SlipFactor))
                yield return $"the rate on line {lines[index]} is {rate * 100:G4}%, very different from the rates before and after it; check it";
        }
    }

    [GeneratedRegex(@"%|per ?cent|persen|(\b|_)pct\b", RegexOptions.IgnoreCase)]
    private static partial Regex PercentWord();
}
