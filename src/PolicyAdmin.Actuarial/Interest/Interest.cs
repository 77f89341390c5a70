using static System.FormattableString;

namespace PolicyAdmin.Actuarial;

/// <summary>
/// A model of interest: the discount factor D(t) at each whole year from issue, with a constant force within each year.
/// The curve is locked in at issue, so a value at duration t discounts by D(t + k)/D(t).
/// For a <see cref="Projection"/> it starts on the valuation date instead. Immutable and thread-safe.
/// </summary>
public sealed class Interest
{
    private const int LongestTerm = Mortality.OldestAge + 1;

    private Interest(Func<int, double> forceInYear, params string?[] warnings)
    {
        Forces = [.. Enumerable.Range(0, LongestTerm).Select(forceInYear)];
        YearlyDiscounts = Array.ConvertAll(Forces, force => Math.Exp(-force));
        Warnings = [.. warnings.OfType<string>()];
    }

    /// <summary>δⱼ = ln(D(j)/D(j + 1)) for each policy year.</summary>
    internal double[] Forces { get; }

    /// <summary>vⱼ = D(j + 1)/D(j) for each policy year.</summary>
    internal double[] YearlyDiscounts { get; }

    internal string[] Warnings { get; }

    /// <summary>The model to draw paths of rates from, where D(t) is a mean over such paths.</summary>
    internal CirModel? RandomRates { get; private init; }

    /// <summary>One effective yearly rate i: D(t) = (1 + i)⁻ᵗ. Rates of zero and below are valid.</summary>
    public static Interest Fixed(double rate)
    {
        var force = Force(rate, nameof(rate));
        return new Interest(_ => force, Unusual(rate));
    }

    /// <summary>Spot rates for years 1 to n: D(t) = (1 + spotₜ)⁻ᵗ. Past n, the last one-year forward rate goes on.</summary>
    public static Interest Curve(IEnumerable<double> spotRates)
    {
        ArgumentNullException.ThrowIfNull(spotRates);
        double[] rates = [.. spotRates];
        if (rates.Length == 0)
            throw new ActuarialException(nameof(spotRates), "spotRates is empty; expected a rate for each year from 1");

        double[] growth = [0, .. rates.Select((rate, index) => (index + 1) * Force(rate, $"spotRates[{index}]"))];
        return new Interest(year => Forward(Math.Min(year, rates.Length - 1)), rates.Select(Unusual).FirstOrDefault(warning => warning is not null));

        double Forward(int year) => growth[year + 1] - growth[year];
    }

    /// <summary>The Cox-Ingersoll-Ross short rate, dr = κ(θ − r)dt + σ√r dW, starting at <paramref name="r0"/>.</summary>
    public static Interest CoxIngersollRoss(double r0, double kappa, double theta, double sigma, CirDiscount discount = CirDiscount.Bond)
    {
        var model = new CirModel(r0, kappa, theta, sigma);
        Func<int, double> forceInYear = Require.Defined(discount, nameof(discount)) switch
        {
            CirDiscount.Bond => year => model.LogBondPrice(year) - model.LogBondPrice(year + 1),
            CirDiscount.ExpectedPath => ExpectedForce,
            _ => year => ((year + 1) * ExpectedForce(year + 1)) - (year * ExpectedForce(year)),
        };
        return new Interest(forceInYear, model.Warning, Unusual(Math.Max(r0, theta))) { RandomRates = discount == CirDiscount.Bond && sigma > 1e-9 ? model : null };

        double ExpectedForce(int year) => Accurate.Log1P(model.ExpectedRate(year));
    }

    /// <summary>D(t): the value at issue of 1 due so many <paramref name="years"/> later, up to 200.</summary>
    public double Discount(double years)
    {
        Require.That(years is >= 0 and < LongestTerm, nameof(years), years, "0 to 200");
        var whole = (int)years;
        return Require.Finite(Math.Exp(-Forces.Take(whole).Sum() - ((years - whole) * Forces[whole])));
    }

    /// <summary>This model with each yearly spot rate, D(t)^(−1/t) − 1, so much higher.</summary>
    internal Interest Shifted(double shift)
    {
        if (shift == 0)
            return this;

        var shifted = new double[LongestTerm + 1];
        var growth = 0.0;
        for (var years = 1; years <= LongestTerm; years++)
        {
            growth += Forces[years - 1];
            var spotRate = Accurate.ExpM1(growth / years) + shift;
            Require.That(spotRate > -1, "interest", shift, "a change that leaves each spot rate above -1");
            shifted[years] = years * Accurate.Log1P(spotRate);
        }

        return new Interest(year => shifted[year + 1] - shifted[year], Warnings);
    }

    private static double Force(double rate, string parameter) => Accurate.Log1P(Require.Rate(rate, parameter));

    // Half a percent typed as 0.5 passes the range check.
    private static string? Unusual(double rate) =>
        rate is > 0.3 or < -0.1 ? Invariant($"an interest rate of {rate} means {rate * 100:0.##}% a year; {rate}% would be {rate / 100:0.########}") : null;
}
