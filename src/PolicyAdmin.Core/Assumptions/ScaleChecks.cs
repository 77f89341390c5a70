using PolicyAdmin.Core.Input;
using static System.FormattableString;

namespace PolicyAdmin.Core.Assumptions;

/// <summary>What a negative rate in an improvement scale stands for. Publishers differ.</summary>
public enum NegativeMeans
{
    Worsening,
    Improvement,
}

/// <summary>Settles a scale's sign, and looks for signs that its rates are something else.</summary>
public static class ScaleChecks
{
    private const double HighestUsualRate = 0.05;
    private const double LowestUsualPeak = 0.001;
    private const int AgesOfSteadyRise = 10;

    /// <summary>A file's rates, with improvement positive. Its publisher chose the sign, so a doubtful one is refused.</summary>
    public static ScaleRates OfFile(ScaleRates scale, NegativeMeans? negativeMeans)
    {
        if (negativeMeans is null && IsMostlyNegative(scale))
        {
            throw new InputRefusedException(
                "",
                "most rates are negative, which some publishers write for improvement and others for worsening; say which with "
                + "\"negativeMeans\": \"improvement\" or \"worsening\" (--negative-means in table show)");
        }

        return Apply(scale, negativeMeans);
    }

    /// <summary>The rates with improvement positive, and with the warnings.</summary>
    internal static ScaleRates Apply(ScaleRates scale, NegativeMeans? negativeMeans)
    {
        if (negativeMeans == NegativeMeans.Improvement)
            scale = scale with { Rows = [.. scale.Rows.Select(row => row.Select(rate => 0 - rate).ToArray())] };

        var warnings = scale.Warnings.ToList();
        if (IsMostlyNegative(scale) && negativeMeans != NegativeMeans.Worsening)
        {
            warnings.Add(negativeMeans is null
                ? "most rates are negative, so mortality gets worse each year; if it should improve, add \"negativeMeans\": \"improvement\""
                : "most rates are positive, so with negativeMeans as improvement, mortality gets worse each year");
        }

        warnings.AddRange(SizeWarnings(scale));
        if (RisesLikeMortality(scale))
            warnings.Add("the rates rise steadily with age, as those of a mortality table do; check that this is an improvement scale");
        return scale with { Warnings = warnings };
    }

    private static bool IsMostlyNegative(ScaleRates scale) => scale.Rows.SelectMany(row => row).Sum(Math.Sign) < 0;

    private static IEnumerable<string> SizeWarnings(ScaleRates scale)
    {
        var sizes = scale.Rows.SelectMany(row => row).Select(Math.Abs).Where(size => size > 0).Order().ToList();
        if (sizes.Count == 0)
            yield break;

        var typical = sizes[sizes.Count / 2];
        if (typical > HighestUsualRate)
            yield return Invariant($"a typical rate is {typical}, which means {typical * 100:0.##}% a year; {typical}% would be {typical / 100:0.########}");
        if (sizes[^1] < LowestUsualPeak)
            yield return Invariant($"no rate is above {sizes[^1] * 100:0.######}% a year, far below the usual value of about 1%");
    }

    /// <summary>Improvement fades at the oldest ages, but adult mortality rises each year, and by more than half in ten.</summary>
    private static bool RisesLikeMortality(ScaleRates scale)
    {
        var oldest = scale.Rows.TakeLast(AgesOfSteadyRise).Select(row => row[^1]).ToList();
        var risesEachYear = oldest.Zip(oldest.Skip(1)).All(pair => pair.First > 0 && pair.Second > pair.First);
        return oldest.Count == AgesOfSteadyRise && risesEachYear && oldest[^1] > 1.5 * oldest[0];
    }
}
