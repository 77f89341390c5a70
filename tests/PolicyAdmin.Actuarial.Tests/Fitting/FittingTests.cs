namespace PolicyAdmin.Actuarial.Tests;

public sealed class FittingTests
{
    public static MatrixTheoryData<FitMethod, int, int> MethodsAndAges => new(Enum.GetValues<FitMethod>(), [0, 45], [70, 100]);

    [Theory]
    [MemberData(nameof(MethodsAndAges))]
    public void A_fit_recovers_the_parameters_that_made_its_table(FitMethod method, int firstAge, int lastAge)
    {
        Recovers(MortalityLaw.DeMoivre, x => 1 / (120 - x), (x, y) => Math.Log((120 - x) / (120 - y)), ("omega", 120));
        Recovers(MortalityLaw.Gompertz, x => 5e-5 * Math.Pow(1.09, x), (x, y) => Ageing(5e-5, 1.09, x, y), ("b", 5e-5), ("c", 1.09));
        Recovers(MortalityLaw.Makeham, x => 0.002 + (3e-6 * Math.Pow(1.12, x)), (x, y) => 0.002 + Ageing(3e-6, 1.12, x, y), ("a", 0.002), ("b", 3e-6), ("c", 1.12));
        Recovers(MortalityLaw.Weibull, x => 7 * Math.Pow(x, 6) / Math.Pow(82, 7), (x, y) => Math.Pow(y / 82, 7) - Math.Pow(x / 82, 7), ("shape", 7), ("scale", 82));

        // The force method takes −ln p for μ(x + ½), so its table is made that way.
        void Recovers(MortalityLaw law, Func<double, double> force, Func<double, double, double> hazard, params (string Name, double Value)[] expected)
        {
            var q = Enumerable.Range(firstAge, lastAge - firstAge + 1).Select(x => 1 - Math.Exp(-(method == FitMethod.Force ? force(x + 0.5) : hazard(x, x + 1))));
            var fit = MortalityFit.Of(law, firstAge, q, method);

            Assert.All(expected, parameter => Assert.Equal(1, fit.Parameters[parameter.Name] / parameter.Value, 1e-7));
            Assert.InRange(fit.LargestGap, 0, 1e-3);
        }

        static double Ageing(double b, double c, double x, double y) => b * (Math.Pow(c, y) - Math.Pow(c, x)) / Math.Log(c);
    }

    [Theory]
    [InlineData(FitMethod.Survivors)]
    [InlineData(FitMethod.Force)]
    [InlineData(FitMethod.Likelihood)]
    public void No_nearby_parameters_fit_a_rough_table_better(FitMethod method)
    {
        var random = new Random(1);
        double[] q = [.. Enumerable.Range(30, 70).Select(x => (0.001 + (3e-5 * Math.Pow(1.1, x))) * (0.8 + (0.4 * random.NextDouble())))];
        var fit = MortalityFit.Of(MortalityLaw.Gompertz, 30, q, method);
        var (b, c, sign) = (fit.Parameters["b"], fit.Parameters["c"], method == FitMethod.Likelihood ? -1 : 1);

        Assert.Equal(Objective(b, c), fit.Objective, 1e-12);
        Assert.All(new (double B, double C)[] { (1.001, 1), (0.999, 1), (1, 1.00001), (1, 0.99999) }, step => Assert.True(sign * Objective(b * step.B, c * step.C) > sign * fit.Objective));

        double Objective(double b, double c) => Enumerable.Range(0, q.Length).Sum(t =>
        {
            var (law, table) = (Mortality.Gompertz(b, c), Mortality.Table(30, q));
            return method switch
            {
                FitMethod.Survivors => Math.Pow(law.Survival(30, t) - table.Survival(30, t), 2),
                FitMethod.Force => Math.Pow((b * Math.Pow(c, 30.5 + t)) + Math.Log(1 - q[t]), 2),
                _ => Deaths(table) * Math.Log(Deaths(law)),
            };

            double Deaths(Mortality mortality) => mortality.Survival(30, t) - (t == q.Length - 1 ? 0 : mortality.Survival(30, t + 1));
        });
    }

    [Fact]
    public void Makehams_constant_is_held_where_the_force_stays_positive()
    {
        var fit = MortalityFit.Of(MortalityLaw.Makeham, 60, Enumerable.Range(60, 30).Select(x => (5e-5 * Math.Pow(1.1, x)) - 0.01));

        Assert.Equal(-fit.Parameters["b"], fit.Parameters["a"]);
        Assert.Contains("held at its least value", Assert.Single(fit.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void A_fit_that_runs_away_says_so() => Assert.Contains(
        "did not converge",
        Assert.Throws<ActuarialException>(() => MortalityFit.Of(MortalityLaw.DeMoivre, 20, [1e-4, 1e-4, 1e-4, 1e-4, 1e-4])).Message,
        StringComparison.Ordinal);

    [Fact]
    public void Any_table_is_fitted_or_refused() => Assert.All(Enumerable.Range(1, 150), seed =>
    {
        var random = new Random(seed);
        var levels = random.Pick<double[]>([0.01], [0, 1e-300, 0.5], [1e-9, 0.999999], [0.001, 0.002, 0.3]);
        double[] q = [.. Enumerable.Range(0, random.Pick(3, 5, 30)).Select(_ => random.Pick(levels))];
        var fault = Record.Exception(() => Assert.InRange(MortalityFit.Of(random.Any<MortalityLaw>(), random.Pick(0, 150), q, random.Any<FitMethod>()).LargestGap, 0, 1));

        Assert.True(fault is null or ActuarialException, fault?.ToString());
    });

    [Fact]
    public void A_CIR_fit_recovers_the_parameters_of_a_long_history()
    {
        // Weekly Euler steps: near enough to the process, and nothing to do with the code under test.
        var (random, rates) = (new Random(3), new List<double> { 0.05 });
        while (rates.Count < 52 * 4000)
            rates.Add(rates[^1] + (0.5 * (0.05 - rates[^1]) / 52) + (0.04 * Math.Sqrt(rates[^1] / 52) * random.Pick(-1, 1)));
        var fit = CirFit.Of(rates.Where((_, week) => week % 13 == 0), step: 0.25);

        Assert.Equal(0.5, fit.Kappa, 0.06);
        Assert.Equal(0.05, fit.Theta, 0.001);
        Assert.Equal(0.04, fit.Sigma, 0.001);
        Assert.Equal(rates[^13], fit.R0);
    }

    [Theory]
    [InlineData("does not revert", new[] { 0.01, 0.02, 0.04, 0.08, 0.16 })]
    [InlineData("does not revert", new[] { 0.01, 0.02, 0.03, 0.04, 0.05 })]
    [InlineData("does not revert", new[] { 0.01, 0.05, 0.01, 0.05, 0.01 })]
    [InlineData("reverts to a mean of -", new[] { 0.09, 0.06, 0.035, 0.015, 0.001 })]
    [InlineData("stays at 0.03", new[] { 0.03, 0.03, 0.03, 0.03 })]
    [InlineData("rate 2 of the series is 4.75", new[] { 0.03, 4.75, 0.03, 0.03 })]
    [InlineData("no negative rates", new[] { 0.01, -0.001, 0.02, 0.01 })]
    [InlineData("has 2 rates", new[] { 0.03, 0.04 })]
    public void A_series_that_CIR_cannot_describe_is_refused(string cause, double[] rates) =>
        Assert.Contains(cause, Assert.Throws<ActuarialException>(() => CirFit.Of(rates, step: 1)).Message, StringComparison.Ordinal);
}
