namespace PolicyAdmin.Actuarial.Tests;

public sealed class PropertyTests
{
    private const double Rounding = 1e-11;

    private static readonly ReserveMethod[] NetMethods = [.. Models.WithSchedules.Where(method => method != ReserveMethod.GrossPremium)];

    [Fact]
    public void The_retrospective_reserve_equals_the_prospective() => RandomContract.ForAll(contract =>
    {
        var past = new Past(contract);
        foreach (var method in NetMethods)
        {
            var schedule = contract.Values.Reserves(method);
            foreach (var t in past.Durations)
                Assert.Equal(past.Premiums(schedule, t) - past.Claims(t), schedule.Terminal[t] * past.Survival(t), Rounding);
        }
    });

    [Fact]
    public void The_gross_premium_reserve_is_what_past_premiums_have_left_after_claims_and_expenses() => RandomContract.ForAll(contract =>
    {
        const double SumAssured = 100_000;
        var (past, values, expenses) = (new Past(contract), contract.Values, contract.Basis.Expenses);
        var schedule = values.GrossReserves().For(SumAssured, values.GrossPremium(SumAssured));

        Assert.Equal(0, schedule.Terminal[0], SumAssured * Rounding);
        foreach (var t in past.Durations)
        {
            var spent = Fixed(expenses.Initial) + (Fixed(expenses.Renewal) * Enumerable.Range(1, t - 1).Sum(past.Survival));
            Assert.Equal(past.Premiums(schedule, t) - (SumAssured * past.Claims(t)) - spent, schedule.Terminal[t] * past.Survival(t), SumAssured * Rounding);
        }

        static double Fixed(YearlyExpenses year) => year.PerPolicy + (year.OfSumAssured * SumAssured);
    });

    [Theory]
    [InlineData(1, ClaimTiming.EndOfYear, PremiumTiming.Advance)]
    [InlineData(12, ClaimTiming.EndOfPeriod, PremiumTiming.Advance)]
    [InlineData(2, ClaimTiming.Immediate, PremiumTiming.Continuous)]
    [InlineData(4, ClaimTiming.Immediate, PremiumTiming.Apportionable)]
    public void An_endowment_and_the_discount_on_its_annuity_make_one(int m, ClaimTiming claims, PremiumTiming premiums) => RandomContract.ForAll(contract =>
    {
        var term = contract.Plan.TermYears;
        var values = contract.Mortality.At(contract.Rate).Value(new Plan(term is null ? Benefit.WholeLife : Benefit.Endowment, term, null, m, claims, premiums).On(contract.Status));
        var discount = premiums == PremiumTiming.Continuous ? Math.Log(1 + contract.Rate) : m * (1 - Math.Pow(1 + contract.Rate, -1.0 / m));

        Assert.Equal(1, values.BenefitValue + (discount * values.AnnuityValue), Rounding);
    });

    [Fact]
    public void Joint_and_last_survivor_add_up_to_the_two_single_lives() => RandomContract.ForAll(contract =>
    {
        var (x, y) = (contract.Lives[0], contract.Lives[1]);

        Assert.Equal(Sum(Status.Single(x), Status.Single(y)), Sum(Status.Joint(x, y), Status.LastSurvivor(x, y)), (one, other) => Math.Abs(one - other) < 1e-10);

        double[] Sum(params Status[] statuses)
        {
            var values = Array.ConvertAll(statuses, status => contract.Basis.Value(contract.Plan.On(status)));
            return [values.Sum(value => value.BenefitValue), values.Sum(value => value.AnnuityValue)];
        }
    });

    [Fact]
    public void Illinois_never_exceeds_net_level_and_meets_it_from_year_20_on_a_dear_plan()
    {
        var dearPlans = 0;
        RandomContract.ForAll(contract =>
        {
            var (level, illinois) = (contract.Values.Reserves(ReserveMethod.Prospective).Terminal, contract.Values.Reserves(ReserveMethod.Illinois).Terminal);
            Assert.All(level.Zip(illinois), pair => Assert.True(pair.Second <= pair.First + Rounding));

            if (level.Count > 21 && contract.Values.NetPremium > contract.With(Benefit.WholeLife, null, premiumYears: 20).NetPremium)
            {
                dearPlans++;
                Assert.Equal(level.Skip(20), illinois.Skip(20));
            }
        });
        Assert.True(dearPlans >= 20, $"Only {dearPlans} contracts were dear enough to test.");
    }

