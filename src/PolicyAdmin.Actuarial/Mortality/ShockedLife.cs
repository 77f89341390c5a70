namespace PolicyAdmin.Actuarial;

/// <summary>A life whose q in each year but its last is a multiple of another's, capped at 1. Unlike a rating, that never moves its limit.</summary>
internal sealed class ShockedLife : Survivorship
{
    private readonly Survivorship _life;

    private ShockedLife(Survivorship life, double[] q)
        : base(Array.ConvertAll(q, rate => 1 - rate), q)
    {
        _life = life;
        Gap = life.Gap;
    }

    public static ShockedLife Of(Survivorship life, double multiple)
    {
        var q = Array.ConvertAll(life.Q, rate => Math.Min(1, rate * multiple));
        if (life.Gap is null)
            q[^1] = 1;
        return new ShockedLife(life, q);
    }

    public override double DeathsWithin(int year, double s) => Q[year] == 0 ? 0 : _life.DeathsWithin(year, s) * (Q[year] / _life.Q[year]);

    public override int Steepness(int year) => _life.Steepness(year);

    public override IEnumerable<string> Warnings(int years) => _life.Warnings(years);
}
