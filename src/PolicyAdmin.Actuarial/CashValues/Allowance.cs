namespace PolicyAdmin.Actuarial;

/// <summary>What the adjusted premium method lets an insurer keep for its costs at issue. The default gives none.</summary>
/// <param name="MeanCover">L, for each unit of sum assured.</param>
/// <param name="PremiumForBenefits">The net premium for each unit of sum assured.</param>
/// <param name="PremiumForRefunds">The net premium for each unit of gross premium.</param>
internal readonly record struct Allowance(double MeanCover, double PremiumForBenefits, double PremiumForRefunds)
{
    /// <summary>E = 0.01·L + 1.25·min(P, 0.04·L).</summary>
    public double For(double sumAssured, double grossPremium)
    {
        var cover = MeanCover * sumAssured;
        var netPremium = (PremiumForBenefits * sumAssured) + (PremiumForRefunds * grossPremium);
        return (0.01 * cover) + (1.25 * Math.Min(netPremium, 0.04 * cover));
    }
}
