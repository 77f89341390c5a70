namespace PolicyAdmin.Actuarial;

/// <summary>The select part of a law: μ₍ₓ₎₊ₛ = factor^(years − s)·μₓ₊ₛ for s below <see cref="Years"/>.</summary>
public sealed record SelectPeriod
{
    /// <summary>A select period of so many years.</summary>
    public SelectPeriod(int years, double factor)
    {
        Require.That(years is >= 1 and <= 50, nameof(years), years, "1 to 50");
        Require.That(factor is >= 0.001 and <= 10, nameof(factor), factor, "0.001 to 10; 90% is 0.9");
        (Years, Factor) = (years, factor);
    }

    /// <summary>How long selection lasts.</summary>
    public int Years { get; }

    /// <summary>What the force is multiplied by for each year of selection that is left.</summary>
    public double Factor { get; }
}
