namespace PolicyAdmin.Actuarial;

/// <summary>When in its month a projection pays a death.</summary>
public enum ClaimsAt
{
    /// <summary>At the start.</summary>
    StartOfMonth,

    /// <summary>In the middle.</summary>
    MidMonth,

    /// <summary>At the end.</summary>
    EndOfMonth,
}

/// <summary>What a <see cref="Projection"/> assumes besides mortality, interest and expenses. No other method uses it.</summary>
public sealed record ProjectionAssumptions
{
    /// <summary>w: the yearly rates of lapse by policy year, of which the last goes on; none by default.</summary>
    public IReadOnlyList<double> Lapses { get; init => field = CheckedRates(value); } = [];

    /// <summary>The yearly rate by which the expenses per policy grow from the valuation date.</summary>
    public double ExpenseInflation { get; init => field = Require.Rate(value, "expenseInflation"); }

    /// <summary>When a death is paid; in the middle of its month by default. A projection does not use <see cref="Plan.ClaimTiming"/>.</summary>
    public ClaimsAt ClaimsAt { get; init => field = Require.Defined(value, "claimsAt"); } = ClaimsAt.MidMonth;

    /// <summary>The shocks of the prudent estimate; none by default. For annuities and pure endowments that of mortality changes sign.</summary>
    public Shocks Margins { get; init => field = CheckedMargins(value); } = new();

    private static double[] CheckedRates(IReadOnlyList<double> lapses)
    {
        ArgumentNullException.ThrowIfNull(lapses);
        foreach (var (index, rate) in lapses.Index())
            Require.That(rate is >= 0 and <= 1, $"lapses[{index}]", rate, "a yearly rate from 0 to 1; 20% is 0.2");
        return [.. lapses];
    }

    private static Shocks CheckedMargins(Shocks margins)
    {
        ArgumentNullException.ThrowIfNull(margins);
        Require.That(margins.Mortality <= 1, "mortality", margins.Mortality, "a margin from -1 to 1, since annuities take it off; 10% is 0.1");
        return margins;
    }
}
