namespace PolicyAdmin.Actuarial.Tests;

public sealed class SimulationTests
{
    private static readonly (ClaimTiming Claims, PremiumTiming Premiums, int M)[] Timings =
    [
        (ClaimTiming.EndOfYear, PremiumTiming.Advance, 1),
        (ClaimTiming.EndOfPeriod, PremiumTiming.Advance, 4),
        (ClaimTiming.Immediate, PremiumTiming.Advance, 1),
        (ClaimTiming.Immediate, PremiumTiming.Continuous, 1),
        (ClaimTiming.Immediate, PremiumTiming.Apportionable, 3),
    ];

    public static MatrixTheoryData<string, StatusKind> LawsAndStatuses => new(Models.Mortalities.Keys, Enum.GetValues<StatusKind>());

    [Theory]
    [MemberData(nameof(LawsAndStatuses))]
    public void Estimates_agree_with_the_exact_values(string mortality, StatusKind kind) => Assert.All(Timings, timing =>
    {
        // Old lives at a high rate, so that a payment misplaced within its year would show.
        Life[] lives = [new(82), new(78, mortalityPercent: 150)];
        var plan = new Plan(Benefit.WholeLife, paymentsPerYear: timing.M, claimTiming: timing.Claims, premiumTiming: timing.Premiums);
        AssertAgrees(Models.Mortalities[mortality].At(0.1).Value(plan.On(Status.Of(kind, kind == StatusKind.Single ? lives[..1] : lives))));
    });

    [Theory]
    [InlineData(Benefit.Term)]
    [InlineData(Benefit.Endowment)]
    [InlineData(Benefit.PureEndowment)]
    public void Each_benefit_agrees_under_random_rates(Benefit benefit) => Assert.All(Timings, timing =>
        AssertAgrees(new Basis(StandardMortality.Select, Interest.CoxIngersollRoss(0.02, 0.3, 0.06, 0.1)).Value(new Plan(benefit, 12, 8, timing.M, timing.Claims, timing.Premiums), 75)));

    [Theory]
    [InlineData(0.02, 0.25, 0.06, 0.1)]
    [InlineData(0.08, 0.1, 0.03, 0.25)]
    [InlineData(0.05, 0.2, 0, 0.1)]
    [InlineData(0, 8, 0.05, 0.3)]
    [InlineData(0.09, 0.5, 0.03, 0.0001)]
    public void Simulated_discounts_match_the_bond_price(double r0, double kappa, double theta, double sigma)
    {
        // No one dies, so the benefit is a zero-coupon bond.
        var interest = Interest.CoxIngersollRoss(r0, kappa, theta, sigma);
        var bond = new Basis(Mortality.Table(0, new double[20]), interest).Value(Plan.PureEndowment(15), 0).Simulate().BenefitValue;

        Assert.InRange(bond.StandardError, 1e-9, 0.003);
        Assert.Equal(interest.Discount(15), bond.Value, 4 * bond.StandardError);
    }

    [Fact]
    public void The_loss_has_its_textbook_distribution()
    {
        // L = (1 + P/δ)·vᵀ − P/δ falls as T rises, and T is uniform over 60 years.
        var force = Math.Log(1.05);
        var values = Mortality.DeMoivre(100).At(0.05).Value(new Plan(Benefit.WholeLife, claimTiming: ClaimTiming.Immediate, premiumTiming: PremiumTiming.Continuous), 40);
        var (simulation, ratio) = (values.Simulate(paths: 200_000), values.NetPremium / force);

        Assert.Equal((1 + ratio) * Math.Sqrt(Moment(2) - Math.Pow(Moment(1), 2)), simulation.LossStandardDeviation, 0.003);
        Assert.Equal(Math.Log((1 + ratio) / ratio) / force / 60, simulation.ChanceOfLoss, 0.003);
        Assert.All(new[] { 5.0, 50, 95 }, percent => Assert.Equal(((1 + ratio) * Math.Exp(-force * 0.6 * (100 - percent))) - ratio, simulation.LossPercentile(percent), 0.008));

        double Moment(int power) => (1 - Math.Exp(-60 * power * force)) / (60 * power * force);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void The_least_and_greatest_losses_are_those_of_the_last_and_first_death(int paymentsPerYear)
    {
        // Four years to live and no interest: each of the 4m periods is as likely to be the last paid for, and (4m + 1)/2 are paid on average.
        var values = new Basis(Mortality.DeMoivre(44), Interest.Fixed(0)).Value(new Plan(Benefit.WholeLife, null, null, paymentsPerYear).On(Status.Single(new Life(40))));
        var simulation = values.Simulate(10_000);

        var periods = 4 * paymentsPerYear;
        foreach (var (percent, paid) in new[] { (0, periods), (30, periods - paymentsPerYear), (100, 1) })
            Assert.Equal(1 - (paid * 2.0 / (periods + 1)), simulation.LossPercentile(percent), 1e-12);
    }

    [Fact]
    public void Standard_errors_match_the_spread_over_seeds()
    {
        var values = Models.Standard.Value(Plan.WholeLife(20), 60);
        var premiums = Enumerable.Range(1, 400).Select(seed => values.Simulate(paths: 2_000, seed).NetPremium).ToList();

        Assert.Equal(1, Math.Sqrt(premiums.Average(premium => Math.Pow((premium.Value - values.NetPremium) / premium.StandardError, 2))), 0.15);
    }

    [Fact]
    public void A_seed_gives_one_result_on_any_number_of_threads()
    {
        var basis = new Basis(Models.Mortalities["Gompertz"], Interest.CoxIngersollRoss(0.03, 0.2, 0.05, 0.05));
        var values = basis.Value(new Plan(Benefit.Endowment, 10, claimTiming: ClaimTiming.Immediate).On(Status.Joint(new Life(70), new Life(65))));

        Assert.Equal(Result(seed: 7, threads: 1), Result(seed: 7, threads: 5));
        Assert.NotEqual(Result(seed: 7, threads: 1), Result(seed: 8, threads: 1));

        object Result(long seed, int threads)
        {
            var run = values.Simulate(15_001, seed, threads);
            return (run.Paths, run.BenefitValue, run.AnnuityValue, run.NetPremium, run.LossStandardDeviation, run.ChanceOfLoss, run.LossPercentile(90));
        }
    }

    [Fact]
    public void Too_few_claims_are_warned_of() =>
        Assert.Contains("draw more paths", Assert.Single(Models.Standard.Value(Plan.Term(1), 20).Simulate().Warnings), StringComparison.Ordinal);

    private static void AssertAgrees(ContractValues exact)
    {
        var simulation = exact.Simulate();
        Assert.All(new[] { (exact.BenefitValue, simulation.BenefitValue), (exact.AnnuityValue, simulation.AnnuityValue), (exact.NetPremium, simulation.NetPremium) }, pair =>
        {
            var (value, estimate) = pair;
            Assert.InRange(estimate.StandardError, 0, 0.02 * value);
            Assert.Equal(value, estimate.Value, 4 * estimate.StandardError);
        });
    }
}
