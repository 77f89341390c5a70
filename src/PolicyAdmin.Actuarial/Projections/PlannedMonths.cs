namespace PolicyAdmin.Actuarial;

/// <summary>
/// What a contract pays and charges in each policy month, per unit. No shock changes it.
/// A book has thousands of contracts, so what is the same in every month is a table that they all share.
/// </summary>
internal sealed class PlannedMonths
{
    public static readonly double[] Zeros = new double[MonthlyFactors.MostMonths];

    private static readonly double[] Ones = Every(months: 1, amount: 1);
    private static readonly Dictionary<int, double[]> InstalmentsByCount = new[] { 1, 2, 3, 4, 6, 12 }.ToDictionary(m => m, m => Every(12 / m, 1.0 / m));

    public PlannedMonths(Contract contract, ContractTerm term, CashValues? cashValues)
    {
        var plan = contract.Plan;
        var instalmentsInYear = term.PremiumTiming == PremiumTiming.Continuous ? 12 : plan.PaymentsPerYear;
        var refunds = contract.HasPremiums ? plan.ReturnOfPremium : null;
        var paysBeforeEnd = plan.AnnuityTerms is not null || plan.SurvivalBenefits.Count > 0;
        Months = plan.Months ?? (12 * term.Years);
        PremiumMonths = 12 * term.PremiumYears;
        DeferralMonths = 12 * plan.DeferredYears;
        Instalments = InstalmentsByCount[instalmentsInYear];
        Cover = plan.Cover is not null ? Table(plan.CoverIn) : plan.PaysOnDeath ? Ones : Zeros;
        Refunds = refunds is null ? Zeros : Table(month => plan.RefundIn(month, term.PremiumYears));
        RefundAtEnd = (refunds?.AtMaturity ?? 0) * term.PremiumYears;

        var hasCertain = plan.PaidAfterDeath || plan.AnnuityTerms?.GuaranteedYears > 0;
        Payments = paysBeforeEnd ? Table(month => plan.PaymentAt(month) * (plan.IsCertainAt(month) ? 1 : contract.ShareOfLiving)) : Zeros;
        CertainPayments = paysBeforeEnd && hasCertain ? Table(month => plan.IsCertainAt(month) ? plan.PaymentAt(month) : 0) : Zeros;
        IsEndCertain = plan.IsCertainAt(Months);
        PaymentAtEnd = plan.Benefit switch
        {
            Benefit.WholeLife => Cover[Months - 1],
            Benefit.Annuity when plan.TermYears is null && !IsEndCertain => 0,
            Benefit.Annuity or Benefit.Term or Benefit.Endowment or Benefit.PureEndowment =>
                plan.PaymentAt(Months) * (IsEndCertain ? 1 : contract.ShareOfLiving),
        };

        // Nobody lapses to gain nothing: just before the end, or with no cash value to take and no premium left to save.
        var lastInstalment = PremiumMonths - (12 / instalmentsInYear);
        var monthsWithGain = plan.CashValue is null ? lastInstalment : plan.AnnuityTerms is null ? Months : DeferralMonths;
        LapseMonths = contract.HasFailed ? 0 : Math.Clamp(monthsWithGain, 0, Months - 1);
        CashValues = cashValues is null || LapseMonths == 0 ? MonthlyCashValues.None : cashValues.ByMonth(LapseMonths);
    }

    /// <summary>N.</summary>
    public int Months { get; }

    /// <summary>12h.</summary>
    public int PremiumMonths { get; }

    /// <summary>A death in these first months ends even the payments that are certain.</summary>
    public int DeferralMonths { get; }

    /// <summary>Policies lapse only at the ends of these first months.</summary>
    public int LapseMonths { get; }

    /// <summary>The share of the annual premium that is due at the start of a month, while there are premiums.</summary>
    public double[] Instalments { get; }

    /// <summary>cover(k).</summary>
    public double[] Cover { get; }

    /// <summary>What a death refunds, for each unit of annual premium.</summary>
    public double[] Refunds { get; }

    public double RefundAtEnd { get; }

    /// <summary>pay(k) before N, at the share that the known deaths give.</summary>
    public double[] Payments { get; }

    /// <summary>The part of it that is also paid for those who have died.</summary>
    public double[] CertainPayments { get; }

    /// <summary>pay(N).</summary>
    public double PaymentAtEnd { get; }

    public bool IsEndCertain { get; }

    public MonthlyCashValues CashValues { get; }

    /// <summary>The memory of the tables that are its own.</summary>
    public int Bytes => CashValues.Bytes + BytesOf(Cover) + BytesOf(Refunds) + BytesOf(Payments) + BytesOf(CertainPayments);

    public static int BytesOf(double[] table) => table.Length == MonthlyFactors.MostMonths ? 0 : table.Length * sizeof(double);

    private static double[] Every(int months, double amount) =>
        [.. Enumerable.Range(0, MonthlyFactors.MostMonths).Select(month => month % months == 0 ? amount : 0)];

    private double[] Table(Func<int, double> inMonth) => [.. Enumerable.Range(0, Months).Select(inMonth)];
}
