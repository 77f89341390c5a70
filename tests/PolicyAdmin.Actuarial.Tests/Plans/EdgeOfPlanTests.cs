namespace PolicyAdmin.Actuarial.Tests;

/// <summary>Figures that can be done by hand: under De Moivre's law with ω = 100 and no interest, a life of 90 has ten equal chances to die.</summary>
public sealed class EdgeOfPlanTests
{
    private static readonly Basis Even = Mortality.DeMoivre(100).At(0);
    private static readonly DateOnly Issue = new(2020, 1, 1);

    [Fact]
    public void Whole_life_past_its_limit_is_held_and_surrendered_at_its_last_cover()
    {
        var values = Even.Value(Plan.WholeLife() with { Cover = Cover.Linear(1), CashValue = CashValueRule.Reserve(shares: [0.5]) }, 90);

        Assert.Equal(5.5, values.BenefitValue, 1e-12);
        Assert.Equal(10, values.Reserves(ReserveMethod.Prospective).On(Issue, new(2031, 6, 1)));
        Assert.Equal(1000, values.CashValues()!.On(Issue, new(2031, 6, 1), sumAssured: 100, grossPremium: 0));
    }

    [Fact]
    public void An_annuitant_past_the_limit_has_no_reserve_until_the_death_is_known()
    {
        var couple = (Plan.Annuity() with { AnnuityTerms = new(survivorShare: 0.6) }).On(Status.LastSurvivor(new Life(90), new Life(80)));
        var date = new DateOnly(2030, 1, 1);

        Assert.Throws<ActuarialException>(() => Even.Value(couple).Reserves(ReserveMethod.Prospective).On(Issue, date));

        // The survivor is 90, has had this year's payment, and expects 4.5 more.
        Assert.Equal(0.6 * 4.5, Even.Value(couple.AfterDeathOf(0)).Reserves(ReserveMethod.Prospective).On(Issue, date)!.Value, 1e-12);
    }

    [Fact]
    public void Certain_payments_need_no_mortality()
    {
        var guaranteed = Plan.Annuity(timing: AnnuityTiming.Arrears).Guaranteed(15).On(new Life(90));
        var schedule = Even.Value(guaranteed.AfterDeathOf(0)).Reserves(ReserveMethod.Prospective);

        Assert.Throws<ActuarialException>(() => Even.Value(guaranteed));
        Assert.Equal(3, schedule.On(Issue, new(2032, 6, 1))!.Value, 1e-12);
        Assert.Equal(0, schedule.On(Issue, new(2035, 1, 1)));
        Assert.Equal(0, schedule.On(Issue, new(2040, 1, 1)));
    }

    [Fact]
    public void A_term_of_under_a_year_counts_its_own_days_and_refunds_at_its_own_end()
    {
        var values = Even.Value(Plan.TermInMonths(6) with { ReturnOfPremium = new(atMaturity: 0.5) }, 90);
        var schedule = values.Reserves(ReserveMethod.Prospective);
        var premium = 0.05 / (1 - (0.5 * 0.95));

        Assert.Equal(premium, values.NetPremium, 1e-12);
        Assert.Equal(0.75 * premium, schedule.On(Issue, new(2020, 4, 1))!.Value, 1e-12);
        Assert.Null(schedule.On(Issue, new(2020, 7, 1)));
    }

    [Fact]
    public void With_expenses_per_policy_refunds_need_the_sum_assured()
    {
        var basis = new Basis(Mortality.DeMoivre(100), Interest.Fixed(0)) { Expenses = new Expenses { Initial = new(perPolicy: 80) } };
        var values = basis.Value(Plan.Term(1) with { ReturnOfPremium = new(onDeath: 1) }, 90);

        Assert.Equal("sumAssured", Assert.Throws<ActuarialException>(() => values.NetPremium).Parameter);
        Assert.Equal(200, values.GrossPremium(1000), 1e-9);
        Assert.Equal(0.12, values.For(1000).NetPremium, 1e-12);
        Assert.Equal(0.15, values.For(1000, grossPremium: 500).NetPremium, 1e-12);
    }

    [Fact]
    public void The_end_of_a_year_counts_as_its_anniversary_and_as_within_the_deferral()
    {
        var rule = CashValueRule.Table([new([100, 200, 300], age: 91), new([400, 500, 600])]) with { FromYear = 2 };
        var cash = Even.Value(Plan.Annuity().Deferred(3) with { CashValue = rule }, 90).CashValues()!;

        Assert.Equal([0, 0, 500, 600, 0], cash.ByYear(1000, 0).Take(5));
        Assert.Equal(0, cash.On(Issue, new(2021, 12, 31), 1000, 0));
        Assert.Equal(500, cash.On(Issue, new(2022, 1, 1), 1000, 0));
        Assert.Equal(0, cash.On(Issue, new(2023, 1, 1), 1000, 0));

        // At 92, a pension of 1 from 93 is worth (7 + 6 + … + 1)/8.
        Assert.Equal(500 / 3.5, cash.PaidUpSumsByYear(1000, 0)[2], 1e-9);
    }

    [Fact]
    public void A_simulation_draws_from_the_improved_mortality()
    {
        var halved = new MortalityRule(Mortality.DeMoivre(100)) { Improvement = new ImprovementScale(baseYear: 2019, firstAge: 0, [0.5]) };
        var values = new Basis([halved], Interest.Fixed(0)).Value(Plan.Term(2).On(new Life(90)).IssuedIn(2020));
        var (estimate, error) = values.Simulate().BenefitValue;

        Assert.Equal(0.05 + (0.95 / 9 / 4), estimate, 4 * error);
    }

    [Fact]
    public void Rating_and_percent_are_capped_together_and_a_scale_takes_its_nearest_age_and_year()
    {
        var table = new MortalityRule(Mortality.Table(0, [0.5, 0.5, 1])) { Percent = 50 };
        var scale = new ImprovementScale(baseYear: 2000, firstAge: 60, firstYear: 2002, [[0.1, 0.2], [0.5, 0.5]]);

        Assert.Equal(0.75, new Basis([table], Interest.Fixed(0)).Value(Plan.Term(1).On(new Life(0, mortalityPercent: 300))).BenefitValue, 1e-15);
        Assert.Equal(1, scale.Factor(age: 60, year: 1990));
        Assert.Equal(0.9 * 0.9 * 0.8 * 0.8, scale.Factor(age: 20, year: 2004), 1e-15);
        Assert.Equal(0.25, scale.Factor(age: 99, year: 2002), 1e-15);
    }
}
