using BenchmarkDotNet.Attributes;
using PolicyAdmin.Actuarial;

namespace PolicyAdmin.Benchmarks;

/// <summary>
/// The library's projection of a made-up book of monthly term policies, on one thread, beside the barest loop with its rates in tables.
/// Every policy's months are walked by itself. All were issued on the first of a month, so the loop needs no part of a month.
/// </summary>
public class ProjectionBenchmarks
{
    private const int Policies = 10_000;
    private const int LongestTerm = 20;
    private const double Rate = 0.03, Inflation = 0.01, ExpensesInYear = 60;

    private static readonly DateOnly Date = new(2024, 12, 31);
    private static readonly double[] Lapses = [0.2, 0.18, 0.16, 0.14, 0.12, 0.1, 0.08, 0.06, 0.04, 0.02];

    private readonly Basis _basis = new(StandardMortality.Ultimate, Interest.Fixed(Rate))
    {
        Expenses = new Expenses { Initial = new(ofPremium: 1), Renewal = new(perPolicy: ExpensesInYear) },
        Projection = new ProjectionAssumptions { Lapses = Lapses, ExpenseInflation = Inflation, ClaimsAt = ClaimsAt.StartOfMonth },
    };

    private readonly double[] _living = Table(100, age => Math.Pow(StandardMortality.Ultimate.Survival(age, 1), 1.0 / 12));
    private readonly double[] _staying = Table(LongestTerm, year => Math.Pow(1 - Lapses[Math.Min(year, Lapses.Length - 1)], 1.0 / 12));
    private readonly double[] _discounts = Table(12 * LongestTerm, month => Math.Pow(1 + Rate, -month / 12.0));
    private readonly double[] _expenses = Table(12 * LongestTerm, month => ExpensesInYear / 12 * Math.Pow(1 + Inflation, month / 12.0));
    private readonly TermPolicy[] _book;

    public ProjectionBenchmarks()
    {
        var random = new Random(1);
        var projections = new Dictionary<(int, int), Projection>();
        _book = new TermPolicy[Policies];
        for (var index = 0; index < Policies; index++)
        {
            var (age, years) = (random.Next(20, 60), 5 * random.Next(2, 5));
            var monthsGone = random.Next(1, 12 * years);
            var sumAssured = 1000.0 * random.Next(10, 1000);
            projections.TryAdd((age, years), Project(age, years));
            _book[index] = new(age, years, monthsGone, Date.AddDays(1).AddMonths(-monthsGone), sumAssured, sumAssured / 400, projections[(age, years)]);
        }
    }

    public static void Measure()
    {
        var same = new ProjectionBenchmarks();
        Assert.Equal(same.BareLoop(), same.Library(), 1e-3);
        Assert.Equal(same.BareLoop(), same.LibraryWithNoTablesShared(), 1e-3);

        var months = same._book.Average(policy => (12 * policy.Years) - policy.MonthsGone);
        var nanoseconds = LibraryBenchmarks.MediansOf<ProjectionBenchmarks>();
        var (library, unshared, bare) = (nanoseconds[nameof(Library)], nanoseconds[nameof(LibraryWithNoTablesShared)], nanoseconds[nameof(BareLoop)]);
        Rig.Report("a term policy's best estimate, on one thread", $"{library:F0} ns, or {1000 * months / library:F0} million months a second");
        Rig.Report("  a bare loop with its rates in tables", $"{bare:F0} ns; the library takes {library / bare:F1} times as long");
        Rig.Report("  the library, making the contract's tables again for each policy", $"{unshared:F0} ns; {unshared / bare:F1} times the loop");
    }

    [Benchmark(OperationsPerInvoke = Policies)]
    public double Library()
    {
        var sum = 0.0;
        foreach (var policy in _book)
            sum += policy.Projection.BestEstimate(new PolicyOnDate(policy.IssueDate, Date, policy.SumAssured, policy.Premium));
        return sum;
    }

    [Benchmark(OperationsPerInvoke = Policies)]
    public double LibraryWithNoTablesShared()
    {
        var sum = 0.0;
        foreach (var policy in _book)
            sum += Project(policy.Age, policy.Years).BestEstimate(new PolicyOnDate(policy.IssueDate, Date, policy.SumAssured, policy.Premium));
        return sum;
    }

    [Benchmark(OperationsPerInvoke = Policies)]
    public double BareLoop()
    {
        var sum = 0.0;
        foreach (var policy in _book)
        {
            double inForce = 1, premiums = 0, claims = 0, expenses = 0, commission = 0;
            for (var month = policy.MonthsGone; month < 12 * policy.Years; month++)
            {
                var discounted = inForce * _discounts[month - policy.MonthsGone];
                var living = _living[policy.Age + (month / 12)];
                premiums += discounted;
                commission += month < 12 ? discounted : 0;
                expenses += discounted * _expenses[month - policy.MonthsGone];
                claims += discounted * (1 - living);
                inForce *= living * _staying[month / 12];
            }

            sum += (policy.SumAssured * claims) + expenses + (policy.Premium / 12 * (commission - premiums));
        }

        return sum;
    }

    private static double[] Table(int length, Func<int, double> valueAt) => [.. Enumerable.Range(0, length).Select(valueAt)];

    private Projection Project(int age, int years) => _basis.Project(new Plan(Benefit.Term, years, paymentsPerYear: 12).On(new Life(age)));

    private readonly record struct TermPolicy(
        int Age, int Years, int MonthsGone, DateOnly IssueDate, double SumAssured, double Premium, Projection Projection);
}
