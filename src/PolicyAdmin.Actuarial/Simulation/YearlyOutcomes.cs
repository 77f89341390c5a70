using System.Numerics.Tensors;

namespace PolicyAdmin.Actuarial;

/// <summary>
/// The fast path of a simulation. With known rates and yearly payments, a path's payoff depends on its year of death alone,
/// so payoffs are looked up, and a count for each year takes the place of every path's loss.
/// </summary>
internal sealed class YearlyOutcomes
{
    private readonly ContractValues _values;
    private readonly Payoff[] _payoffs;
    private readonly int[] _counts;

    public YearlyOutcomes(ContractValues values, CashFlows cashFlows, double[] discounts)
    {
        var premiumsBefore = new double[discounts.Length];
        cashFlows.SumPremiums(discounts, premiumsBefore);

        // The last is for those who outlive the contract.
        _payoffs = [.. Enumerable.Range(0, values.Years + 2).Select(year => cashFlows.At(year, discounts, premiumsBefore))];
        (_values, _counts) = (values, new int[_payoffs.Length]);
    }

    public Tally Count(Span<double> lifetimes)
    {
        TensorPrimitives.Ceiling(lifetimes, lifetimes);
        TensorPrimitives.MinNumber(lifetimes, _payoffs.Length - 1, lifetimes);
        Span<int> counts = stackalloc int[_counts.Length];
        var (tally, exact) = (default(Tally), new Payoff(_values.BenefitValue, _values.AnnuityValue));
        for (var path = 0; path < lifetimes.Length; path += 2)
        {
            var (one, twin) = ((int)lifetimes[path], (int)lifetimes[path + 1]);
            tally.AddPair(_payoffs[one], _payoffs[twin], exact);
            counts[one]++;
            counts[twin]++;
        }

        for (var year = 0; year < counts.Length; year++)
            tally.AddPaths(_payoffs[year], _values.NetPremium, counts[year]);
        lock (_counts)
            TensorPrimitives.Add(_counts, counts, _counts);
        return tally;
    }

    /// <summary>The loss of that rank among all paths, the least being 1.</summary>
    public double LossAt(int rank)
    {
        var passed = 0;
        return _payoffs.Zip(_counts, (payoff, count) => (Loss: payoff.Loss(_values.NetPremium), Count: count))
            .OrderBy(year => year.Loss).First(year => (passed += year.Count) >= rank).Loss;
    }
}
