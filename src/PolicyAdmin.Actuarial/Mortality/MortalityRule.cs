namespace PolicyAdmin.Actuarial;

/// <summary>The mortality for lives of one sex, one risk class, or both.</summary>
/// <param name="mortality">The law or table.</param>
/// <param name="sex">The sex that a life must have; null fits any life.</param>
/// <param name="riskClass">The risk class that a life must have, in any letter case; null fits any life.</param>
public sealed class MortalityRule(Mortality mortality, Sex? sex = null, string? riskClass = null)
{
    /// <summary>The law or table.</summary>
    public Mortality Mortality { get; } = mortality ?? throw new ArgumentNullException(nameof(mortality));

    /// <summary>The sex that a life must have, if any.</summary>
    public Sex? Sex { get; } = sex is { } given ? Require.Defined(given, nameof(sex)) : null;

    /// <summary>The risk class that a life must have, if any.</summary>
    public string? RiskClass { get; } = riskClass;

    internal bool Fits(Life life) => FitsSex(life) && (RiskClass is null || RiskClass.AsSpan().Trim().Equals(life.RiskClass.AsSpan().Trim(), StringComparison.OrdinalIgnoreCase));

    internal bool FitsSex(Life life) => Sex is null || Sex == life.Sex;
}
