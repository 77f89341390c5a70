namespace PolicyAdmin.Actuarial.Tests;

/// <summary>A contract and a basis drawn from a seed, over every kind of mortality, interest, status and timing.</summary>
internal sealed class RandomContract
{
    private const int Count = 300;

    private RandomContract(int seed)
    {
        var random = new Random(seed);
        Mortality = random.Pick([.. Models.Mortalities.Values]);
        Rate = random.Pick([0, -0.01, 1e-9, 0.12 * random.NextDouble(), 0.12 * random.NextDouble()]);
        var interest = random.Next(3) switch
        {
            0 => Interest.Fixed(Rate),
            1 => Interest.Curve(Enumerable.Range(1, random.Next(1, 30)).Select(year => Rate + (0.01 * Math.Log(year)))),
            _ => Interest.CoxIngersollRoss(0.1 * random.NextDouble(), 0.05 + random.NextDouble(), 0.08 * random.NextDouble(), 0.1 * random.NextDouble(), random.Any<CirDiscount>()),
        };
        Basis = new Basis(Mortality, interest)
        {
            ZillmerRate = 0.04 * random.NextDouble(),
            Expenses = new Expenses { Initial = new(300, 0.9 * random.NextDouble(), 0.002), Renewal = new(40, 0.1 * random.NextDouble(), 0.0003) },
        };

        Lives = [.. Enumerable.Range(0, 4).Select(_ => new Life(random.Next(0, 61), mortalityPercent: random.Pick([100, 100, 70, 250])))];
        var kind = random.Any<StatusKind>();
        Status = Status.Of(kind, Lives[..(kind == StatusKind.Single ? 1 : random.Next(2, 5))]);

        var (benefit, term) = (random.Pick(Benefit.WholeLife, Benefit.Term, Benefit.Endowment, Benefit.PureEndowment), random.Next(1, 35));
        Plan = new Plan(
            benefit, benefit == Benefit.WholeLife ? null : term, random.Pick<int?>([null, random.Next(1, term + 1)]), random.Pick([1, 1, 2, 3, 4, 6, 12]), random.Any<ClaimTiming>(), random.Any<PremiumTiming>());
    }

    public Mortality Mortality { get; }

    /// <summary>A rate for the properties that hold at fixed interest alone.</summary>
    public double Rate { get; }

    public Basis Basis { get; }

    public Life[] Lives { get; }

    public Status Status { get; }

    public Plan Plan { get; }

    public ContractValues Values => field ??= Basis.Value(Plan.On(Status));

    /// <summary>Checks a property on the same contracts every time. A failure names its seed.</summary>
    public static void ForAll(Action<RandomContract> check) => Assert.All(Enumerable.Range(1, Count), seed => check(new RandomContract(seed)));

    /// <summary>Another plan on the same status and basis, with this plan's timing unless another is given.</summary>
    public ContractValues With(Benefit benefit, int? term, int? premiumYears = null, int? m = null, ClaimTiming? claims = null, PremiumTiming? premiums = null) =>
        Basis.Value(new Plan(benefit, term, premiumYears, m ?? Plan.PaymentsPerYear, claims ?? Plan.ClaimTiming, premiums ?? Plan.PremiumTiming).On(Status));
}
