namespace PolicyAdmin.Actuarial;

/// <summary>How the amount that is paid on death changes, as a multiple of the sum assured. Below, j is the completed policy years.</summary>
public sealed class Cover
{
    private const int LargestMultiple = 1000;

    private readonly Func<int, int, double> _inMonth;

    private Cover(Func<int, int, double> inMonth) => _inMonth = inMonth;

    internal bool IsLoan { get; private init; }

    /// <summary>shares[j]; the last goes on.</summary>
    public static Cover ByYear(IEnumerable<double> shares)
    {
        var byYear = Require.Multiples(shares, nameof(shares), LargestMultiple);
        return new Cover((month, _) => byYear[Math.Min(month / 12, byYear.Length - 1)]);
    }

    /// <summary>(1 + rate)ʲ.</summary>
    public static Cover Growing(double rate)
    {
        var growth = 1 + Require.Rate(rate, nameof(rate));
        return new Cover((month, _) => Accurate.Power(growth, month / 12));
    }

    /// <summary>1 + step·j, and never below 0. A step of 1 gives (IA)ₓ.</summary>
    public static Cover Linear(double step)
    {
        Require.That(step is >= -1 and <= LargestMultiple, nameof(step), step, $"-1 to {LargestMultiple}; a fall of 10% a year is -0.1");
        return new Cover((month, _) => Math.Max(0, 1 + (step * (month / 12))));
    }

    /// <summary>What is owed after k of N level monthly repayments: (1 − v^(N−k))/(1 − vᴺ), with v = 1/(1 + rate/12). For term cover only.</summary>
    public static Cover Loan(double rate)
    {
        var force = Accurate.Log1P(Require.Share(rate, nameof(rate)) / 12);
        return new Cover((month, months) => Repayments(months - month) / Repayments(months)) { IsLoan = true };

        // (1 − vᵏ)/δ, which is k at no interest.
        double Repayments(int count) => count * Accurate.MeanGrowth(-force * count);
    }

    internal double InMonth(int month, int termMonths) => _inMonth(month, termMonths);
}
