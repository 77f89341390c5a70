namespace PolicyAdmin.Actuarial;

/// <summary>What a basis gives each month of every projection. It is made once for the basis.</summary>
internal sealed class MonthlyFactors
{
    /// <summary>Every month of the longest life, and some to spare for the moments after its last.</summary>
    public const int MostMonths = 12 * Years;

    private const int Years = Mortality.OldestAge + 1;
    private const int ShortestMonth = 28;
    private const int LongestMonth = 31;

    private readonly Basis _basis;
    private readonly MonthTimes?[,] _times = new MonthTimes?[LongestMonth - ShortestMonth + 1, LongestMonth];

    public MonthlyFactors(Basis basis)
    {
        _basis = basis;
        var forces = basis.Interest.Forces;
        var lapses = basis.Projection.Lapses;
        var growth = 0.0;
        for (var year = 0; year < Years; growth += forces[year++])
        {
            Staying[year] = lapses.Count == 0 ? 1 : Math.Pow(1 - lapses[Math.Min(year, lapses.Count - 1)], 1.0 / 12);
            for (var month = 0; month < 12; month++)
            {
                Discounts[(12 * year) + month] = Math.Exp(-growth - (forces[year] * month / 12));
                Inflation[(12 * year) + month] = Math.Pow(1 + basis.Projection.ExpenseInflation, year + (month / 12.0));
            }
        }
    }

    /// <summary>D(j/12), for j whole months from the valuation date.</summary>
    public double[] Discounts { get; } = new double[MostMonths];

    /// <summary>(1 + inflation)^(j/12).</summary>
    public double[] Inflation { get; } = new double[MostMonths];

    /// <summary>(1 − w)^(1/12): the chance of no lapse in a month, by policy year.</summary>
    public double[] Staying { get; } = new double[Years];

    /// <summary>The part of a month that can be left takes few values, so each has its factors made once.</summary>
    public MonthTimes TimesFor(in PolicyOnDate policy) =>
        _times[policy.DaysInMonth - ShortestMonth, policy.DaysLeft] ??= new MonthTimes(_basis, Discounts, policy.RestOfMonth);
}
