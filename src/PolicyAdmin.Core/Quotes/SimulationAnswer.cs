using System.Globalization;

namespace PolicyAdmin.Core.Quotes;

/// <summary>A quote's simulated values beside the exact ones, and the loss at issue on the exact net premium.</summary>
public sealed record SimulationAnswer(
    int Paths,
    long Seed,
    Simulated<double> BenefitValue,
    Simulated<double> AnnuityValue,
    Simulated<decimal> NetAnnualPremium,
    SimulatedLoss Loss,
    IReadOnlyList<string> Warnings)
{
    private static readonly int[] Percents = [1, 5, 25, 50, 75, 90, 95, 99];

    internal static SimulationAnswer To(Quote quote, int paths, long seed)
    {
        var exact = quote.Basis.Basis.Value(quote.Contract);
        var simulation = exact.Simulate(paths, seed);
        var percentiles = new OrderedDictionary<string, decimal>();
        foreach (var percent in Percents)
            percentiles[percent.ToString(CultureInfo.InvariantCulture)] = quote.Times(simulation.LossPercentile(percent));

        return new SimulationAnswer(
            simulation.Paths,
            seed,
            new(simulation.BenefitValue.Value, simulation.BenefitValue.StandardError, exact.BenefitValue),
            new(simulation.AnnuityValue.Value, simulation.AnnuityValue.StandardError, exact.AnnuityValue),
            new(quote.Times(simulation.NetPremium.Value), quote.Times(simulation.NetPremium.StandardError), quote.Times(exact.NetPremium)),
            new SimulatedLoss(quote.Times(simulation.LossStandardDeviation), simulation.ChanceOfLoss, percentiles),
            [.. quote.Warnings, .. simulation.Warnings]);
    }
}

public sealed record Simulated<T>(T Estimate, T StandardError, T Exact);

public sealed record SimulatedLoss(decimal StandardDeviation, double ChancePositive, IReadOnlyDictionary<string, decimal> Percentiles);
