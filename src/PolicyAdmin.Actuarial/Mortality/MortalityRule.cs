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

    /// <summary>Each year's q is this percentage of the table's; 100 by default. With a life's rating and the improvement, it is capped once at 1.</summary>
    public double Percent
    {
        get;
        init => field = value is > 0 and <= 10_000 ? value : throw Require.Unmet("percent", value, "more than 0 and at most 10000; 100 is the table itself");
    } = 100;

    /// <summary>How mortality falls with the calendar year. A contract then needs <see cref="Contract.IssuedIn"/>.</summary>
    public ImprovementScale? Improvement { get; init; }

    /// <summary>A life's rates from issue, with its rating, the percentage and the improvement.</summary>
    internal Survivorship SurvivorshipOf(Life life, int? issueYear)
    {
        var standard = Mortality.PathFrom(life.Age);
        var percent = life.MortalityPercent * (Percent / 100);
        if (percent == 100 && Improvement is null)
            return standard;

        var percents = new double[standard.Years];
        for (var year = 0; year < percents.Length; year++)
            percents[year] = percent * (Improvement?.Factor(life.Age + year, issueYear.GetValueOrDefault() + year) ?? 1);
        return RatedLife.Of(standard, percents);
    }

    internal bool Fits(Life life) => FitsSex(life) && (RiskClass is null || RiskClass.AsSpan().Trim().Equals(life.RiskClass.AsSpan().Trim(), StringComparison.OrdinalIgnoreCase));

    internal bool FitsSex(Life life) => Sex is null || Sex == life.Sex;
}
