namespace PolicyAdmin.Actuarial.Tests;

/// <summary>A plan that is written in two ways has one value.</summary>
public sealed class EquivalentPlanTests
{
    private const double Rounding = 1e-11;

    private static readonly ReserveMethod[] NetMethods = [.. Models.WithSchedules.Except([ReserveMethod.GrossPremium])];

    [Fact]
    public void Level_cover_is_the_same_by_year_growing_by_nothing_or_with_no_step() => RandomContract.ForAll(contract =>
    {
        var plan = contract.Plan.Benefit == Benefit.PureEndowment ? Plan.WholeLife(5) : contract.Plan;
        var level = contract.Basis.Value(plan.On(contract.Status));
        foreach (var cover in new[] { Cover.ByYear([1, 1]), Cover.Growing(0), Cover.Linear(0) })
        {
            var written = contract.Basis.Value(plan.Covering(cover).On(contract.Status));

            Assert.Equal(level.GrossPremium(1e5), written.GrossPremium(1e5), 1e5 * Rounding);
            AssertSame(level.GrossReserves().For(1, 0.05).Terminal, written.GrossReserves().For(1, 0.05).Terminal, 1e-8);
            foreach (var method in NetMethods)
                AssertSame(level.Reserves(method).Terminal, written.Reserves(method).Terminal);
        }
    });

    [Fact]
    public void Twice_the_cover_and_maturity_is_twice_the_policy_by_every_statutory_method() => RandomContract.ForAll(contract =>
    {
        var plan = Plan.Endowment(contract.Plan.TermYears ?? 20, contract.Plan.TermYears is null ? 10 : contract.Plan.PremiumYears);
        var once = contract.Basis.Value(plan.On(contract.Status));
        var twice = contract.Basis.Value((plan with { Cover = Cover.ByYear([2]), MaturityShare = 2 }).On(contract.Status));

        foreach (var method in NetMethods.Except([ReserveMethod.Zillmer]))
            AssertSame([.. once.Reserves(method).Terminal.Select(reserve => 2 * reserve)], twice.Reserves(method).Terminal);
    });

    [Fact]
    public void An_endowment_is_term_cover_and_a_pure_endowment() => RandomContract.ForAll(contract =>
    {
        var years = contract.Plan.TermYears ?? 20;
        var cover = Cover.Linear(-0.07);
        SurvivalBenefit[] stages = [new(0.3, yearsBeforeEnd: 2), new(0.1, yearsBeforeEnd: 9)];
        var endowment = Like(contract, Benefit.Endowment, years) with { Cover = cover, MaturityShare = 0.6, SurvivalBenefits = stages };
        var term = Like(contract, Benefit.Term, years).Covering(cover);
        var pure = Like(contract, Benefit.PureEndowment, years) with { MaturityShare = 0.6, SurvivalBenefits = stages };

        AssertSame([.. Reserves(term).Zip(Reserves(pure), (one, other) => one + other)], Reserves(endowment));

        IReadOnlyList<double> Reserves(Plan plan) => contract.Basis.Value(plan.On(contract.Status)).Reserves(ReserveMethod.Prospective).Terminal;
    });

    [Fact]
    public void Survival_benefits_are_shorter_pure_endowments_and_after_a_death_a_bond() => RandomContract.ForAll(contract =>
    {
        var staged = Plan.PureEndowment(20) with { SurvivalBenefits = [new(0.2, year: 5), new(0.4, yearsBeforeEnd: 3), new(9, yearsBeforeEnd: 20)] };
        var interest = contract.Basis.Interest;

        Assert.Equal((0.2 * Value(contract, Plan.PureEndowment(5))) + (0.4 * Value(contract, Plan.PureEndowment(17))) + Value(contract, Plan.PureEndowment(20)), Value(contract, staged), Rounding);
        Assert.Equal((0.2 * interest.Discount(5)) + (0.4 * interest.Discount(17)) + interest.Discount(20), Value(contract, staged with { PaidAfterDeath = true }), Rounding);
    });

    [Fact]
    public void A_loan_at_no_interest_is_the_mean_of_the_terms_of_each_length() => RandomContract.ForAll(contract =>
    {
        var claims = contract.Plan.ClaimTiming;
        var months = contract.Plan.TermYears ?? 24;

        Assert.Equal(
            Enumerable.Range(1, months).Average(length => Value(contract, Plan.TermInMonths(length, claims))),
            Value(contract, Plan.TermInMonths(months, claims).Covering(Cover.Loan(0))),
            Rounding);
        Assert.Equal(contract.With(Benefit.Term, 3, 1, m: 1).BenefitValue, Value(contract, Plan.TermInMonths(36, claims)), Rounding);
    });

