namespace PolicyAdmin.Actuarial;

/// <summary>The sex that picks a life's mortality.</summary>
public enum Sex
{
    /// <summary>Male.</summary>
    Male,

    /// <summary>Female.</summary>
    Female,
}

/// <summary>(x): an insured life at issue.</summary>
public sealed record Life
{
    /// <summary>A life of a whole age.</summary>
    public Life(int age, Sex? sex = null, string? riskClass = null, double mortalityPercent = 100)
    {
        Age = Require.Age(age, nameof(age));
        Require.That(mortalityPercent is > 0 and <= 10_000, nameof(mortalityPercent), mortalityPercent, "more than 0 and at most 10000; 100 is standard");
        (Sex, RiskClass, MortalityPercent) = (sex is { } given ? Require.Defined(given, nameof(sex)) : null, riskClass, mortalityPercent);
    }

    /// <summary>x: the age at issue.</summary>
    public int Age { get; }

    /// <summary>Needed only where the basis has mortality by sex.</summary>
    public Sex? Sex { get; }

    /// <summary>Such as "smoker". Needed only where the basis has mortality by risk class.</summary>
    public string? RiskClass { get; }

    /// <summary>The rating: each year's q is this percentage of the standard one, capped at 1.</summary>
    public double MortalityPercent { get; }
}
