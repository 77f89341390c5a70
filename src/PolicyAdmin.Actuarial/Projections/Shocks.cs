namespace PolicyAdmin.Actuarial;

/// <summary>Changes to a basis, for margins and what-ifs. See <see cref="Basis.Shocked"/>.</summary>
public sealed record Shocks
{
    /// <summary>From here up, a shock is far more likely a percentage.</summary>
    private const int TooLarge = 10;

    private const double LargestShiftOfInterest = 0.2;

    /// <summary>Each is 0 by default, which changes nothing.</summary>
    public Shocks(double mortality = 0, double lapses = 0, double expenses = 0, double interest = 0)
    {
        Require.That(
            Math.Abs(interest) <= LargestShiftOfInterest, nameof(interest), interest, "a change of the rate from -0.2 to 0.2; one point is 0.01");
        Mortality = Relative(mortality, nameof(mortality));
        Lapses = Relative(lapses, nameof(lapses));
        Expenses = Relative(expenses, nameof(expenses));
        Interest = interest;
    }

    /// <summary>Each yearly q is multiplied by 1 + this, and capped at 1. A life's last year keeps q = 1, and no limit of life moves.</summary>
    public double Mortality { get; }

    /// <summary>Each yearly lapse rate is multiplied by 1 + this, and capped at 1.</summary>
    public double Lapses { get; }

    /// <summary>The expenses per policy and by the sum assured are multiplied by 1 + this.</summary>
    public double Expenses { get; }

    /// <summary>This is added to each yearly spot rate, D(t)^(−1/t) − 1.</summary>
    public double Interest { get; }

    private static double Relative(double shock, string parameter) => shock is >= -1 and < TooLarge
        ? shock
        : throw Require.Unmet(parameter, shock, $"a change of at least -1 and less than {TooLarge}; 15% more is 0.15");
}
