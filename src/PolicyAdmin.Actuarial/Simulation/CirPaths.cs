using MathNet.Numerics.Distributions;

namespace PolicyAdmin.Actuarial;

/// <summary>Draws paths of the Cox-Ingersoll-Ross rate by its exact transition, a scaled non-central chi-squared.</summary>
internal sealed class CirPaths(CirModel model)
{
    private const int StepsPerYear = 4;
    private const double Step = 1.0 / StepsPerYear;

    // Beyond this a Poisson count would overflow, and one degree of freedom more or less is lost in the rest.
    private const double LargestNoncentrality = 1e8;

    private readonly double _decay = Math.Exp(-model.Kappa * Step);
    private readonly double _scale = model.Sigma * model.Sigma * Step * Accurate.MeanGrowth(-model.Kappa * Step) / 4;
    private readonly double _degrees = 4 * model.Kappa * model.Theta / (model.Sigma * model.Sigma);

    // The trapezium rule's half step, bent so that ∫r has the right mean at any speed of reversion.
    private readonly double _endWeight = Math.Tanh(model.Kappa * Step / 2) / model.Kappa;

    /// <summary>Fills in exp(−∫r) at each whole year from 0.</summary>
    public void Draw(Random random, Span<double> discounts)
    {
        var (rate, integral) = (model.R0, 0.0);
        discounts[0] = 1;
        for (var year = 1; year < discounts.Length; year++)
        {
            for (var step = 0; step < StepsPerYear; step++)
            {
                var next = _scale * NoncentralChiSquared(random, rate * _decay / _scale);
                integral += (model.Theta * Step) + (_endWeight * (rate + next - (2 * model.Theta)));
                rate = next;
            }

            discounts[year] = Math.Exp(-integral);
        }
    }

    private static double ChiSquared(Random random, double degrees) => degrees > 0 ? Gamma.Sample(random, shape: degrees / 2, rate: 0.5) : 0;

    private double NoncentralChiSquared(Random random, double noncentrality)
    {
        if (_degrees <= 1 && noncentrality < LargestNoncentrality)
            return ChiSquared(random, _degrees + (noncentrality > 0 ? 2 * Poisson.Sample(random, noncentrality / 2) : 0));

        var normal = Normal.Sample(random, Math.Sqrt(noncentrality), 1);
        return (normal * normal) + ChiSquared(random, _degrees - 1);
    }
}
