using PolicyAdmin.Actuarial;

namespace PolicyAdmin.Core.Valuation;

/// <summary>The parts of a reserve on a date, in minor units and unrounded.</summary>
public readonly record struct ReserveWorking(double Opening, double FixedExpenses, double Closing, double Premium, double Reserve);

/// <summary>
/// One cell's schedule by one method, per unit of sum assured. The gross premium method has two more terminal vectors, and its
/// <paramref name="NetPremiums"/> are shares of the gross premium. The view <c>audit.reserve_schedules</c> scales them by the same steps.
/// </summary>
public sealed record MethodFactors(
    ReserveMethod Method, bool PaysContinuously, double[] NetPremiums, double[] Terminal, double[]? TerminalPerPremium, double[]? TerminalPerPolicy)
{
    private readonly double _largestShare = Math.Max(Largest(NetPremiums), Math.Max(Largest(Terminal), Largest(TerminalPerPremium)));
    private readonly double _largestPerPolicy = Largest(TerminalPerPolicy);

    public int Years => NetPremiums.Length;

    public static MethodFactors Of(ContractValues values, ReserveMethod method, List<string> warnings)
    {
        if (method == ReserveMethod.GrossPremium)
        {
            var gross = values.GrossReserves();
            return new MethodFactors(method, values.PaysContinuously, [.. gross.PremiumShares], [.. gross.PerSumAssured], [.. gross.PerPremium], [.. gross.PerPolicy]);
        }

        var schedule = values.Reserves(method);
        warnings.AddRange(schedule.Warnings);
        return new MethodFactors(method, values.PaysContinuously, [.. schedule.NetPremiums], [.. schedule.Terminal], null, null);
    }

    /// <summary>Whether every year of this policy's schedule fits 64 bits of minor units.</summary>
    public bool CanScale(Holding holding) =>
        (_largestShare * ((double)holding.SumAssured + holding.GrossPremium)) + (_largestPerPolicy * Money.Scale(holding.Product.Decimals)) < 1e18;

    public double TerminalReserve(int completedYears, Holding holding) => TerminalPerPremium is null || TerminalPerPolicy is null
        ? Terminal[completedYears] * holding.SumAssured
        : (Terminal[completedYears] * holding.SumAssured)
            + (TerminalPerPremium[completedYears] * holding.GrossPremium)
            + (TerminalPerPolicy[completedYears] * Money.Scale(holding.Product.Decimals));

    public double NetPremium(int policyYear, Holding holding) =>
        NetPremiums[policyYear - 1] * (Method == ReserveMethod.GrossPremium ? holding.GrossPremium : holding.SumAssured);

    public ReserveWorking On(PolicyTime time, Holding holding, Expenses expenses)
    {
        var years = time.CompletedYears;
        if (years >= Years)
            return new ReserveWorking(holding.SumAssured, 0, holding.SumAssured, 0, holding.SumAssured);

        var due = years == 0 ? expenses.Initial : expenses.Renewal;
        var fixedExpenses = Method == ReserveMethod.GrossPremium ? (due.PerPolicy * Money.Scale(holding.Product.Decimals)) + (due.OfSumAssured * holding.SumAssured) : 0;
        var (opening, closing, premium) = (TerminalReserve(years, holding), TerminalReserve(years + 1, holding), NetPremium(years + 1, holding));
        return new ReserveWorking(opening, fixedExpenses, closing, premium, time.Reserve(opening - fixedExpenses, closing, PaysContinuously ? 0 : premium));
    }

    public IEnumerable<ScheduleRow> Rows(long? runId, Holding holding) => Enumerable.Range(1, Years).Select(year => new ScheduleRow(
        runId, holding.PolicyNumber, Method, year, holding.Product.Currency,
        holding.Product.Amount(Money.Round(NetPremium(year, holding))), holding.Product.Amount(Money.Round(TerminalReserve(year, holding)))));

    private static double Largest(double[]? factors)
    {
        var largest = 0.0;
        foreach (var factor in factors ?? [])
            largest = Math.Max(largest, Math.Abs(factor));
        return largest;
    }
}
