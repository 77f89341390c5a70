namespace PolicyAdmin.Actuarial.Tests;

public sealed class ReserveTests
{
    private static readonly DateOnly Issue = new(2020, 1, 1);

    [Theory]
    [InlineData(ReserveMethod.Illinois, true, "exceeds the 20-payment life premium 0.009", 20)]
    [InlineData(ReserveMethod.Illinois, false, "does not exceed the 20-payment life premium 0.009", 30)]
    [InlineData(ReserveMethod.Commissioners, true, "exceeds the limit", 30)]
    [InlineData(ReserveMethod.Commissioners, false, "does not exceed the 19-payment", 30)]
    [InlineData(ReserveMethod.Canadian, true, "exceeds the whole life premium 0.006", 30)]
    [InlineData(ReserveMethod.Canadian, false, "does not exceed the whole life premium 0.006", 30)]
    [InlineData(ReserveMethod.NewJersey, true, "within 20 years", 20)]
    public void The_rule_names_the_branch_that_applied(ReserveMethod method, bool isDear, string phrase, int modifiedYears)
    {
        var schedule = Models.Standard.Value(isDear ? Plan.Endowment(30) : Plan.Term(30), 40).Reserves(method);

        Assert.Contains(phrase, schedule.Rule, StringComparison.Ordinal);
        Assert.Equal(modifiedYears, schedule.ModifiedYears);
        Assert.Equal(schedule.RenewalPremium - schedule.FirstYearPremium, schedule.Allowance, 1e-16);
    }

    [Fact]
    public void Where_mortality_falls_only_full_preliminary_term_has_a_negative_allowance()
    {
        var values = Mortality.Table(0, [0.02, 0.001, 0.001, 1]).At(0.05).Value(Plan.Term(3), 0);

        Assert.True(values.Reserves(ReserveMethod.FullPreliminaryTerm).Allowance < 0);
        Assert.All(new[] { ReserveMethod.Illinois, ReserveMethod.Commissioners, ReserveMethod.NewJersey, ReserveMethod.Canadian }, method =>
        {
            Assert.Equal(values.Reserves(ReserveMethod.Prospective).Terminal, values.Reserves(method).Terminal);
            Assert.Contains("would be negative", values.Reserves(method).Rule, StringComparison.Ordinal);
        });
    }

    [Fact]
    public void A_single_premium_is_paid_at_issue_whatever_the_timing()
    {
        var values = Models.Standard.Value(new Plan(Benefit.Endowment, 10, premiumYears: 1, premiumTiming: PremiumTiming.Continuous), 40);

        Assert.Equal((1, false), (values.AnnuityValue, values.PaysContinuously));
        Assert.Equal(values.BenefitValue, values.Reserves(ReserveMethod.Illinois).On(Issue, Issue));
        Assert.Equal(0, values.Reserves(ReserveMethod.Illinois).RenewalPremium);
    }

    [Fact]
    public void Continuous_premiums_leave_nothing_unearned()
    {
        var schedule = Models.Standard.Value(new Plan(Benefit.Endowment, 10, premiumTiming: PremiumTiming.Continuous), 40).Reserves(ReserveMethod.Prospective);

        Assert.Equal(schedule.Terminal[1] / 2, schedule.On(Issue, Issue.AddDays(183))!.Value, 1e-16);
    }

    [Fact]
    public void On_the_day_of_issue_the_gross_premium_reserve_is_the_premium_less_the_expenses()
    {
        var basis = new Basis(StandardMortality.Ultimate, Interest.Fixed(0.05)) { Expenses = new() { Initial = new(perPolicy: 100, ofPremium: 0.25, ofSumAssured: 0.001) } };
        var values = basis.Value(Plan.Endowment(10), 40);
        var premium = values.GrossPremium(50_000);

        Assert.Equal((0.75 * premium) - 150, values.GrossReserves().For(50_000, premium).On(Issue, Issue)!.Value, 1e-9);
    }

    [Fact]
    public void Whole_life_that_outlives_the_limit_is_held_at_the_sum_assured() =>
        Assert.Equal(1, Mortality.DeMoivre(100).At(0.05).Value(Plan.WholeLife(), 95).Reserves(ReserveMethod.Prospective).On(Issue, Issue.AddYears(7)));

    [Theory]
    [InlineData(2020, 2, 29)]
    [InlineData(2019, 1, 31)]
    [InlineData(2019, 2, 28)]
    [InlineData(2096, 8, 30)]
    public void Policy_time_agrees_with_counting_the_due_dates(int year, int month, int day)
    {
        var issue = new DateOnly(year, month, day);
        foreach (var m in new[] { 1, 2, 3, 4, 6, 12 })
        {
            for (var date = issue; date < issue.AddYears(6); date = date.AddDays(1))
            {
                var due = Enumerable.Range(0, 7 * m).Count(index => issue.AddMonths(index * 12 / m) <= date) - 1;
                var (start, end) = (issue.AddMonths(12 * (due / m)).DayNumber, issue.AddMonths(12 * ((due / m) + 1)).DayNumber);
                var time = PolicyTime.On(issue, date, m);
                Assert.Equal((due / m, (due % m) + 1, date.DayNumber - start, end - start), (time.CompletedYears, time.InstalmentsDue, time.DaysElapsed, time.DaysInYear));
            }
        }
    }

    [Theory]
    [InlineData(2021, 2, 27, AgeBasis.LastBirthday, 20)]
    [InlineData(2021, 2, 28, AgeBasis.LastBirthday, 21)]
    [InlineData(2024, 2, 28, AgeBasis.LastBirthday, 23)]
    [InlineData(2021, 8, 28, AgeBasis.NearestBirthday, 21)]
    [InlineData(2021, 8, 29, AgeBasis.NearestBirthday, 22)]
    [InlineData(2021, 2, 28, AgeBasis.NextBirthday, 22)]
    public void Ages_are_counted_from_the_date_of_birth_even_a_leap_day(int year, int month, int day, AgeBasis basis, int age) =>
        Assert.Equal(age, Age.On(new DateOnly(2000, 2, 29), new DateOnly(year, month, day), basis));
}
