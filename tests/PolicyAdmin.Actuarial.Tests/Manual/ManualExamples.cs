using System.Text.RegularExpressions;

namespace PolicyAdmin.Actuarial.Tests;

/// <summary>The C# of docs/actuarial.md, word for word. Each figure in a comment there is asserted here.</summary>
public sealed partial class ManualExamples
{
    [Fact]
    public void Every_example_in_the_manual_is_in_this_file()
    {
        var examples = CSharpBlock().Matches(Text("actuarial")).Select(match => match.Groups[1].Value).ToList();

        Assert.NotEmpty(examples);
        Assert.All(examples, example => Assert.Contains(example, Text("ManualExamples"), StringComparison.Ordinal));

        static string Text(string name) => string.Join('\n', File.ReadLines(Path.Combine(AppContext.BaseDirectory, "manual", $"{name}.txt")).Select(line => line.Trim()));
    }

    [Fact]
    public void A_first_contract()
    {
        var basis = new Basis(StandardMortality.Ultimate, Interest.Fixed(0.05));
        var values = basis.Value(Plan.Endowment(years: 30).On(new Life(40)));
        var illinois = values.Reserves(ReserveMethod.Illinois);

        double premium = values.NetPremium;       // 0.01523364
        double alpha = illinois.FirstYearPremium; // 0.00641883

        Assert.Equal(0.01523364, premium, 5e-9);
        Assert.Equal(0.00641883, alpha, 5e-9);
    }

    [Fact]
    public void Several_lives()
    {
        var basis = new Basis(
            [new MortalityRule(Mortality.DeMoivre(100), Sex.Male), new MortalityRule(Mortality.DeMoivre(110), Sex.Female)],
            Interest.Fixed(0));
        var couple = Status.Joint(new Life(60, Sex.Male), new Life(60, Sex.Female));

        double bothAlive = basis.Value(Plan.PureEndowment(years: 10).On(couple)).BenefitValue; // 30/40 × 40/50

        Assert.Equal(0.6, bothAlive, 1e-15);
    }

    [Fact]
    public void Expenses_and_timing()
    {
        var basis = new Basis(StandardMortality.Ultimate, Interest.Fixed(0.05))
        {
            Expenses = new Expenses
            {
                Initial = new(perPolicy: 300_000, ofPremium: 0.3, ofSumAssured: 0.001),
                Renewal = new(perPolicy: 30_000, ofPremium: 0.04),
            },
        };
        var plan = new Plan(Benefit.Endowment, termYears: 30, premiumYears: 20, paymentsPerYear: 12);

        double gross = basis.Value(plan.On(new Life(40))).GrossPremium(sumAssured: 1e9); // 20,448,060.66

        Assert.Equal(20_448_060.66, gross, 0.005);
    }

    [Fact]
    public void Plans_that_are_not_level()
    {
        var basis = new Basis(StandardMortality.Ultimate, Interest.Fixed(0.05));
        var pension = Plan.Annuity(paymentsPerYear: 12).Deferred(years: 10).Guaranteed(years: 5).On(new Life(46));
        var loan = Plan.TermInMonths(30).Covering(Cover.Loan(rate: 0.12)).On(new Life(45));
        var saving = (Plan.WholeLife() with { CashValue = CashValueRule.AdjustedPremium() }).On(new Life(45));

        double yearly = basis.Value(pension).NetPremium; // 1.1564
        double single = basis.Value(loan).NetPremium;    // 0.001004
        double cash = basis.Value(saving).CashValues()!.ByYear(sumAssured: 100_000, grossPremium: 0)[10]; // 7,997.9

        Assert.Equal(1.1564, yearly, 5e-5);
        Assert.Equal(0.001004, single, 5e-7);
        Assert.Equal(7997.9, cash, 0.05);
    }

    [Fact]
    public void A_reserve_on_a_date()
    {
        var basis = new Basis(StandardMortality.Ultimate, Interest.Fixed(0.05));
        var schedule = basis.Value(Plan.Endowment(years: 30).On(new Life(30))).Reserves(ReserveMethod.Illinois);

        double? reserve = 10_000_000 * schedule.On(issueDate: new(2020, 2, 29), date: new(2024, 2, 28)); // 599,407.04

        Assert.Equal(599_407.04, reserve!.Value, 0.005);
    }

    [Fact]
    public void A_projection()
    {
        var today = new Basis(StandardMortality.Ultimate, Interest.Fixed(0.05)) { Projection = new() { Lapses = [0.1] } };
        var projection = today.Project(Plan.PureEndowment(years: 3).On(new Life(40)));
        var policy = new PolicyOnDate(issueDate: new(2025, 1, 1), date: new(2025, 12, 31), sumAssured: 1000, grossPremium: 300);

        double best = projection.BestEstimate(policy); // 258.37

        Assert.Equal(258.37, best, 0.005);
    }

    [Fact]
    public void Commutation_columns()
    {
        var row = StandardMortality.Ultimate.Commutation(age: 20, rate: 0.05)[0];
        double annuity = row.N / row.D; // 19.9664

        Assert.Equal(19.9664, annuity, 5e-5);
    }

    [Fact]
    public void A_fit()
    {
        var q = Enumerable.Range(20, 80).Select(age => 1 - StandardMortality.Ultimate.Survival(age, years: 1));
        var fit = MortalityFit.Of(MortalityLaw.Makeham, firstAge: 20, q, FitMethod.Likelihood);

        double c = fit.Parameters["c"]; // 1.124

        Assert.Equal(1.124, c, 1e-9);
    }

    [Fact]
    public void A_simulation()
    {
        var basis = new Basis(StandardMortality.Select, Interest.CoxIngersollRoss(r0: 0.0475, kappa: 0.21, theta: 0.046, sigma: 0.026));
        var values = basis.Value(Plan.Term(years: 20).On(new Life(50)));
        var (premium, error) = values.Simulate(paths: 20_000, seed: 7).NetPremium;

        bool agrees = Math.Abs(premium - values.NetPremium) < 4 * error; // true

        Assert.True(agrees);
    }

    [GeneratedRegex("```csharp\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex CSharpBlock();
}
