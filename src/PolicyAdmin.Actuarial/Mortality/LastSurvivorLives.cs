namespace PolicyAdmin.Actuarial;

/// <summary>A status that fails at the last death: S = S₁ + S₂ − S₁·S₂, and so on for more lives.</summary>
internal sealed class LastSurvivorLives : SeveralLives
{
    // Each life's chance of being alive at the start of a year is its weight times that year's scale.
    // The greatest weight is 1, so ratios of the status's survival hold even where the scale underflows.
    private readonly double[,] _weights;
    private readonly double[] _scales;

    public LastSurvivorLives(Survivorship[] lives)
        : base(lives, lives.Min(life => life.Gap is null ? null : (int?)life.Years) ?? lives.Max(life => life.Years))
    {
        Gap = FirstGap();
        (_weights, _scales) = (new double[Years, lives.Length], new double[Years]);
        var logSurvival = new double[lives.Length];
        for (var year = 0; year < Years; year++)
        {
            var greatest = logSurvival.Max();
            _scales[year] = Math.Exp(greatest);
            foreach (var (index, life) in lives.Index())
            {
                _weights[year, index] = Math.Exp(logSurvival[index] - greatest);
                logSurvival[index] += year + 1 < life.Years ? Math.Log(Math.Max(life.P[year], double.Epsilon)) : double.NegativeInfinity;
            }

            P[year] = Math.Min(1, AnyAlive(year, 1) / AnyAlive(year, 0));
            Q[year] = 1 - P[year];
        }
    }

    public override double DeathsWithin(int year, double s) => Math.Max(0, 1 - (AnyAlive(year, s) / AnyAlive(year, 0)));

    /// <summary>S(year + s), divided by the year's scale.</summary>
    private double AnyAlive(int year, double s)
    {
        var any = 0.0;
        for (var index = 0; index < Lives.Length; index++)
        {
            var life = Lives[index];
            if (year >= life.Years)
                continue;
            var alive = _weights[year, index] * (s == 0 ? 1 : s == 1 ? life.P[year] : 1 - life.DeathsWithin(year, s));
            any += alive - (any * alive * _scales[year]);
        }

        return any;
    }
}
