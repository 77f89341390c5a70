using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using PolicyAdmin.Actuarial;

namespace PolicyAdmin.Benchmarks;

/// <summary>The library with no cache of cells, beside the barest loops that give the same figures.</summary>
public class LibraryBenchmarks
{
    private const int Contracts = 41 * 21;
    private const int Lifetimes = 1_000_000;
    private const double B = 3.70545e-5, C = 1.094667, V = 1 / 1.05;

    private readonly Basis _sult = new(StandardMortality.Ultimate, Interest.Fixed(0.05));
    private readonly double[] _q = [.. Enumerable.Range(0, 100).Select(age => 1 - StandardMortality.Ultimate.Survival(age, 1))];
    private readonly ContractValues _wholeLife = new Basis(Mortality.Gompertz(B, C), Interest.Fixed(0.05)).Value(new Plan(Benefit.WholeLife).On(Status.Single(new Life(40))));
    private readonly int _age = 40;

    public static void Measure()
    {
        var same = new LibraryBenchmarks();
        Assert.Equal(same.BareLoop(), same.Library(), 1e-9);
        Assert.Equal(same.ScalarSimulation(), same.Simulation(), 1e-3);

        var nanoseconds = MediansOf<LibraryBenchmarks>();
        var (library, bare, simulation, scalar) = (nanoseconds[nameof(Library)], nanoseconds[nameof(BareLoop)], nanoseconds[nameof(Simulation)], nanoseconds[nameof(ScalarSimulation)]);
        Rig.Report("an endowment's premium and all its reserves, on one thread", $"{library:F0} ns, or {1000 / library:F1} million a second");
        Rig.Report("  a bare loop over q", $"{bare:F0} ns; the library takes {library / bare:F1} times as long");
        Rig.Report("a million Gompertz lifetimes", $"{simulation / 1e6:F1} ms");
        Rig.Report("  a scalar loop on one thread", $"{scalar / 1e6:F1} ms; the library is {scalar / simulation:F1} times as fast");
    }

    /// <summary>In nanoseconds, by the name of each benchmark.</summary>
    public static Dictionary<string, double> MediansOf<T>()
    {
        var job = Job.ShortRun.WithIterationCount(7).WithToolchain(InProcessEmitToolchain.Instance);
        var config = ManualConfig.CreateEmpty().AddJob(job).AddLogger(NullLogger.Instance).WithOptions(ConfigOptions.DisableLogFile).WithArtifactsPath(AppContext.BaseDirectory);
        return BenchmarkRunner.Run<T>(config).Reports
            .ToDictionary(report => report.BenchmarkCase.Descriptor.WorkloadMethod.Name, report => report.ResultStatistics!.Median);
    }

    [Benchmark(OperationsPerInvoke = Contracts)]
    public double Library()
    {
        var sum = 0.0;
        for (var age = 20; age <= 60; age++)
        {
            for (var term = 10; term <= 30; term++)
            {
                var values = _sult.Value(Plan.Endowment(term).On(Status.Single(new Life(age))));
                sum += values.NetPremium + values.Reserves(ReserveMethod.Prospective).Terminal[term / 2];
            }
        }

        return sum;
    }

    [Benchmark(OperationsPerInvoke = Contracts)]
    public double BareLoop()
    {
        Span<double> benefit = stackalloc double[31], annuity = stackalloc double[31], reserve = stackalloc double[31];
        var sum = 0.0;
        for (var age = 20; age <= 60; age++)
        {
            for (var term = 10; term <= 30; term++)
            {
                (benefit[term], annuity[term]) = (1, 0);
                for (var year = term - 1; year >= 0; year--)
                {
                    var q = _q[age + year];
                    benefit[year] = (V * q) + (V * (1 - q) * benefit[year + 1]);
                    annuity[year] = 1 + (V * (1 - q) * annuity[year + 1]);
                }

                var premium = benefit[0] / annuity[0];
                for (var year = 0; year <= term; year++)
                    reserve[year] = benefit[year] - (premium * annuity[year]);
                sum += premium + reserve[term / 2];
            }
        }

        return sum;
    }

    [Benchmark]
    public double Simulation() => _wholeLife.Simulate(Lifetimes).BenefitValue.Value;

    /// <summary>It finds only the mean benefit value, where the library also finds the annuity, the errors and every loss.</summary>
    [Benchmark]
    public double ScalarSimulation()
    {
        var random = new Random(1);
        var (logC, logV) = (Math.Log(C), Math.Log(V));
        var (scale, sum) = (logC / (B * Math.Pow(C, _age)), 0.0);
        for (var path = 0; path < Lifetimes; path++)
        {
            var lifetime = Math.Log(1 - (Math.Log(1 - random.NextDouble()) * scale)) / logC;
            sum += Math.Exp(logV * (Math.Floor(lifetime) + 1));
        }

        return sum / Lifetimes;
    }
}
