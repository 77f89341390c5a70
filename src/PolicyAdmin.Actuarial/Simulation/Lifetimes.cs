using MathNet.Numerics.RootFinding;

namespace PolicyAdmin.Actuarial;

/// <summary>The inverse of one life's survival function: it turns a uniform U into the T for which ₜpₓ = U.</summary>
internal sealed class Lifetimes
{
    private const double Accuracy = 1e-10;

    private readonly Survivorship _life;
    private readonly bool _yearIsEnough;
    private readonly double[] _survival;

    /// <param name="life">The life.</param>
    /// <param name="yearIsEnough">Whether no payment depends on when in its year a death falls.</param>
    public Lifetimes(Survivorship life, bool yearIsEnough)
    {
        (_life, _yearIsEnough, _survival) = (life, yearIsEnough, new double[life.Years + 1]);
        _survival[0] = 1;
        for (var year = 0; year < life.Years; year++)
            _survival[year + 1] = _survival[year] * life.P[year];
    }

    public void Invert(Span<double> uniforms)
    {
        if (_life.TryInvertSurvival(uniforms))
            return;
        foreach (ref var uniform in uniforms)
            uniform = Invert(uniform);
    }

    private double Invert(double uniform)
    {
        // The last whole year that is reached with a chance of at least U.
        var year = 0;
        for (var count = _survival.Length; count > 1; count -= count / 2)
            year += _survival[year + (count / 2)] >= uniform ? count / 2 : 0;

        return year + (_yearIsEnough || year == _life.Years ? 0.5 : Math.Max(Accuracy, TimeWithin(year, 1 - (uniform / _survival[year]))));
    }

    private double TimeWithin(int year, double deaths)
    {
        // Past the year's own deaths come those who die on reaching ω.
        var evenly = deaths / _life.DeathsWithin(year, 1);
        if (!(evenly < 1))
            return 1;

        if (Math.Abs(Gap(evenly)) <= Accuracy * deaths)
            return evenly;

        // Brent's method fails only where the whole year's deaths come in its first instant.
        return Brent.TryFindRoot(Gap, 0, 1, Accuracy, maxIterations: 200, out var time) ? time : 0;

        double Gap(double s) => _life.DeathsWithin(year, s) - deaths;
    }
}
