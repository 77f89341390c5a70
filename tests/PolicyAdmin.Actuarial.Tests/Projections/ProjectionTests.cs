namespace PolicyAdmin.Actuarial.Tests;

public sealed class ProjectionTests
{
    private const double Sum = 1_000_000;

    private static readonly DateOnly Issue = new(2020, 1, 1);
    private static readonly Mortality Immortal = Mortality.Table(0, [.. new double[99], 1]);
    private static readonly Mortality ConstantForce = Models.Mortalities["select table, constant force"];

    /// <summary>Both pay a claim at the end of its month, and have a constant force of mortality within the year.</summary>
    public static TheoryData<string> MonthlyPlans => ["term", "endowment", "loan", "stages", "school", "refunds", "pension"];

    [Theory]
    [MemberData(nameof(MonthlyPlans))]
    public void With_no_lapses_or_expenses_the_estimate_as_a_policy_year_ends_is_the_prospective_reserve(string name)
    {
        var basis = new Basis(ConstantForce, Interest.Fixed(0.05)) { Projection = new() { ClaimsAt = ClaimsAt.EndOfMonth } };
        var contract = MonthlyPlan(name).On(new Life(40));
        var values = basis.Value(contract);
        var reserves = values.Reserves(ReserveMethod.Prospective).Terminal;

        for (var year = 1; year < values.Years; year++)
        {
            var policy = new PolicyOnDate(Issue, Issue.AddYears(year).AddDays(-1), Sum, values.NetPremium * Sum);
            Assert.Equal(reserves[year] * Sum, basis.Project(contract).BestEstimate(policy), tolerance: 1e-6);
        }
    }

    [Fact]
    public void On_the_anniversary_itself_it_is_the_reserve_after_that_premium_carried_for_one_day()
    {
        var contract = Plan.PureEndowment(20).On(new Life(40));
        var values = Models.Standard.Value(contract);
        var afterPremium = values.Reserves(ReserveMethod.Prospective).On(Issue, Issue.AddYears(5));
        var yearlyCarry = StandardMortality.Ultimate.Survival(45, 1) / 1.05;

        var estimate = Models.Standard.Project(contract).BestEstimate(new PolicyOnDate(Issue, Issue.AddYears(5), Sum, values.NetPremium * Sum));

        Assert.Equal(Sum * afterPremium!.Value / Math.Pow(yearlyCarry, 1.0 / 31 / 12), estimate, tolerance: 1e-6);
    }

    [Theory]
    [InlineData(ClaimsAt.StartOfMonth, "2020-12-31", 0, 0)]
    [InlineData(ClaimsAt.EndOfMonth, "2020-12-31", 0, 1.0 / 12)]
    [InlineData(ClaimsAt.MidMonth, "2020-12-21", 0, ((10.0 / 31) + 0.5) / 12)]
    [InlineData(ClaimsAt.MidMonth, "2020-12-11", 1, ((20.0 / 31) + 0.5) / 12)]
    [InlineData(ClaimsAt.EndOfMonth, "2020-12-30", 1, ((1.0 / 31) + 1) / 12)]
    [InlineData(ClaimsAt.MidMonth, "2021-01-11", 0, 20.0 / 31 / 2 / 12)]
    public void A_certain_death_is_paid_at_its_time_and_in_the_month_of_that_time(ClaimsAt claimsAt, string date, int month, double years)
    {
        // The year from age 99 has q = 1, so all die in the first of its months that is left.
        var basis = new Basis(Immortal, Interest.Fixed(0.1)) { Projection = new() { ClaimsAt = claimsAt } };
        var byMonth = new Flows[24];

        var values = basis.Project(Plan.WholeLife(premiumYears: 1).On(new Life(98))).PresentValues(On(date), byMonth);

        Assert.Equal(Sum * Math.Pow(1.1, -years), values.NetOutgo, tolerance: 1e-6);
        Assert.Equal([(month, Sum)], byMonth.Index().Where(one => one.Item != default).Select(one => (one.Index, one.Item.DeathBenefits)));
    }

