namespace PolicyAdmin.Actuarial.Tests;

/// <summary>
/// V(t) and the year's premiums pay for the year's benefits and for V(t+1). The flows are summed here month by month,
/// from the survival function and from schedules that each test writes out for itself.
/// </summary>
public sealed class RecursionTests
{
    private const double GrossPremium = 0.07;

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 40)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void It_holds_for_a_loan(int seed)
    {
        var random = new Random(seed);
        var (years, rate) = (random.Next(2, 30), 0.3 * random.NextDouble());
        var owed = new double[12 * years];
        var repayment = rate / 12 / (1 - Math.Pow(1 + (rate / 12), -owed.Length));
        for (var month = 0; month < owed.Length; month++)
            owed[month] = month == 0 ? 1 : (owed[month - 1] * (1 + (rate / 12))) - repayment;

        Check(random, Draw(random, Benefit.Term, years).Covering(Cover.Loan(rate)), onDeath: month => owed[month], toTheLiving: _ => 0);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void It_holds_for_stages_with_growing_cover_and_refunds(int seed)
    {
        var random = new Random(seed);
        var plan = Draw(random, Benefit.Endowment, random.Next(6, 30)) with
        {
            Cover = Cover.Growing(0.04),
            SurvivalBenefits = [new(0.1, year: 1), new(0.25, yearsBeforeEnd: 3)],
            ReturnOfPremium = seed % 2 == 0 ? new ReturnOfPremium(onDeath: 0.8, atMaturity: 0.5) : null,
        };

        Check(
            random,
            plan,
            onDeath: month => Math.Pow(1.04, month / 12) + ((plan.ReturnOfPremium?.OnDeath ?? 0) * PaidBy(plan, month)),
            toTheLiving: month => month == 12 ? 0.1 : month == 12 * (plan.TermYears - 3) ? 0.25 : 0);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void It_holds_for_a_deferred_rising_annuity_in_arrears(int seed)
    {
        var random = new Random(seed);
        var plan = new Plan(Benefit.Annuity, termYears: 30, premiumYears: random.Next(1, 11), random.Pick(1, 4, 12))
        {
            AnnuityTerms = new(paymentsPerYear: 4, AnnuityTiming.Arrears, deferredYears: 10, escalation: 0.02),
            ReturnOfPremium = new(onDeath: 1),
        };

        Check(
            random,
            plan,
            onDeath: month => month < 120 ? PaidBy(plan, month) : 0,
            toTheLiving: month => month > 120 && month % 3 == 0 ? Math.Pow(1.02, (month - 123) / 12) / 4 : 0);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void It_holds_where_a_death_leaves_the_payments_to_be_made(int seed)
    {
        var random = new Random(seed);
        var plan = Draw(random, Benefit.Endowment, 15) with { PaidAfterDeath = true, SurvivalBenefits = [new(0.3, year: 9)] };

        Check(
            random,
            plan,
            onDeath: _ => 1,
            toTheLiving: month => month == 108 ? 0.3 : 0,
            leftByDeath: (t, v) => Math.Pow(v, 15 - t) + (t <= 9 ? 0.3 * Math.Pow(v, 9 - t) : 0));
    }

    private static Plan Draw(Random random, Benefit benefit, int years) => new(
        benefit, years, random.Next(1, years + 1), random.Pick(1, 2, 3, 4, 6, 12), random.Pick(ClaimTiming.EndOfYear, ClaimTiming.EndOfPeriod));

    private static bool HasInstalment(Plan plan, int month) => month < 12 * plan.PremiumYears && month % (12 / plan.PaymentsPerYear) == 0;

    private static double PaidBy(Plan plan, int month) =>
        GrossPremium * Enumerable.Range(0, month + 1).Count(each => HasInstalment(plan, each)) / plan.PaymentsPerYear;

    private static void Check(
        Random random, Plan plan, Func<int, double> onDeath, Func<int, double> toTheLiving, Func<int, double, double>? leftByDeath = null)
    {
        var mortality = random.Pick([.. Models.Mortalities.Values]);
        var (age, rate) = (random.Next(0, 61), random.Pick(0, -0.01, 0.1 * random.NextDouble()));
        var v = 1 / (1 + rate);
        var monthsToClaim = plan.ClaimTiming == ClaimTiming.EndOfYear ? 12 : 12 / plan.PaymentsPerYear;
        var values = new Basis(mortality, Interest.Fixed(rate)) { ZillmerRate = 0.03 }.Value(plan.On(new Life(age))).For(1, GrossPremium);
        var schedules = Models.WithSchedules.Where(method => plan.WhyNot(method) is null)
            .Select(method => method == ReserveMethod.GrossPremium ? values.GrossReserves().For(1, GrossPremium) : values.Reserves(method));

        foreach (var schedule in schedules)
        {
            for (var t = 0; t < values.Years; t++)
            {
                double Alive(int months) => mortality.Survival(age, t + (months / 12.0)) / mortality.Survival(age, t);

                var needed = v * ((Alive(12) * schedule.Terminal[t + 1]) + ((1 - Alive(12)) * (leftByDeath?.Invoke(t + 1, v) ?? 0)));
                for (var k = 0; k < 12; k++)
                {
                    var month = (12 * t) + k;
                    var premium = HasInstalment(plan, month) ? schedule.NetPremiums[t] / plan.PaymentsPerYear : 0;
                    needed += Math.Pow(v, k / 12.0) * Alive(k) * (toTheLiving(month) - premium);
                    needed += Math.Pow(v, ((k / monthsToClaim) + 1) * monthsToClaim / 12.0) * (Alive(k) - Alive(k + 1)) * onDeath(month);
                }

                Assert.Equal(needed, schedule.Terminal[t], 1e-10);
            }
        }
    }
}
