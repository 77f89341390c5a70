namespace PolicyAdmin.Actuarial.Tests;

public sealed class MortalityTests
{
    private static readonly Plan Continuous = new(Benefit.WholeLife, claimTiming: ClaimTiming.Immediate, premiumTiming: PremiumTiming.Continuous);

    [Theory]
    [InlineData(40, 10.25)]
    [InlineData(0, 0.5)]
    [InlineData(85, 14.9)]
    public void Each_law_follows_its_formula_between_whole_ages(int x, double t)
    {
        var gompertz = Math.Exp(-4e-5 * Math.Pow(1.1, x) * (Math.Pow(1.1, t) - 1) / Math.Log(1.1));

        Assert.Equal((100 - x - t) / (100 - x), Mortality.DeMoivre(100).Survival(x, t), 1e-14);
        Assert.Equal(gompertz, Mortality.Gompertz(4e-5, 1.1).Survival(x, t), 1e-14);
        Assert.Equal(gompertz * Math.Exp(-0.002 * t), Mortality.Makeham(0.002, 4e-5, 1.1).Survival(x, t), 1e-14);
        Assert.Equal(Math.Exp(Math.Pow(x / 80.0, 6) - Math.Pow((x + t) / 80, 6)), Mortality.Weibull(6, 80).Survival(x, t), 1e-14);
    }

    [Theory]
    [InlineData(0.02)]
    [InlineData(3)]
    [InlineData(10)]
    public void A_constant_force_gives_the_textbook_continuous_values(double force)
    {
        var values = Mortality.Gompertz(b: force, c: 1, omega: 100).At(0.05).Value(Continuous, 0);
        var total = force + Math.Log(1.05);

        Assert.Equal((1 - Math.Exp(-100 * total)) / total, values.AnnuityValue, 1e-12);
        Assert.Equal((force / total * (1 - Math.Exp(-100 * total))) + Math.Exp(-100 * total), values.BenefitValue, 1e-12);
    }

    [Fact]
    public void A_force_so_great_that_survival_underflows_is_still_integrated()
    {
        // For a great μ that grows at the rate k, the expectation of life is (1 − k/μ + …)/μ.
        var (basis, force) = (Mortality.Gompertz(1e-4, 1.2).At(0), 1e-4 * Math.Pow(1.2, 115));
        var (one, both) = (basis.Value(Continuous, 115), basis.Value(Continuous.On(Status.LastSurvivor(new Life(115), new Life(115)))));

        Assert.Equal(1 - (Math.Log(1.2) / force), one.AnnuityValue * force, 1e-9);
        Assert.Equal(15, both.Years);
        Assert.Equal(1.5, both.AnnuityValue / one.AnnuityValue, 1e-5);
    }