    [Fact]
    public void Lapses_stop_with_the_last_instalment_where_there_is_no_cash_value()
    {
        var basis = new Basis(Immortal, Interest.Fixed(0)) { Projection = new() { Lapses = [0.5, 0.2] } };

        var values = basis.Project(Plan.Endowment(10, premiumYears: 4).On(new Life(30))).PresentValues(On("2020-12-31", premium: 100));

        Assert.Equal(100 * (1 + 0.8 + 0.64), values.Premiums, tolerance: 1e-9);
        Assert.Equal(Sum * 0.64, values.SurvivalBenefits, tolerance: 1e-6);
    }

    [Fact]
    public void Expenses_grow_from_the_valuation_date_and_commission_follows_the_policy_year()
    {
        var expenses = new Expenses { Initial = new(perPolicy: 999, ofPremium: 0.5), Renewal = new(perPolicy: 120, ofPremium: 0.1, ofSumAssured: 0.0012) };
        var basis = new Basis(Immortal, Interest.Fixed(0)) { Expenses = expenses, Projection = new() { ExpenseInflation = 0.06 } };
        var projection = basis.Project(new Plan(Benefit.Term, 2, paymentsPerYear: 4).On(new Life(30)));
        var monthly = Math.Pow(1.06, 1.0 / 12);

        var values = projection.PresentValues(On("2020-06-30", premium: 400));

        Assert.Equal((10 * (Math.Pow(monthly, 18) - 1) / (monthly - 1)) + (18 * 100), values.Expenses, tolerance: 1e-9);
        Assert.Equal((200 * 0.5) + (400 * 0.1), values.Commission, tolerance: 1e-9);
        Assert.Equal(1.1 * values.Expenses, projection.Shocked(new Shocks(expenses: 0.1)).PresentValues(On("2020-06-30", 400)).Expenses, 1e-9);
    }

    [Fact]
    public void A_shock_is_capped_before_the_margin_and_moves_no_limit()
    {
        var basis = new Basis(Mortality.Table(60, [0.1, 0.8, 0.5, 1]), Interest.Fixed(0));
        var contract = Plan.WholeLife().On(new Life(60));

        var shocked = basis.Shocked(new Shocks(mortality: 0.5));

        Assert.Equal([0.15, 1, 0.75, 1], shocked.DeathRates(contract), (left, right) => Math.Abs(left - right) < 1e-15);
        Assert.Equal([0.075, 0.5, 0.375, 1], shocked.Shocked(new Shocks(mortality: -0.5)).DeathRates(contract), (left, right) => Math.Abs(left - right) < 1e-15);
        Assert.Equal(4, shocked.Value(contract).Years);
    }

    [Fact]
    public void A_shock_to_interest_moves_each_spot_rate_past_the_end_of_the_curve_too()
    {
        var interest = new Basis(Immortal, Interest.Curve([0.03, 0.05])).Shocked(new Shocks(interest: 0.01)).Interest;
        var thirdSpotRate = Math.Cbrt(Math.Pow(1.05, 4) / 1.03) - 1;

        Assert.Equal(1 / 1.04, interest.Discount(1), tolerance: 1e-14);
        Assert.Equal(Math.Pow(1.06, -2), interest.Discount(2), tolerance: 1e-14);
        Assert.Equal(Math.Pow(1.01 + thirdSpotRate, -3), interest.Discount(3), tolerance: 1e-14);
    }

    [Theory]
    [InlineData(Benefit.PureEndowment, 0.91)]
    [InlineData(Benefit.Term, 0.11)]
    public void The_margin_of_mortality_is_on_the_side_that_costs_more(Benefit benefit, double expected)
    {
        var basis = new Basis(Mortality.Table(60, [0, 0.1, 1]), Interest.Fixed(0)) { Projection = new() { Margins = new Shocks(mortality: 0.1) } };

        var estimate = basis.Project(new Plan(benefit, 2, premiumYears: 1).On(new Life(60))).PrudentEstimate(On("2020-12-31"));

        Assert.Equal(expected * Sum, estimate, tolerance: 1e-6);
    }

