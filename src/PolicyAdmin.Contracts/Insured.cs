namespace PolicyAdmin.Contracts;

/// <summary>One insured life. Give its birth date or its age at issue.</summary>
public sealed record Insured
{
    /// <summary>The date of birth, from which the product's age basis gives the age at issue.</summary>
    public DateOnly? BirthDate { get; init; }

    /// <summary>The age at issue, in whole years.</summary>
    public int? Age { get; init; }

    /// <summary><c>male</c> or <c>female</c>.</summary>
    public string? Sex { get; init; }

    /// <summary>A class that the basis may have mortality for, such as <c>smoker</c>.</summary>
    public string? RiskClass { get; init; }

    /// <summary>The rating: each year's chance of death is this percentage of the standard one. The default is 100.</summary>
    public double? MortalityPercent { get; init; }

    /// <summary>The sender's own key for this person. Do not send a name.</summary>
    public string? Reference { get; init; }
}