    [Fact]
    public void An_annuity_is_the_premiums_annuity_and_splits_into_its_parts() => RandomContract.ForAll(contract =>
    {
        var (m, life) = (contract.Plan.PaymentsPerYear, contract.Lives[0]);
        var certain = Enumerable.Range(0, 8 * m).Sum(period => contract.Basis.Interest.Discount((double)period / m)) / m;
        var forLife = Of(Plan.Annuity(m));
        var deferred = Of(Plan.Annuity(m).Deferred(8));

        Assert.Equal(contract.Basis.Value(new Plan(Benefit.WholeLife, paymentsPerYear: m).On(life)).AnnuityValue, forLife, forLife * Rounding);
        Assert.Equal(forLife - (1.0 / m), Of(Plan.Annuity(m, AnnuityTiming.Arrears)), forLife * Rounding);
        Assert.Equal(forLife, Of(Plan.Annuity(m, years: 8)) + deferred, forLife * Rounding);
        Assert.Equal(certain + deferred, Of(Plan.Annuity(m).Guaranteed(8)), forLife * Rounding);

        double Of(Plan plan) => contract.Basis.Value(plan.On(life)).BenefitValue;
    });

    [Fact]
    public void Half_to_either_survivor_is_the_mean_of_two_annuities_at_every_duration() => RandomContract.ForAll(contract =>
    {
        var m = contract.Plan.PaymentsPerYear;
        var couple = (Plan.Annuity() with { AnnuityTerms = new(m, survivorShare: 0.5, reducesOn: ReducesOn.EitherDeath) })
            .On(Status.LastSurvivor(contract.Lives[0], contract.Lives[1]));
        var halves = contract.Lives[..2].Select(life => Remaining(Plan.Annuity(m).On(life)).Select(value => value / 2).ToList()).ToList();

        var both = Remaining(couple);

        AssertSame([.. both.Select((_, t) => halves[0].ElementAtOrDefault(t) + halves[1].ElementAtOrDefault(t))], both, 1e-9);
        AssertSame([.. both.Select((_, t) => halves[0].ElementAtOrDefault(t))], Remaining(couple.AfterDeathOf(1)), 1e-9);

        IReadOnlyList<double> Remaining(Contract annuity) => contract.Basis.Value(annuity.PaidUp()).Reserves(ReserveMethod.Prospective).Terminal;
    });

    [Fact]
    public void A_rising_annuity_is_a_level_one_at_a_lower_rate() => RandomContract.ForAll(contract =>
    {
        var rising = Plan.Annuity() with { AnnuityTerms = new(escalation: 0.03) };
        var level = contract.Mortality.At(((1 + contract.Rate) / 1.03) - 1).Value(Plan.Annuity().On(contract.Lives[0])).BenefitValue;

        Assert.Equal(level, contract.Mortality.At(contract.Rate).Value(rising.On(contract.Lives[0])).BenefitValue, level * Rounding);
    });

    [Fact]
    public void A_percentage_of_a_table_is_a_rating_and_so_is_one_year_of_improvement() => RandomContract.ForAll(contract =>
    {
        var interest = contract.Basis.Interest;
        var age = contract.Lives[0].Age;
        var onlyIn2021 = new ImprovementScale(baseYear: 2020, firstAge: 50, firstYear: 2021, [[0.1, 0]]);
        var scaled = new Basis([new MortalityRule(contract.Mortality) { Percent = 80, Improvement = onlyIn2021 }], interest);

        Assert.Equal(
            new Basis(contract.Mortality, interest).Value(contract.Plan.On(new Life(age, mortalityPercent: 150 * 0.8 * 0.9))).NetPremium,
            scaled.Value(contract.Plan.On(new Life(age, mortalityPercent: 150)).IssuedIn(2025)).NetPremium,
            Rounding);
    });

    private static Plan Like(RandomContract contract, Benefit benefit, int years) =>
        new(benefit, years, null, contract.Plan.PaymentsPerYear, contract.Plan.ClaimTiming, contract.Plan.PremiumTiming);

    private static double Value(RandomContract contract, Plan plan) => contract.Basis.Value(plan.On(contract.Status)).BenefitValue;

    private static void AssertSame(IReadOnlyList<double> expected, IReadOnlyList<double> actual, double tolerance = Rounding) =>
        Assert.Equal(expected, actual, (one, other) => Math.Abs(one - other) <= tolerance);
}