    [Fact]
    public void The_prudent_estimate_is_never_below_the_best()
    {
        var basis = new Basis(Immortal, Interest.Fixed(0.05)) { Projection = new() { Margins = new Shocks(interest: 0.01) } };

        var estimate = basis.Project(Plan.Endowment(3, premiumYears: 1).On(new Life(30))).PrudentEstimate(On("2020-12-31"));

        Assert.Equal(Sum / 1.05 / 1.05, estimate, tolerance: 1e-6);
    }

    [Fact]
    public void Past_the_limit_whole_life_is_held_at_its_sum_and_an_annuity_is_refused()
    {
        var basis = Immortal.At(0.05);
        var byMonth = new Flows[1];

        Assert.Equal(Sum, basis.Project(Plan.WholeLife().On(new Life(98))).PresentValues(On("2024-05-05", premium: 100), byMonth).NetOutgo);
        Assert.Equal(new Flows { DeathBenefits = Sum }, byMonth[0]);
        Assert.Contains("outlived", Refusal(() => basis.Project(Plan.Annuity().On(new Life(98))).BestEstimate(On("2022-01-01"))), StringComparison.Ordinal);
        Assert.Contains("ended", Refusal(() => basis.Project(Plan.Term(2).On(new Life(30))).BestEstimate(On("2022-01-01"))), StringComparison.Ordinal);
    }

    [Fact]
    public void What_is_likely_a_percentage_and_what_is_missing_are_refused()
    {
        var withCashValue = (Plan.Endowment(10) with { CashValue = CashValueRule.Reserve() }).On(new Life(30));

        Assert.Contains("20% is 0.2", Refusal(() => _ = new ProjectionAssumptions { Lapses = [20] }), StringComparison.Ordinal);
        Assert.Contains("15% more is 0.15", Refusal(() => _ = new Shocks(mortality: 15)), StringComparison.Ordinal);
        Assert.Contains("one point is 0.01", Refusal(() => _ = new Shocks(interest: 1)), StringComparison.Ordinal);
        Assert.Contains("cashValues", Refusal(() => Models.Standard.Project(withCashValue)), StringComparison.Ordinal);
        Assert.Throws<ArgumentException>(() => Models.Standard.Value(withCashValue).Reserves(ReserveMethod.BestEstimate));
    }

    [Fact]
    public void A_policy_allocates_nothing_once_its_contract_is_projected()
    {
        var contract = (Plan.Endowment(30) with { CashValue = CashValueRule.AdjustedPremium() }).On(Status.LastSurvivor(new Life(40), new Life(35)));
        var projection = Models.Standard.Project(contract, Models.Standard.Value(contract).CashValues());
        var policy = On("2025-03-17", premium: 100);
        var byMonth = new Flows[360];
        projection.PresentValues(policy, byMonth);
        projection.PrudentEstimate(policy);

        var before = GC.GetAllocatedBytesForCurrentThread();
        projection.PresentValues(policy, byMonth);
        projection.PrudentEstimate(policy);

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    private static PolicyOnDate On(string date, double premium = 0) =>
        new(Issue, DateOnly.Parse(date, System.Globalization.CultureInfo.InvariantCulture), Sum, premium);

    private static string Refusal(Action act) => Assert.Throws<ActuarialException>(act).Message;

    private static Plan MonthlyPlan(string name)
    {
        static Plan Of(Benefit benefit) => new(benefit, 20, premiumYears: 10, paymentsPerYear: 12, ClaimTiming.EndOfPeriod);

        return name switch
        {
            "term" => Of(Benefit.Term),
            "endowment" => Of(Benefit.Endowment),
            "loan" => Of(Benefit.Term).Covering(Cover.Loan(0.12)),
            "stages" => Of(Benefit.Endowment) with { SurvivalBenefits = [new(0.2, year: 5)], MaturityShare = 0.8 },
            "school" => Of(Benefit.Endowment) with { SurvivalBenefits = [new(0.3, yearsBeforeEnd: 3)], PaidAfterDeath = true },
            "refunds" => Of(Benefit.Term) with { ReturnOfPremium = new(onDeath: 1, atMaturity: 1) },
            _ => Of(Benefit.Annuity) with { AnnuityTerms = new(4, AnnuityTiming.Arrears, deferredYears: 10, guaranteedYears: 5, escalation: 0.03) },
        };
    }
}
