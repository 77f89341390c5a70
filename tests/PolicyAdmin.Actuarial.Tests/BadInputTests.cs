using System.Globalization;

namespace PolicyAdmin.Actuarial.Tests;

public sealed class BadInputTests
{
    private static readonly Mortality Short = Mortality.Table(60, [0.1, 0.5, 1]);

    private static readonly Basis BySexAndClass = new([new(Short, Sex.Male, "smoker")], Interest.Fixed(0));

    private static readonly Dictionary<string, (string Parameter, Func<object> Attempt)> Faults = new()
    {
        ["age is 59; expected an age in the table, 60 to 62"] = ("age", () => Short.At(0).Value(Plan.WholeLife(), 59)),
        ["age is 63; expected an age in the table"] = ("age", () => Short.At(0).Value(Plan.WholeLife(), 63)),
        ["age is 130; expected an age below omega"] = ("age", () => Models.Standard.Value(Plan.WholeLife(), 130)),
        ["age is -1"] = ("age", () => new Life(-1)),
        ["termYears is 4; expected at most 3"] = ("termYears", () => Short.At(0).Value(Plan.Term(4), 60)),
        ["termYears is 3; expected at most 2"] = ("termYears", () => Short.At(0).Value(Plan.Term(3).On(Status.Joint(new Life(60), new Life(61))))),
        ["termYears is required"] = ("termYears", () => new Plan(Benefit.Term)),
        ["termYears is 5; expected none for whole life"] = ("termYears", () => new Plan(Benefit.WholeLife, 5)),
        ["premiumYears is 11; expected no more than the term of 10"] = ("premiumYears", () => Plan.Term(10, premiumYears: 11)),
        ["premiumYears is 20; expected at most 3"] = ("premiumYears", () => Short.At(0).Value(Plan.WholeLife(20), 60)),
        ["paymentsPerYear is 5"] = ("paymentsPerYear", () => new Plan(Benefit.WholeLife, paymentsPerYear: 5)),
        ["benefit is 9"] = ("benefit", () => new Plan((Benefit)9)),
        ["rate is 5; expected a yearly rate between -1 and 1; 5% is 0.05"] = ("rate", () => Interest.Fixed(5)),
        ["rate is NaN"] = ("rate", () => Interest.Fixed(double.NaN)),
        ["spotRates[1] is 3.5"] = ("spotRates[1]", () => Interest.Curve([0.03, 3.5])),
        ["kappa is 0"] = ("kappa", () => Interest.CoxIngersollRoss(0.03, 0, 0.05, 0.01)),
        ["c is 0"] = ("c", () => Mortality.Gompertz(1e-5, 0)),
        ["b is NaN"] = ("b", () => Mortality.Gompertz(double.NaN, 1.1)),
        ["a is -0.01"] = ("a", () => Mortality.Makeham(-0.01, 1e-5, 1.1)),
        ["q[1] is 2.5; expected a probability"] = ("q[1]", () => Mortality.Table(0, [0.1, 2.5])),
        ["ofPremium is 1; expected at least 0 and less than 1, which is 100%"] = ("ofPremium", () => new Expenses { Renewal = new(ofPremium: 1) }),
        ["ofPremium is 3.1; expected a multiple from 0 to 3"] = ("ofPremium", () => new YearlyExpenses(ofPremium: 3.1)),
        ["mortalityPercent is 0"] = ("mortalityPercent", () => new Life(40, mortalityPercent: 0)),
        ["the number of lives is 1"] = ("lives", () => Status.Joint(new Life(40))),
        ["sex is not given; expected one that the basis has mortality for: male"] = ("sex", () => BySexAndClass.Value(Plan.WholeLife(), 60)),
        ["riskClass is diver"] = ("riskClass", () => BySexAndClass.Value(Plan.WholeLife().On(new Life(60, Sex.Male, "diver")))),
        ["needs a zillmerRate"] = ("zillmerRate", () => Models.Standard.Value(Plan.Term(10), 40).Reserves(ReserveMethod.Zillmer)),
        ["birthDate is 2020-01-02"] = ("birthDate", () => Age.On(new DateOnly(2020, 1, 2), new DateOnly(2020, 1, 1))),
        ["paths is 0"] = ("paths", () => Models.Standard.Value(Plan.Term(10), 40).Simulate(paths: 0)),
        ["not a finite number"] = ("basis", () => Mortality.DeMoivre(200).At(-0.999).Value(Plan.WholeLife(), 0)),
    };

