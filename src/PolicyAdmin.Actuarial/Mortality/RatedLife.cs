namespace PolicyAdmin.Actuarial;

/// <summary>A life whose every q is a multiple of the standard one, capped at 1. Deaths keep their pattern within the year.</summary>
internal sealed class RatedLife : Survivorship
{
    private readonly LifePath _standard;
    private readonly double _lastYearMultiple;
    private readonly double _multiple;

    private RatedLife(LifePath standard, double multiple, double[] q)
        : base(Array.ConvertAll(q, rate => 1 - rate), q)
    {
        (_standard, _multiple) = (standard, multiple);
        var reachesLimit = q is [.., 1];
        Gap = reachesLimit ? null : standard.Gap;

        // Only the last year can be capped. A q of 1 stays 1, but a law's last q is 1 only through those who reach ω.
        var lastRate = reachesLimit ? standard.DeathsWithin(Years - 1, 1) : 0;
        _lastYearMultiple = lastRate == 1 ? 1 : Math.Min(multiple, 1 / lastRate);
    }

    public static Survivorship Of(LifePath standard, double mortalityPercent)
    {
        if (mortalityPercent == 100)
            return standard;

        var q = Array.ConvertAll(standard.Q, rate => Math.Min(1, rate * mortalityPercent / 100));
        if (standard.Gap is null)
            q[^1] = 1;
        return new RatedLife(standard, mortalityPercent / 100, Array.IndexOf(q, 1) is >= 0 and var last ? q[..(last + 1)] : q);
    }

    public override double DeathsWithin(int year, double s) => _standard.DeathsWithin(year, s) * (year == Years - 1 ? _lastYearMultiple : _multiple);

    public override int Steepness(int year) => _standard.Steepness(year);

    public override IEnumerable<string> Warnings(int years) => _standard.Warnings(Math.Min(years, Years));
}
