namespace PolicyAdmin.Actuarial;

/// <summary>
/// A life or a status, year by year from issue. Every probability is conditional on being alive at the start of its year, so nothing underflows.
/// The years run to the limit, where the last has q = 1, or else to a <see cref="Gap"/>.
/// </summary>
internal abstract class Survivorship(double[] p, double[] q)
{
    /// <summary>The chance of surviving each year.</summary>
    public double[] P { get; } = p;

    /// <summary>The chance of dying in each year. Both are kept, as either may be too small to get from the other.</summary>
    public double[] Q { get; } = q;

    public int Years => Q.Length;

    /// <summary>The rate that the table lacks for the year after the last, if that is why the years end.</summary>
    public MissingRate? Gap { get; init; }

    /// <summary>The chance of dying within the first <paramref name="s"/> of a year, for s below 1.</summary>
    public abstract double DeathsWithin(int year, double s);

    /// <inheritdoc cref="Mortality.TryInvertSurvival"/>
    public virtual bool TryInvertSurvival(Span<double> chances) => false;

    /// <summary>How often to halve the start of a year before survival is smooth enough there for one quadrature rule.</summary>
    public abstract int Steepness(int year);

    /// <summary>The warnings for a result that depends on the first so many years.</summary>
    public abstract IEnumerable<string> Warnings(int years);

    /// <summary>Whether it has surely failed after so many years.</summary>
    public bool IsPastLimit(int years) => Gap is null && years >= Years;

    /// <summary>The years until the status has surely failed.</summary>
    public int RequireLimit() => Gap is null ? Years : throw new ActuarialException("age", Gap.Message, Gap.LifeIndex);
}

/// <summary>A cell that a select table leaves empty. It is a fault only for a contract that reaches it.</summary>
internal sealed record MissingRate(string Message, int LifeIndex = 0);
