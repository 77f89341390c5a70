namespace PolicyAdmin.Actuarial;

/// <summary>How the amount that a surrender pays is worked out. It is never below 0, and an annuity has one only during its deferral.</summary>
public abstract record CashValueRule
{
    private protected CashValueRule()
    {
    }

    /// <summary>Nothing is paid before this anniversary; 0 by default.</summary>
    public int FromYear { get; init => field = Require.Years(value, "fromYear"); }

    /// <summary>A fixed rate in place of the basis's interest, for cash values and paid-up sums.</summary>
    public double? Rate { get; init => field = value is { } rate ? Require.Rate(rate, "rate") : null; }

    /// <summary>shares[t] × the reserve by a net premium method − charges[t] × the sum assured. The lists default to [1] and [0], and the last goes on.</summary>
    public static CashValueRule Reserve(
        ReserveMethod method = ReserveMethod.Prospective, IEnumerable<double>? shares = null, IEnumerable<double>? charges = null) =>
        new ShareOfReserve(method, shares ?? [1], charges ?? [0]);

    /// <summary>The US Standard Nonforfeiture Law: a net level reserve that starts at −E, with E = 0.01·L + 1.25·min(P, 0.04·L) and L the mean cover of ten years.</summary>
    public static CashValueRule AdjustedPremium() => new AdjustedPremium();

    /// <summary>The insurer's own values. The first row that fits a contract applies.</summary>
    public static CashValueRule Table(IEnumerable<CashValueRow> rows) => new CashValueTable(rows);

    /// <summary>A share of the single premium, for the part of the term that is left.</summary>
    public static CashValueRule UnexpiredPremium(double share) => new UnexpiredPremium(share);

    /// <summary>Refuses a plan that the rule is not defined for.</summary>
    internal virtual void Check(Plan plan)
    {
    }

    /// <summary>The value before it is kept from going below 0. It must be linear in a surrender's three amounts: <see cref="MonthlyCashValues"/> relies on that.</summary>
    /// <param name="values">A contract that still has its premiums, on the cash value's basis.</param>
    internal abstract Func<Surrender, double> FormulaFor(ContractValues values);

    internal virtual Allowance AllowanceFor(ContractValues values) => default;
}

/// <summary>One policy at one moment.</summary>
/// <param name="Time">The moment.</param>
/// <param name="ShareOfTermLeft">0 for a plan with no term.</param>
/// <param name="SumAssured">Its sum assured.</param>
/// <param name="GrossPremium">Its annual premium.</param>
/// <param name="Allowance">E, where its rule has one.</param>
internal readonly record struct Surrender(PolicyTime Time, double ShareOfTermLeft, double SumAssured, double GrossPremium, double Allowance);
