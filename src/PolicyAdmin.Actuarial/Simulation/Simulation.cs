namespace PolicyAdmin.Actuarial;

/// <summary>What <see cref="ContractValues.Simulate"/> found, per unit of sum assured. The loss L is benefits less premiums at the exact net premium, valued at issue.</summary>
public sealed class Simulation
{
    /// <summary>The paths drawn unless another number is asked for.</summary>
    public const int DefaultPaths = 20_000;

    /// <summary>The fewest paths that give a standard error: two pairs.</summary>
    public static int FewestPaths => 4;

    /// <summary>The most paths that can be drawn. Each one's loss may be kept, for the percentiles.</summary>
    public static int MostPaths => 20_000_000;

    private const int FewClaims = 30;

    private readonly Func<int, double> _lossAtRank;

    internal Simulation(ContractValues exact, Tally tally, int paths, Func<int, double> lossAtRank)
    {
        (Paths, _lossAtRank) = (paths, lossAtRank);
        var pairs = Paths / 2;
        var (benefit, annuity) = (exact.BenefitValue + (tally.Benefit / pairs), exact.AnnuityValue + (tally.Annuity / pairs));
        var (premium, meanLoss) = (Require.Finite(benefit / annuity), benefit - (exact.NetPremium * annuity));

        BenefitValue = new(benefit, StandardError(1, 0));
        AnnuityValue = new(annuity, StandardError(0, 1));

        // The delta method: to first order, the error of A/ä is that of (A − P·ä)/ä.
        NetPremium = new(premium, StandardError(1 / annuity, -premium / annuity));
        LossStandardDeviation = Require.Finite(Math.Sqrt(Math.Max(0, tally.LossSquared - (Paths * meanLoss * meanLoss)) / (Paths - 1)));
        ChanceOfLoss = (double)tally.Losses / Paths;
        Warnings = tally.Claims >= FewClaims
            ? exact.Warnings
            : [.. exact.Warnings, $"a benefit is paid on only {tally.Claims} of the {Paths} paths, too few to trust the standard errors; draw more paths"];

        double StandardError(double ofBenefit, double ofAnnuity) => Require.Finite(Math.Sqrt(tally.Variance(ofBenefit, ofAnnuity, pairs) / pairs));
    }

    /// <summary>How many paths were drawn.</summary>
    public int Paths { get; }

    /// <summary>The estimate of A.</summary>
    public Estimate BenefitValue { get; }

    /// <summary>The estimate of ä.</summary>
    public Estimate AnnuityValue { get; }

    /// <summary>The estimate of P = A/ä.</summary>
    public Estimate NetPremium { get; }

    /// <summary>√Var[L].</summary>
    public double LossStandardDeviation { get; }

    /// <summary>Pr[L > 0].</summary>
    public double ChanceOfLoss { get; }

    /// <summary>The contract's warnings, and one where too few paths paid a benefit.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The least loss that at least <paramref name="percent"/> in 100 of the paths do not exceed.</summary>
    public double LossPercentile(double percent)
    {
        Require.That(percent is >= 0 and <= 100, nameof(percent), percent, "0 to 100");
        return _lossAtRank(Math.Max(1, (int)Math.Ceiling(percent * Paths / 100)));
    }
}
