using static System.FormattableString;

namespace PolicyAdmin.Actuarial;

/// <summary>
/// The gross premium reserve of every policy on one contract. For a sum assured S and a yearly gross premium G,
/// ₜV = S·PerSumAssured[t] + G·PerPremium[t] + PerPolicy[t], for t from 0 to n.
/// </summary>
public sealed class GrossReserveFactors
{
    private readonly ContractValues _values;

    internal GrossReserveFactors(ContractValues values)
    {
        var expenses = values.Basis.Expenses;
        _values = values;
        PremiumShares = Enumerable.Range(0, values.Years).Select(year => year < values.PremiumYears ? 1 - expenses.InYear(year).OfPremium : 0).ToArray();
        PerSumAssured = values.BenefitsAnd(year => expenses.InYear(year).OfSumAssured);
        var premiums = values.PremiumsAlone(PremiumShares);
        PerPremium = values.Refunds is { } refunds ? [.. premiums.Zip(refunds, (premium, refund) => premium + refund)] : premiums;
        PerPolicy = values.WhileAlive(year => expenses.InYear(year).PerPolicy);
    }

    /// <summary>The value at t of future benefits, and of expenses that go by the sum assured.</summary>
    public IReadOnlyList<double> PerSumAssured { get; }

    /// <summary>Minus the value at t of future premiums at a rate of 1, net of the expenses and refunds that go by them.</summary>
    public IReadOnlyList<double> PerPremium { get; }

    /// <summary>The value at t of future expenses per policy, as an amount.</summary>
    public IReadOnlyList<double> PerPolicy { get; }

    /// <summary>The share of G that is left after its expenses, in each of the n years; 0 in a year with no premium.</summary>
    public IReadOnlyList<double> PremiumShares { get; }

    /// <summary>The schedule of one policy, in amounts. Its ₀V is 0 only where <paramref name="grossPremium"/> is this basis's own.</summary>
    public ReserveSchedule For(double sumAssured, double grossPremium)
    {
        var policy = new GrossPolicy(Require.Amount(sumAssured, nameof(sumAssured)), Require.Amount(grossPremium, nameof(grossPremium)));
        var terminal = PerPolicy.Select((perPolicy, t) => Require.Finite((sumAssured * PerSumAssured[t]) + (grossPremium * PerPremium[t]) + perPolicy));
        return new ReserveSchedule(_values, default, [.. PremiumShares.Select(share => share * grossPremium)], [.. terminal])
        {
            Gross = policy,
            UnitsOfPayments = sumAssured,
        };
    }
}

/// <summary>The amounts that a gross premium schedule was made for.</summary>
internal sealed record GrossPolicy(double SumAssured, double Premium)
{
    public double FixedExpenses(YearlyExpenses expenses) => expenses.PerPolicy + (expenses.OfSumAssured * SumAssured);

    public string Explain() => Invariant($"Gross premium: future benefits and expenses less future premiums of G = {Premium:0.####} a year.");
}
