namespace PolicyAdmin.Core.Studies;

/// <summary>A rate's 95% interval.</summary>
public sealed record RateInterval(double Lower, double Upper);

/// <summary>How far an observed rate can be trusted, by the normal approximation to the binomial.</summary>
internal static class Confidence
{
    private const double Z = 1.959964;

    /// <summary>A rate is fully credible when its interval lies within this share of it.</summary>
    private const double Tolerance = 0.05;

    public static RateInterval Interval(double rate, double years)
    {
        var half = Z * Math.Sqrt(rate * (1 - rate) / years);
        return new RateInterval(Math.Max(0, rate - half), Math.Min(1, rate + half));
    }

    public static double Credibility(double rate, double exits) => Math.Min(1, Math.Sqrt(exits / (Math.Pow(Z / Tolerance, 2) * (1 - rate))));
}
