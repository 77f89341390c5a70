namespace PolicyAdmin.Actuarial;

/// <summary>A life whose q in each year is a multiple of the standard one, capped at 1. Deaths keep their pattern within the year.</summary>
internal sealed class RatedLife : Survivorship
{
    private readonly LifePath _standard;
    private readonly double[] _multiples;

    private RatedLife(LifePath standard, double[] multiples, double[] q)
        : base(Array.ConvertAll(q, rate => 1 - rate), q)
    {
        _standard = standard;
        _multiples = multiples;
        var reachesLimit = q is [.., 1];
        Gap = reachesLimit ? null : standard.Gap;
        if (!reachesLimit)
            return;

        // Only the last year can be capped. A q of 1 stays 1, but a law's last q is 1 only through those who reach ω.
        var lastRate = standard.DeathsWithin(Years - 1, 1);
        _multiples[Years - 1] = lastRate == 1 ? 1 : Math.Min(multiples[Years - 1], 1 / lastRate);
    }

    /// <param name="standard">The life at standard rates.</param>
    /// <param name="percents">The percentage of the standard q in each of its years.</param>
    public static RatedLife Of(LifePath standard, double[] percents)
    {
        var q = new double[standard.Years];
        for (var year = 0; year < q.Length; year++)
            q[year] = Math.Min(1, standard.Q[year] * percents[year] / 100);
        if (standard.Gap is null)
            q[^1] = 1;

        var last = Array.IndexOf(q, 1);
        return new RatedLife(standard, Array.ConvertAll(percents, percent => percent / 100), last >= 0 ? q[..(last + 1)] : q);
    }

    public override double DeathsWithin(int year, double s) => _standard.DeathsWithin(year, s) * _multiples[year];

    public override int Steepness(int year) => _standard.Steepness(year);

    public override IEnumerable<string> Warnings(int years) => _standard.Warnings(Math.Min(years, Years));
}
