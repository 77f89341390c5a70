using System.Text.RegularExpressions;

namespace PolicyAdmin.Files.Rates;

/// <summary>Where rates are under one percent, 0.09 may be 9% or 0.09%. This looks for signs that the wrong one was read.</summary>
internal static partial class RateScale
{
    private const double HighestUsualRate = 0.3;
    private const double LowestUsualPeak = 0.003;

    /// <summary>The mean move in a year. Rates of interest seldom come near it; rates read a hundred times too large soon pass it.</summary>
    private const double LargestUsualMove = 0.04;

    public static bool SaysPercent(string text) => PercentWord().IsMatch(text);

    /// <summary>The doubt about bare numbers that were read as fractions, if there is one.</summary>
    /// <param name="rates">Oldest first.</param>
    /// <param name="stepYears">The years from one to the next.</param>
    /// <param name="title">The text above the headings.</param>
    public static string? DoubtAsFractions(IReadOnlyList<double> rates, double stepYears, string title)
    {
        const string Remedy = "give --percent if the file is in percent";
        var highest = rates.Max();
        if (highest > HighestUsualRate)
            return $"the highest rate was read as {highest * 100:G4}%; {Remedy}";

        var example = $"{highest} was read as {highest * 100:G4}%";
        if (SaysPercent(title))
            return $"{example}, but the text above the rates speaks of percent; {Remedy}";
        if (highest > 0 && rates.All(rate => decimal.IsInteger((decimal)rate * 100)))
            return $"{example}, and read so every rate is a whole percent; {Remedy}";

        var meanMove = rates.Zip(rates.Skip(1), (one, next) => Math.Abs(next - one)).DefaultIfEmpty().Average();
        return meanMove / Math.Sqrt(stepYears) > LargestUsualMove
            ? $"{example}, and read so the rate moves by {meanMove * 100:G2} percentage points in a typical step; {Remedy}"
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

    [GeneratedRegex(@"%|per ?cent|persen|(\b|_)pct\b", RegexOptions.IgnoreCase)]
    private static partial Regex PercentWord();
}
