namespace PolicyAdmin.Actuarial.Tests;

public sealed class InterestTests
{
    [Fact]
    public void A_curve_goes_on_at_its_last_forward_rate()
    {
        var curve = Interest.Curve([0.03, 0.04]);
        var forward = 1.04 * 1.04 / 1.03;

        Assert.Equal(1 / 1.03 / Math.Sqrt(forward), curve.Discount(1.5), 1e-15);
        Assert.Equal(Math.Pow(1.04, -2) * Math.Pow(forward, -3), curve.Discount(5), 1e-15);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(30)]
    public void The_CIR_bond_price_is_the_textbook_one(int t)
    {
        const double R0 = 0.03, Kappa = 0.25, Theta = 0.06, Sigma = 0.12;
        var gamma = Math.Sqrt((Kappa * Kappa) + (2 * Sigma * Sigma));
        var denominator = ((gamma + Kappa) * (Math.Exp(gamma * t) - 1)) + (2 * gamma);
        var a = Math.Pow(2 * gamma * Math.Exp((Kappa + gamma) * t / 2) / denominator, 2 * Kappa * Theta / (Sigma * Sigma));

        Assert.Equal(a * Math.Exp(-R0 * 2 * (Math.Exp(gamma * t) - 1) / denominator), Interest.CoxIngersollRoss(R0, Kappa, Theta, Sigma).Discount(t), 1e-14);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e-200)]
    [InlineData(1e-8)]
    public void The_CIR_bond_price_tends_to_that_of_a_certain_rate(double sigma) =>
        Assert.Equal(Math.Exp(-(0.05 * 30) + (0.02 * (1 - Math.Exp(-0.2 * 30)) / 0.2)), Interest.CoxIngersollRoss(0.03, 0.2, 0.05, sigma).Discount(30), 1e-14);

    [Fact]
    public void Doubtful_interest_is_valued_with_a_warning()
    {
        Assert.Contains("Feller", Warning(Interest.CoxIngersollRoss(0.03, 0.1, 0.03, 0.1)), StringComparison.Ordinal);
        Assert.Contains("0.5% would be 0.005", Warning(Interest.Fixed(0.5)), StringComparison.Ordinal);

        static string Warning(Interest interest) => Assert.Single(new Basis(StandardMortality.Ultimate, interest).Value(Plan.Term(5), 40).Warnings);
    }
}
