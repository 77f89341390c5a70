using System.Numerics.Tensors;
using MathNet.Numerics.Statistics;

namespace PolicyAdmin.Actuarial;

/// <summary>Draws paths in blocks. Each block has its own random stream, and their sums are added in order, so threads cannot change the result.</summary>
internal sealed class Simulator
{
    private const int PathsPerBlock = 2048;

    private readonly ContractValues _values;
    private readonly CashFlows _cashFlows;
    private readonly Lifetimes[] _lives;
    private readonly CirPaths? _rates;
    private readonly double[] _discounts;

    public Simulator(ContractValues values)
    {
        if (values.Plan.FirstVariation is { } variation)
            throw new ActuarialException(variation, $"a plan with {variation} cannot be simulated; only level whole life, term and endowment plans can");
        if (values.Contract.IsPaidUp || values.Contract.DeadLives.Count > 0)
            throw new ActuarialException("contract", "a contract that is paid up, or has had a death, cannot be simulated");

        var basis = values.Basis;
        (_values, _cashFlows) = (values, new CashFlows(values));
        _lives = [.. basis.LivesOf(values.Contract).Select(life => new Lifetimes(life, _cashFlows.YearIsEnough))];
        _rates = basis.Interest.RandomRates is { } model ? new CirPaths(model) : null;
        _discounts = [.. Enumerable.Range(0, values.Years + 1).Select(year => basis.Interest.Discount(year))];
    }

    public Simulation Run(int paths, long seed, int? threads)
    {
        Require.That(paths >= Simulation.FewestPaths && paths <= Simulation.MostPaths, nameof(paths), paths, $"{Simulation.FewestPaths} to {Simulation.MostPaths}");
        Require.That(threads is null or >= 1, nameof(threads), threads, "at least 1");
        paths += paths % 2;
        var byYear = _rates is null && _cashFlows.YearIsEnough ? new YearlyOutcomes(_values, _cashFlows, _discounts) : null;
        var losses = byYear is null ? GC.AllocateUninitializedArray<double>(paths) : [];
        var tallies = new Tally[(paths + PathsPerBlock - 1) / PathsPerBlock];
        Parallel.For(0, tallies.Length, new ParallelOptions { MaxDegreeOfParallelism = threads ?? Environment.ProcessorCount }, block =>
        {
            var count = Math.Min(paths - (block * PathsPerBlock), PathsPerBlock);
            var own = byYear is not null ? stackalloc double[count] : losses.AsSpan(block * PathsPerBlock, count);
            var random = new RandomStream(seed, block);
            DrawLifetimes(random, own);
            tallies[block] = byYear?.Count(own) ?? ToLosses(random, own);
        });
        return new Simulation(_values, tallies.Aggregate((sum, tally) => sum.Plus(tally)), paths, rank => byYear?.LossAt(rank) ?? LossAt(losses, rank));
    }

    // Selection is much quicker than sorting, but reorders the losses as it goes.
    private static double LossAt(double[] losses, int rank)
    {
        lock (losses)
            return ArrayStatistics.OrderStatisticInplace(losses, rank);
    }

    /// <summary>Fills in the times at which the status fails. Neighbours are antithetic: one has U for each life and the other 1 − U.</summary>
    private void DrawLifetimes(RandomStream random, Span<double> status)
    {
        Span<double> other = stackalloc double[_lives.Length > 1 ? status.Length : 0];
        for (var life = 0; life < _lives.Length; life++)
        {
            var times = life == 0 ? status : other;
            for (var path = 0; path < times.Length; path += 2)
                times[path + 1] = 1 - (times[path] = random.NextDouble());
            _lives[life].Invert(times);

            if (life > 0 && _values.Contract.Status.Kind == StatusKind.Joint)
                TensorPrimitives.Min(status, other, status);
            else if (life > 0)
                TensorPrimitives.Max(status, other, status);
        }
    }

    /// <summary>Replaces each lifetime by its loss. A pair shares one path of rates.</summary>
    private Tally ToLosses(RandomStream random, Span<double> paths)
    {
        Span<double> discounts = stackalloc double[_discounts.Length];
        Span<double> premiumsBefore = stackalloc double[_discounts.Length];
        _discounts.CopyTo(discounts);
        _cashFlows.SumPremiums(discounts, premiumsBefore);

        var tally = default(Tally);
        for (var path = 0; path < paths.Length; path += 2)
        {
            if (_rates is not null)
            {
                var needed = discounts[..(Math.Min(_values.Years, (int)Math.Max(paths[path], paths[path + 1]) + 1) + 1)];
                _rates.Draw(random, needed);
                _cashFlows.SumPremiums(needed, premiumsBefore);
            }

            var (one, twin) = (_cashFlows.At(paths[path], discounts, premiumsBefore), _cashFlows.At(paths[path + 1], discounts, premiumsBefore));
            tally.AddPair(one, twin, new Payoff(_values.BenefitValue, _values.AnnuityValue));
            (paths[path], paths[path + 1]) = (tally.AddPaths(one, _values.NetPremium, 1), tally.AddPaths(twin, _values.NetPremium, 1));
        }

        return tally;
    }
}
