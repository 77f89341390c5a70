namespace PolicyAdmin.Actuarial;

/// <summary>The mortality for lives of one sex, one risk class, or both.</summary>
/// <param name="Mortality">The law or table.</param>
/// <param name="Sex">The sex that a life must have; null fits any life.</param>
/// <param name="RiskClass">The risk class that a life must have, in any letter case; null fits any life.</param>
public sealed record MortalityRule(Mortality Mortality, Sex? Sex = null, string? RiskClass = null)
{
    internal bool Fits(Life life) => FitsSex(life) && (RiskClass is null || RiskClass.AsSpan().Trim().Equals(life.RiskClass.AsSpan().Trim(), StringComparison.OrdinalIgnoreCase));

    internal bool FitsSex(Life life) => Sex is null || Sex == life.Sex;
}
