namespace PolicyAdmin.Actuarial;

/// <summary>A share of the sum assured that is due at the end of a policy year before the last. One that falls at or before issue is left out.</summary>
public sealed record SurvivalBenefit
{
    /// <summary>A benefit with either a <paramref name="year"/> or its <paramref name="yearsBeforeEnd"/>.</summary>
    public SurvivalBenefit(double share, int? year = null, int? yearsBeforeEnd = null)
    {
        if (year is null == yearsBeforeEnd is null)
            throw new ActuarialException(nameof(year), "a survival benefit needs either year or yearsBeforeEnd, and not both");
        Require.That(yearsBeforeEnd is null or >= 1, nameof(yearsBeforeEnd), yearsBeforeEnd, "at least 1; what is due at the end is the maturityShare");
        Year = year is { } given ? Require.Years(given, nameof(year)) : null;
        YearsBeforeEnd = yearsBeforeEnd;
        Share = Require.Multiple(share, nameof(share), Plan.LargestPayment);
    }

    /// <summary>The policy year at whose end it is due.</summary>
    public int? Year { get; }

    /// <summary>It is due this long before the end of the term, whatever the term is.</summary>
    public int? YearsBeforeEnd { get; }

    /// <summary>The multiple of the sum assured.</summary>
    public double Share { get; }
}
