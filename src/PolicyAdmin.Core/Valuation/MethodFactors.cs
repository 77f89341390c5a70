using PolicyAdmin.Actuarial;

namespace PolicyAdmin.Core.Valuation;

/// <summary>The parts of a reserve on a date, in minor units and unrounded.</summary>
public readonly record struct ReserveWorking(double Opening, double FixedExpenses, double Closing, double Premium, YearsPayments Payments, double Reserve);

/// <summary>
/// One cell's schedule by one method, per unit of sum assured. The view <c>audit.reserve_schedules</c> scales it by the same steps.
/// </summary>
/// <param name="Method">The method.</param>
/// <param name="PaysContinuously">Whether no premium is ever unearned.</param>
/// <param name="NetPremiums">For the gross premium method, these are shares of the gross premium.</param>
/// <param name="Terminal">From issue.</param>
/// <param name="TerminalPerPremium">What the gross premium adds, by that method or where it is refunded.</param>
/// <param name="TerminalPerPolicy">The expenses per policy of the gross premium method.</param>
/// <param name="RefundPremiums">What the refunds add to the net premiums, for each unit of gross premium.</param>
public sealed record MethodFactors(
    ReserveMethod Method, bool PaysContinuously, double[] NetPremiums, double[] Terminal,
    double[]? TerminalPerPremium, double[]? TerminalPerPolicy, double[]? RefundPremiums)
{
    private readonly double _largestShare =
        Math.Max(Math.Max(Largest(NetPremiums), Largest(RefundPremiums)), Math.Max(Largest(Terminal), Largest(TerminalPerPremium)));

    private readonly double _largestPerPolicy = Largest(TerminalPerPolicy);

    public int Years => NetPremiums.Length;

    public static MethodFactors Of(ContractValues values, ReserveMethod method, List<string> warnings)
    {
        if (method == ReserveMethod.GrossPremium)
        {
            var gross = values.GrossReserves();
            return new MethodFactors(
                method, values.PaysContinuously, [.. gross.PremiumShares], [.. gross.PerSumAssured], [.. gross.PerPremium], [.. gross.PerPolicy], null);
        }

        var schedule = values.For(1, grossPremium: 0).Reserves(method);
        var refunds = values.RefundReserves();
        warnings.AddRange(schedule.Warnings);
        return new MethodFactors(
            method, values.PaysContinuously, [.. schedule.NetPremiums], [.. schedule.Terminal], refunds?.Terminal.ToArray(), null, refunds?.NetPremiums.ToArray());
    }

    /// <summary>Whether every year of this policy's schedule fits 64 bits of minor units.</summary>
    public bool CanScale(Holding holding) =>
        (_largestShare * ((double)holding.SumAssured + holding.GrossPremium)) + (_largestPerPolicy * Money.Scale(holding.Product.Decimals)) < Money.LargestResult;

    public double TerminalReserve(int completedYears, Holding holding)
    {
        var reserve = Terminal[completedYears] * holding.SumAssured;
        if (TerminalPerPremium is not null)
            reserve += TerminalPerPremium[completedYears] * holding.GrossPremium;
        if (TerminalPerPolicy is not null)
            reserve += TerminalPerPolicy[completedYears] * Money.Scale(holding.Product.Decimals);
        return reserve;
    }

    public double NetPremium(int policyYear, Holding holding)
    {
        var premium = NetPremiums[policyYear - 1] * (Method == ReserveMethod.GrossPremium ? holding.GrossPremium : holding.SumAssured);
        return RefundPremiums is null ? premium : premium + (RefundPremiums[policyYear - 1] * holding.GrossPremium);
    }

    public ReserveWorking On(PolicyTime time, Holding holding, Expenses expenses)
    {
        var years = time.CompletedYears;
        if (years >= Years)
        {
            var lastCover = Terminal[Years] * holding.SumAssured;
            return new ReserveWorking(lastCover, 0, lastCover, 0, default, lastCover);
        }

        var due = years == 0 ? expenses.Initial : expenses.Renewal;
        var fixedExpenses = Method == ReserveMethod.GrossPremium && !holding.IsPayingAfterDeath
            ? (due.PerPolicy * Money.Scale(holding.Product.Decimals)) + (due.OfSumAssured * holding.SumAssured)
            : 0;
        var (opening, closing, premium) = (TerminalReserve(years, holding), TerminalReserve(years + 1, holding), NetPremium(years + 1, holding));
        var reserve = time.Reserve(opening - fixedExpenses, closing, PaysContinuously ? 0 : premium);
        if (!holding.Product.PaysTheLiving)
            return new ReserveWorking(opening, fixedExpenses, closing, premium, default, reserve);

        var perUnit = holding.Contract().PaymentsAt(time);
        var payments = new YearsPayments(perUnit.Paid * holding.SumAssured, perUnit.All * holding.SumAssured);
        return new ReserveWorking(opening, fixedExpenses, closing, premium, payments, reserve - time.PaidAhead(payments));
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
