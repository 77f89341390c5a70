using static System.FormattableString;

namespace PolicyAdmin.Actuarial;

/// <summary>The closed forms of dr = κ(θ − r)dt + σ√r dW.</summary>
internal sealed class CirModel
{
    public CirModel(double r0, double kappa, double theta, double sigma)
    {
        Require.That(kappa is >= 1e-9 and <= 1000, nameof(kappa), kappa, "a speed of reversion from 1e-9 to 1000");
        (R0, Kappa, Theta, Sigma) = (Require.Share(r0, nameof(r0)), kappa, Require.Share(theta, nameof(theta)), Require.Share(sigma, nameof(sigma)));
    }

    public double R0 { get; }

    public double Kappa { get; }

    public double Theta { get; }

    public double Sigma { get; }

    public string? Warning => 2 * Kappa * Theta < Sigma * Sigma
        ? Invariant($"2·kappa·theta = {2 * Kappa * Theta:G4} is less than sigma² = {Sigma * Sigma:G4}, so the rate can reach zero (the Feller condition fails)")
        : null;

    public double ExpectedRate(double years) => Theta + ((R0 - Theta) * Math.Exp(-Kappa * years));

    /// <summary>ln E[exp(−∫r)]. The textbook form has 1/σ² in an exponent; here σ² is cancelled, so it holds down to σ = 0.</summary>
    public double LogBondPrice(double years)
    {
        var gamma = Math.Sqrt((Kappa * Kappa) + (2 * Sigma * Sigma));
        var annuity = years * Accurate.MeanGrowth(-gamma * years);
        var convexity = annuity * Sigma * Sigma / (gamma + Kappa);
        var stretch = convexity == 0 ? 1 : -Accurate.Log1P(-convexity) / convexity;
        return (2 * Kappa * Theta / (gamma + Kappa) * ((annuity * stretch) - years)) - (R0 * annuity / (1 - convexity));
    }
}
