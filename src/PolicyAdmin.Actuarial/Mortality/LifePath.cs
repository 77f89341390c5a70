namespace PolicyAdmin.Actuarial;

/// <summary>One life at standard rates, from its age at issue.</summary>
internal sealed class LifePath(Mortality mortality, int age, double[] p, double[] q) : Survivorship(p, q)
{
    private const int MostHalvings = 50;

    /// <summary>The warning that goes with the last year, where that year was added to close a table.</summary>
    public string? Closing { get; init; }

    public override double DeathsWithin(int year, double s) => mortality.DeathsWithin(age, year, s);

    public override bool TryInvertSurvival(Span<double> chances) => mortality.TryInvertSurvival(age, chances);

    public override int Steepness(int year)
    {
        if (age + year == 0 && mortality.IsSingularAtBirth)
            return MostHalvings;

        const double NearlyAll = 0.9999;
        var halvings = 0;
        while (Q[year] > NearlyAll && halvings < MostHalvings && DeathsWithin(year, Math.ScaleB(1, -halvings)) > NearlyAll)
            halvings++;
        return halvings;
    }

    public override IEnumerable<string> Warnings(int years) => new[] { mortality.Warning, years >= Years ? Closing : null }.OfType<string>();
}
