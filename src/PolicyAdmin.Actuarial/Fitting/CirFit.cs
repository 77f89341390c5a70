using MathNet.Numerics;
using static System.FormattableString;

namespace PolicyAdmin.Actuarial;

/// <summary>The Cox-Ingersoll-Ross model fitted to a history of rates by conditional least squares.</summary>
public sealed class CirFit
{
    private const int FewestRates = 4;

    private CirFit(double r0, double kappa, double theta, double sigma)
    {
        (R0, Kappa, Theta, Sigma) = (r0, kappa, theta, sigma);
        Interest = Interest.CoxIngersollRoss(r0, kappa, theta, sigma);
    }

    /// <summary>r₀: the latest rate.</summary>
    public double R0 { get; }

    /// <summary>κ = −ln b/Δ, from the regression rᵢ₊₁ = a + b·rᵢ: the speed of reversion.</summary>
    public double Kappa { get; }

    /// <summary>θ = a/(1 − b): the rate that the series reverts to.</summary>
    public double Theta { get; }

    /// <summary>σ: the volatility, from the regression's residuals.</summary>
    public double Sigma { get; }

    /// <summary>The fitted model, discounting by <see cref="CirDiscount.Bond"/>.</summary>
    public Interest Interest { get; }

    /// <summary>What looks odd about the fitted model.</summary>
    public IReadOnlyList<string> Warnings => Interest.Warnings;

    /// <summary>Fits <paramref name="rates"/>, oldest first, that are Δ = <paramref name="step"/> years apart.</summary>
    /// <exception cref="ActuarialException">The series is too short, has a rate that the model cannot, or does not revert to a mean.</exception>
    public static CirFit Of(IEnumerable<double> rates, double step)
    {
        ArgumentNullException.ThrowIfNull(rates);
        Require.That(step is > 0 and <= 10, nameof(step), step, "the years between two rates, more than 0 and at most 10; a quarter is 0.25");
        double[] series = [.. rates];
        if (series.Length < FewestRates)
            throw Unfit($"the series has {Plural.Of(series.Length, "rate")}; expected at least {FewestRates}");
        if (Array.FindIndex(series, rate => rate is not (>= 0 and < 1)) is >= 0 and var unfit)
            throw Unfit($"rate {unfit + 1} of the series is {series[unfit]}; expected at least 0, as the model has no negative rates, and less than 1; 5% is 0.05");

        var (before, after) = (series[..^1], series[1..]);
        if (before.Min() == before.Max())
            throw Unfit($"the rate stays at {before[0]}, so the series shows nothing of how it moves");

        // A straight line has b = 1, give or take rounding.
        var (a, b) = Fit.Line(before, after);
        if (b is not (> 0 and < 1 - 1e-9))
            throw Unfit($"the series does not revert to a mean: regressing each rate on the one before gives a slope of {b:G6}; expected between 0 and 1");

        var (kappa, theta) = (-Math.Log(b) / step, a / (1 - b));
        if (theta is not (> 0 and < 1))
            throw Unfit($"the series reverts to a mean of {theta:G6}; expected between 0 and 1, as the model has no negative rates");

        var variance = before.Zip(after, (rate, next) => Math.Pow(next - a - (b * rate), 2) / VariancePerSigmaSquared(rate)).Average();
        return new CirFit(series[^1], kappa, theta, Math.Sqrt(variance));

        double VariancePerSigmaSquared(double rate) => (rate * (b - (b * b)) / kappa) + (theta * (1 - b) * (1 - b) / (2 * kappa));
    }

    private static ActuarialException Unfit(FormattableString cause) => new("rates", Invariant(cause));
}
