namespace PolicyAdmin.Actuarial;

/// <summary>The values at issue, on one path, of the benefit and of premiums at a rate of 1.</summary>
internal readonly record struct Payoff(double Benefit, double Annuity)
{
    public double Loss(double premium) => Benefit - (premium * Annuity);
}

/// <summary>
/// What a contract pays for a given time of death. It works from the payments themselves, not from the yearly grid, so a simulation checks the grid.
/// A path of rates discounts to each whole year; within a year the model's own force applies, as it does in the exact values.
/// </summary>
internal sealed class CashFlows
{
    private readonly Plan _plan;
    private readonly PremiumTiming _premiumTiming;
    private readonly int _years;
    private readonly int _premiumYears;
    private readonly int _m;
    private readonly bool _usesExactTime;
    private readonly double[] _forces;

    // By year and number of periods, valued at the start of the year: 1 due after those periods, and the premiums for them.
    private readonly double[] _periodDiscounts;
    private readonly double[] _periodPremiums;

    public CashFlows(ContractValues values)
    {
        (_plan, _premiumTiming, _years, _premiumYears) = (values.Plan, values.PremiumTiming, values.Years, values.PremiumYears);
        (_m, _forces) = (_plan.PaymentsPerYear, values.Basis.Interest.Forces);
        _usesExactTime = _plan.ClaimTiming == ClaimTiming.Immediate || _premiumTiming != PremiumTiming.Advance;
        (_periodDiscounts, _periodPremiums) = (new double[Slot(_years, 0)], new double[Slot(_years, 0)]);
        for (var year = 0; year < _years; year++)
        {
            for (var periods = 0; periods <= _m; periods++)
            {
                var slot = Slot(year, periods);
                _periodDiscounts[slot] = Math.Exp(-_forces[year] * periods / _m);
                _periodPremiums[slot] = periods == 0 ? 0 : _periodPremiums[slot - 1] + (_periodDiscounts[slot - 1] / _m);
            }
        }
    }

    /// <summary>Whether no payment depends on when in its year a death falls.</summary>
    public bool YearIsEnough => _m == 1 && !_usesExactTime;

    /// <summary>Fills in the value of the premiums of all the years before each whole duration.</summary>
    public void SumPremiums(ReadOnlySpan<double> discounts, Span<double> premiumsBefore)
    {
        for (var year = 0; year + 1 < discounts.Length; year++)
            premiumsBefore[year + 1] = premiumsBefore[year] + (discounts[year] * Premiums(year, 1, _m, _periodDiscounts[Slot(year, _m)]));
    }

    public Payoff At(double lifetime, ReadOnlySpan<double> discounts, ReadOnlySpan<double> premiumsBefore)
    {
        if (lifetime > _years)
            return new Payoff(_plan.MaturityValue * discounts[_years], premiumsBefore[_years]);

        // A death on an anniversary, as at ω, belongs to the year that it ends.
        var year = Math.Max(0, (int)Math.Ceiling(lifetime) - 1);
        var s = lifetime - year;
        var periods = Math.Max(1, (int)Math.Ceiling(s * _m));
        var discountWithin = _usesExactTime ? Math.Exp(-_forces[year] * s) : 0;
        var benefit = !_plan.PaysOnDeath ? 0
            : _plan.ClaimTiming == ClaimTiming.Immediate ? discounts[year] * discountWithin
            : _plan.ClaimTiming == ClaimTiming.EndOfYear || periods == _m ? discounts[year + 1]
            : discounts[year] * _periodDiscounts[Slot(year, periods)];
        return new Payoff(benefit, premiumsBefore[year] + (discounts[year] * Premiums(year, s, periods, discountWithin)));
    }

    /// <summary>The value at the start of a year of its premiums up to the time s, by which so many periods have begun.</summary>
    private double Premiums(int year, double s, int periods, double discountWithin)
    {
        if (year >= _premiumYears)
            return 0;
        if (_premiumTiming == PremiumTiming.Advance)
            return _periodPremiums[Slot(year, periods)];

        // (1 − vˢ)/δ reuses the exponential, but loses its digits near no interest.
        var force = _forces[year];
        var continuous = Math.Abs(force) > 1e-3 ? (1 - discountWithin) / force : s * Accurate.MeanGrowth(-force * s);
        return _premiumTiming == PremiumTiming.Continuous ? continuous : continuous / GridYear.DiscountPerForce(force, _m);
    }

    private int Slot(int year, int periods) => (year * (_m + 1)) + periods;
}
