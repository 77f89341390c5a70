namespace PolicyAdmin.Actuarial;

/// <summary>An insurer's cash values for one kind of policy. A condition that is null fits any policy.</summary>
public sealed class CashValueRow
{
    /// <summary>A row, with a value for the end of each policy year.</summary>
    public CashValueRow(IReadOnlyList<double> perThousand, int? age = null, Sex? sex = null, int? termYears = null, int? premiumYears = null)
    {
        ArgumentNullException.ThrowIfNull(perThousand);
        foreach (var (index, value) in perThousand.Index())
            Require.That(value is >= 0 and <= 1e6, $"perThousand[{index}]", value, "a value for each 1,000 of sum assured, from 0 to 1000000");
        Require.That(termYears is null or >= 1, nameof(termYears), termYears, "at least 1");
        Require.That(premiumYears is null or >= 1, nameof(premiumYears), premiumYears, "at least 1");
        Age = age is { } years ? Require.Age(years, nameof(age)) : null;
        Sex = sex is { } given ? Require.Defined(given, nameof(sex)) : null;
        TermYears = termYears;
        PremiumYears = premiumYears;
        PerThousand = [.. perThousand];
    }

    /// <summary>The age at issue.</summary>
    public int? Age { get; }

    /// <summary>The sex of the insured.</summary>
    public Sex? Sex { get; }

    /// <summary>n.</summary>
    public int? TermYears { get; }

    /// <summary>h.</summary>
    public int? PremiumYears { get; }

    /// <summary>The values for each 1,000 of sum assured at the ends of years 1 to n, before that anniversary's payment.</summary>
    public IReadOnlyList<double> PerThousand { get; }
}
