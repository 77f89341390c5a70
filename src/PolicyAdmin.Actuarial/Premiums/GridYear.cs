using MathNet.Numerics.Integration;

namespace PolicyAdmin.Actuarial;

/// <summary>One policy year, valued at its start for a status that is then alive.</summary>
/// <param name="Carry">v·p: the value of 1 due at the end of the year if the status survives.</param>
/// <param name="Cover">The value of 1 due on death in the year.</param>
/// <param name="Annuity">The value of the year's premiums at a yearly rate of 1.</param>
internal readonly record struct GridYear(double Carry, double Cover, double Annuity)
{
    private static readonly GaussLegendreRule Rule = new(0, 1, order: 16);

    /// <summary>A year with yearly premiums in advance and claims at its end.</summary>
    public static GridYear Discrete(double v, double p, double q) => new(v * p, v * q, 1);

    public static GridYear Of(Survivorship status, Interest interest, int year, int m, ClaimTiming claims, PremiumTiming premiums)
    {
        var (v, force, q) = (interest.YearlyDiscounts[year], interest.Forces[year], status.Q[year]);
        var periodic = claims == ClaimTiming.EndOfPeriod || premiums == PremiumTiming.Advance ? Periodic(status, year, force, m) : default;
        var continuous = claims == ClaimTiming.Immediate || premiums != PremiumTiming.Advance ? Continuous(status, year, force, 0, 1) : default;

        // A claim paid before the end of the year costs the interest from then to the end, on top of v·q.
        var cover = (v * q) + claims switch
        {
            ClaimTiming.EndOfYear => 0,
            ClaimTiming.EndOfPeriod => force * DiscountPerForce(force, m) * periodic.Dead,
            _ => force * continuous.Dead,
        };
        var annuity = premiums switch
        {
            PremiumTiming.Advance => periodic.Alive,
            PremiumTiming.Continuous => continuous.Alive,
            _ => continuous.Alive / DiscountPerForce(force, m),
        };
        return new GridYear(v * status.P[year], cover, annuity);
    }

    /// <summary>The part of <see cref="Cover"/> that is for a death in one month of the year, from 0 to 11.</summary>
    public static double CoverOfMonth(Survivorship status, int year, int month, double force, int m, ClaimTiming claims)
    {
        var start = month / 12.0;
        var end = (month + 1) / 12.0;
        var deadBefore = month == 0 ? 0 : status.DeathsWithin(year, start);
        var deadAfter = month == 11 ? status.Q[year] : status.DeathsWithin(year, end);
        return claims switch
        {
            ClaimTiming.EndOfYear => Math.Exp(-force) * (deadAfter - deadBefore),
            ClaimTiming.EndOfPeriod => Math.Exp(-force * ((month * m / 12) + 1) / m) * (deadAfter - deadBefore),

            // ∫ vˢ dₛq, by parts.
            ClaimTiming.Immediate => (Math.Exp(-force * end) * deadAfter) - (Math.Exp(-force * start) * deadBefore)
                + (force * Continuous(status, year, force, start, end).Dead),
        };
    }

    /// <summary>The value at the start of a year of 1 due so many months into it, fewer than 12, if the status is then alive.</summary>
    public static double CarryOfMonths(Survivorship status, int year, int months, double force) =>
        months == 0 ? 1 : Math.Exp(-force * months / 12) * (1 - status.DeathsWithin(year, months / 12.0));

    /// <summary>d⁽ᵐ⁾/δ, which is 1 at no interest.</summary>
    public static double DiscountPerForce(double force, int m) => Accurate.MeanGrowth(-force / m);

    /// <summary>The value of 1/m at the start of each 1/m-th of the year, while the status is alive and once it is dead.</summary>
    private static (double Alive, double Dead) Periodic(Survivorship status, int year, double force, int m)
    {
        var (alive, dead) = (1.0, 0.0);
        for (var period = 1; period < m; period++)
        {
            var s = (double)period / m;
            var (discount, deaths) = (Math.Exp(-force * s), status.DeathsWithin(year, s));
            (alive, dead) = (alive + (discount * (1 - deaths)), dead + (discount * deaths));
        }

        return (alive / m, dead / m);
    }

    /// <summary>∫ vˢ·ₛp ds and ∫ vˢ·ₛq ds over a part of the year, in pieces that halve towards the year's start where survival falls steeply.</summary>
    private static (double Alive, double Dead) Continuous(Survivorship status, int year, double force, double from, double to)
    {
        var (alive, dead, end) = (0.0, 0.0, to);
        for (var halvings = from == 0 ? status.Steepness(year) : 0; halvings >= 0; halvings--, end /= 2)
        {
            var start = halvings == 0 ? from : end / 2;
            for (var node = 0; node < Rule.Order; node++)
            {
                var s = start + ((end - start) * Rule.GetAbscissa(node));
                var (weight, deaths) = ((end - start) * Rule.GetWeight(node) * Math.Exp(-force * s), status.DeathsWithin(year, s));
                (alive, dead) = (alive + (weight * (1 - deaths)), dead + (weight * deaths));
            }
        }

        return (alive, dead);
    }
}