    [Fact]
    public void Weibull_survival_is_integrated_across_its_corner_at_birth()
    {
        // ∫ exp(−√t) dt from 0 to ω is 2 − 2(1 + √ω)·exp(−√ω).
        var values = Mortality.Weibull(shape: 0.5, scale: 1, omega: 100).At(0).Value(Continuous, 0);

        Assert.Equal(2 - (22 * Math.Exp(-10)), values.AnnuityValue, 1e-12);
        Assert.Contains("does not describe adults", Assert.Single(values.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Whoever_reaches_omega_dies_then()
    {
        var basis = Mortality.Gompertz(1e-5, 1.1, omega: 60).At(0);

        Assert.Equal(1, basis.Value(Plan.Term(10), 50).BenefitValue, 1e-15);
        Assert.Equal(0, basis.Value(Plan.PureEndowment(10), 50).BenefitValue);
    }

    [Fact]
    public void A_select_life_joins_the_ultimate_rates_at_its_attained_age()
    {
        var table = Mortality.Table(60, [0.1, 0.2, 0.3, 0.4, 1], new SelectTable(60, [[0.05, 0.15], [0.06, null], []]));

        Assert.Equal(0.95 * 0.85 * 0.7, table.Survival(60, 3), 1e-15);
        Assert.Equal(0.9 * 0.8 * 0.7, table.Ultimate.Survival(60, 3), 1e-15);
        Assert.Equal(0.06, table.At(0).Value(Plan.Term(1), 61).BenefitValue);
        Assert.Contains("no rate for policy year 2", Assert.Throws<ActuarialException>(() => table.At(0).Value(Plan.Term(2), 61)).Message, StringComparison.Ordinal);
        Assert.Contains("no row", Assert.Throws<ActuarialException>(() => table.At(0).Value(Plan.Term(1), 62)).Message, StringComparison.Ordinal);
        Assert.All(
            new[] { StatusKind.Joint, StatusKind.LastSurvivor },
            kind => Assert.Equal(1, Assert.Throws<ActuarialException>(() => table.At(0).Value(Plan.WholeLife().On(Status.Of(kind, [new Life(60), new Life(61)])))).LifeIndex));
    }

    [Fact]
    public void Only_a_result_that_reaches_the_closing_year_is_warned_of_it()
    {
        var basis = Mortality.Table(60, [0.1, 0.2, 0.3]).At(0.05);
        var endowment = basis.Value(Plan.Endowment(3), 60);

        Assert.Empty(endowment.Warnings);
        Assert.Empty(endowment.Reserves(ReserveMethod.FullPreliminaryTerm).Warnings);
        Assert.Contains("at age 63", Assert.Single(endowment.Reserves(ReserveMethod.Illinois).Warnings), StringComparison.Ordinal);
        Assert.Contains("at age 63", Assert.Single(basis.Value(Plan.WholeLife(), 60).Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(200, 2, 1 + 0.6)]
    [InlineData(50, 3, 1 + 0.9 + (0.9 * 0.7))]
    public void A_rating_multiplies_each_q_up_to_one_and_leaves_a_q_of_one(double percent, int limit, double annuity)
    {
        var values = Mortality.Table(60, [0.2, 0.6, 1]).At(0).Value(Plan.WholeLife().On(new Life(60, mortalityPercent: percent)));
        var continuous = Mortality.Table(60, [0.2, 0.6, 1]).At(0).Value(Continuous.On(new Life(60, mortalityPercent: percent)));

        Assert.Equal(limit, values.Years);
        Assert.Equal(annuity, values.AnnuityValue, 1e-15);
        Assert.Equal(annuity - 0.5, continuous.AnnuityValue, 1e-14);
    }

    [Theory]
    [InlineData(Sex.Female, " SMOKER ", 60)]
    [InlineData(Sex.Female, "preferred", 70)]
    [InlineData(Sex.Male, "smoker", 50)]
    public void The_first_rule_that_fits_a_life_applies(Sex sex, string riskClass, int limit)
    {
        var basis = new Basis(
            [new(Mortality.DeMoivre(100), Sex.Female, "smoker"), new(Mortality.DeMoivre(110), Sex.Female), new(Mortality.DeMoivre(90))], Interest.Fixed(0.05));

        Assert.Equal(limit, basis.Value(Plan.WholeLife().On(new Life(40, sex, riskClass))).Years);
    }

    [Fact]
    public void Commutation_columns_are_those_worked_by_hand()
    {
        var rows = Mortality.Table(1, [0.5, 1]).Commutation(age: 1, rate: 0.25, radix: 1000);
        double[] expected = [1000, 500, 800, 1120, 320, 576, 500, 500, 320, 320, 256, 256];

        Assert.Equal([1, 2], rows.Select(row => row.Age));
        Assert.Equal(expected, rows.SelectMany(row => new[] { row.Survivors, row.Deaths, row.D, row.N, row.C, row.M }), (one, other) => Math.Abs(one - other) < 1e-10);
    }

    [Fact]
    public void Commutation_columns_give_the_values_of_every_mortality() => Assert.All(Models.Mortalities.Values, mortality =>
    {
        var (first, values) = (mortality.Commutation(45, 0.04)[0], mortality.At(0.04).Value(Plan.WholeLife(), 45));

        Assert.Equal(values.AnnuityValue, first.N / first.D, 1e-12);
        Assert.Equal(values.BenefitValue, first.M / first.D, 1e-13);
    });
}