    public static TheoryData<string> Messages => [.. Faults.Keys];

    [Theory]
    [MemberData(nameof(Messages))]
    public void A_refusal_names_the_value_and_the_cause_in_any_culture(string message)
    {
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = "," } };
        var refusal = Assert.Throws<ActuarialException>(Faults[message].Attempt);

        Assert.Contains(message, refusal.Message, StringComparison.Ordinal);
        Assert.Equal(Faults[message].Parameter, refusal.Parameter);
    }

    [Fact]
    public void Extreme_input_is_refused_or_gives_finite_results()
    {
        var valued = 0;
        Assert.All(Enumerable.Range(1, 1500), seed =>
        {
            try
            {
                foreach (var result in ExtremeResults(new Random(seed)))
                    Assert.True(double.IsFinite(result));
                valued++;
            }
            catch (ActuarialException refusal)
            {
                Assert.NotEmpty(refusal.Parameter);
            }
        });
        Assert.True(valued > 300, $"Only {valued} contracts were valued.");
    }

    private static IEnumerable<double> ExtremeResults(Random random)
    {
        var mortality = random.Next(3) switch
        {
            0 => Mortality.Makeham(random.Pick(0, 1e-300, 10), random.Pick(1e-300, 1e-5, 10), random.Pick(1e-300, 0.9, 1, 1.3, 10), 200, random.Pick<SelectPeriod?>(null, new(50, 0.001), new(50, 10))),
            1 => Mortality.Weibull(random.Pick(1e-300, 0.1, 1, 50), random.Pick(0.01, 80, 1e12)),
            _ => Mortality.Table(0, Enumerable.Range(0, 120).Select(_ => random.Pick(0, 1e-300, 0.5, 1 - 1e-16)), fractional: random.Any<FractionalAges>()),
        };
        var interest = random.Pick(true, false)
            ? Interest.Fixed(random.Pick(-0.99, -0.5, 0, 1e-300, 0.99))
            : Interest.CoxIngersollRoss(random.Pick(0, 0.99), random.Pick(1e-9, 1000), random.Pick(0, 0.99), random.Pick(0, 1e-300, 1e-8, 0.99), random.Any<CirDiscount>());
        var (kind, benefit) = (random.Any<StatusKind>(), random.Any<Benefit>());
        var status = Status.Of(kind, [.. Enumerable.Range(0, kind == StatusKind.Single ? 1 : 2).Select(_ => new Life(random.Pick(0, 60, 118), mortalityPercent: random.Pick(1e-300, 100, 100, 10_000)))]);
        var plan = new Plan(benefit, benefit == Benefit.WholeLife ? null : random.Pick(1, 2, 10), null, random.Pick(1, 12), random.Any<ClaimTiming>(), random.Any<PremiumTiming>());
        var values = new Basis(mortality, interest) { ZillmerRate = 0.03 }.Value(plan.On(status));

        var simulation = values.Simulate(paths: 10, threads: 1);
        double[] results = [values.NetPremium, values.GrossPremium(1e15), simulation.NetPremium.Value, simulation.NetPremium.StandardError, simulation.LossPercentile(100)];
        return results.Concat(Models.WithSchedules
            .Select(method => method == ReserveMethod.GrossPremium ? values.GrossReserves().For(1e15, 1) : values.Reserves(method))
            .SelectMany(schedule => schedule.Terminal.Concat(schedule.NetPremiums).Append(schedule.Allowance)));
    }
}
