namespace PolicyAdmin.Actuarial;

/// <summary>A status of independent lives.</summary>
internal abstract class SeveralLives(Survivorship[] lives, int years) : Survivorship(new double[years], new double[years])
{
    protected Survivorship[] Lives { get; } = lives;

    public override int Steepness(int year) => Lives.Max(life => year < life.Years ? life.Steepness(year) : 0);

    public override IEnumerable<string> Warnings(int years) => Lives.SelectMany(life => life.Warnings(years));

    /// <summary>The gap in a life's table that ends the status's years, if one does.</summary>
    protected MissingRate? FirstGap() =>
        Array.FindIndex(Lives, life => life.Gap is not null && life.Years == Years) is >= 0 and var index ? Lives[index].Gap! with { LifeIndex = index } : null;
}
