namespace PolicyAdmin.Actuarial;

/// <summary>The policy years of a contract. Every premium is a sum over them, and every reserve one backward recursion.</summary>
internal readonly struct YearlyGrid
{
    private readonly GridYear[] _years;

    private YearlyGrid(Survivorship status, Interest interest, int years, int m, ClaimTiming claims, PremiumTiming premiums)
    {
        _years = new GridYear[years];
        var isDiscrete = m == 1 && claims != ClaimTiming.Immediate && premiums == PremiumTiming.Advance;
        var (v, p, q) = (interest.YearlyDiscounts, status.P, status.Q);
        for (var year = 0; year < years; year++)
            _years[year] = isDiscrete ? GridYear.Discrete(v[year], p[year], q[year]) : GridYear.Of(status, interest, year, m, claims, premiums);
    }

    /// <summary>The last year of a term in months carries only to the end of the term.</summary>
    public static YearlyGrid Of(Plan plan, Survivorship status, Interest interest, int years, PremiumTiming premiums)
    {
        var grid = new YearlyGrid(status, interest, years, plan.PaymentsPerYear, plan.ClaimTiming, premiums);
        if (plan.TermMonths % 12 is > 0 and var months)
            grid._years[^1] = grid[years - 1] with { Carry = GridYear.CarryOfMonths(status, years - 1, months, interest.Forces[years - 1]) };
        return grid;
    }

    public int Years => _years.Length;

    public ref readonly GridYear this[int year] => ref _years[year];

    /// <summary>The value at duration <paramref name="from"/> of the benefits still to come.</summary>
    public double Benefits(int from, bool onDeath, double atMaturity)
    {
        var value = atMaturity;
        for (var year = Years - 1; year >= from; year--)
            value = (onDeath ? _years[year].Cover : 0) + (_years[year].Carry * value);
        return value;
    }

    /// <summary>The value at duration <paramref name="from"/> of premiums at a rate of 1 up to duration <paramref name="to"/>.</summary>
    public double Annuity(int from, int to)
    {
        var value = 0.0;
        for (var year = Math.Min(to, Years) - 1; year >= from; year--)
            value = _years[year].Annuity + (_years[year].Carry * value);
        return value;
    }

    /// <summary>The value at issue of premiums at a rate of 1 from the second year up to duration <paramref name="to"/>.</summary>
    public double RenewalAnnuity(int to) => _years[0].Carry * Annuity(1, to);

    /// <summary><see cref="Prospective"/> for level benefits less premiums. It is the commonest call, and a delegate for each year would slow it.</summary>
    public double[] LevelReserves(bool onDeath, double atMaturity, double[] premiums)
    {
        var values = new double[Years + 1];
        var value = values[Years] = atMaturity;
        for (var year = Years - 1; year >= 0; year--)
        {
            ref readonly var row = ref _years[year];
            values[year] = value = (onDeath ? row.Cover : 0) - (premiums[year] * row.Annuity) + (row.Carry * value);
        }

        Require.Finite(value);
        return values;
    }

    /// <summary>The value at each duration of what is still to be paid, given each year's payments valued at its start.</summary>
    public double[] Prospective(Func<int, double> payments, double atMaturity = 0)
    {
        var values = new double[Years + 1];
        values[Years] = atMaturity;
        for (var year = Years - 1; year >= 0; year--)
            values[year] = payments(year) + (_years[year].Carry * values[year + 1]);

        // NaN or infinity in any year is carried back to the first.
        Require.Finite(values[0]);
        return values;
    }
}