    [Fact]
    public void Values_paid_m_times_a_year_lie_between_the_yearly_and_the_continuous() => RandomContract.ForAll(contract =>
    {
        var basis = contract.Mortality.At(Math.Abs(contract.Rate));
        var yearly = Value(1, ClaimTiming.EndOfYear, PremiumTiming.Advance);
        var periodic = Value(contract.Plan.PaymentsPerYear, ClaimTiming.EndOfPeriod, PremiumTiming.Advance);
        var continuous = Value(2, ClaimTiming.Immediate, PremiumTiming.Continuous);

        Assert.InRange(periodic.BenefitValue, yearly.BenefitValue - Rounding, continuous.BenefitValue + Rounding);
        Assert.InRange(periodic.AnnuityValue, continuous.AnnuityValue - Rounding, yearly.AnnuityValue + Rounding);

        ContractValues Value(int m, ClaimTiming claims, PremiumTiming premiums) =>
            basis.Value(new Plan(contract.Plan.Benefit, contract.Plan.TermYears, null, m, claims, premiums).On(contract.Status));
    });

    [Fact]
    public void At_no_interest_a_whole_life_benefit_is_worth_one() => RandomContract.ForAll(contract =>
    {
        var plan = new Plan(Benefit.WholeLife, paymentsPerYear: contract.Plan.PaymentsPerYear, claimTiming: contract.Plan.ClaimTiming);
        Assert.Equal(1, contract.Mortality.At(0).Value(plan.On(contract.Status)).BenefitValue, Rounding);
    });

    [Fact]
    public void With_no_expenses_the_gross_premium_is_exactly_the_net() => RandomContract.ForAll(contract =>
    {
        var values = new Basis(contract.Mortality, contract.Basis.Interest).Value(contract.Plan.On(contract.Status));
        Assert.Equal(values.NetPremium * 123_456.78, values.GrossPremium(123_456.78));
    });

    /// <summary>The value at issue of a contract's first t years, taken from other, shorter contracts.</summary>
    private sealed class Past(RandomContract contract)
    {
        private readonly Dictionary<int, double> _annuities = new() { [0] = 0 };

        public int[] Durations { get; } = [.. new[] { 1, 2, 7, 21 }.Where(t => t < contract.Values.Years)];

        public double Survival(int t) => contract.With(Benefit.PureEndowment, t, m: 1, claims: ClaimTiming.EndOfYear, premiums: PremiumTiming.Advance).BenefitValue;

        public double Claims(int t) => contract.Plan.Benefit == Benefit.PureEndowment ? 0 : contract.With(Benefit.Term, t).BenefitValue;

        public double Premiums(ReserveSchedule schedule, int t) => Enumerable.Range(0, t).Sum(year => schedule.NetPremiums[year] * (Annuity(year + 1) - Annuity(year)));

        private double Annuity(int years) => _annuities.TryGetValue(years, out var known) ? known : _annuities[years] = NewAnnuity(years);

        private double NewAnnuity(int years)
        {
            var plan = contract.Plan;
            if (years > 1 || plan.PaymentsPerYear > 1 || plan.PremiumTiming == PremiumTiming.Advance || plan.PremiumYears == 1)
                return contract.With(Benefit.Term, years).AnnuityValue;

            // Such a one-year contract would have a single premium. Divide by ā for a year certain to get from continuous to apportionable.
            var force = -Math.Log(contract.Basis.Interest.Discount(1));
            var certain = Math.Abs(force) < 1e-6 ? 1 - (force / 2) : (1 - Math.Exp(-force)) / force;
            return contract.With(Benefit.Term, 1, m: 2, premiums: PremiumTiming.Continuous).AnnuityValue / (plan.PremiumTiming == PremiumTiming.Continuous ? 1 : certain);
        }
    }
}
