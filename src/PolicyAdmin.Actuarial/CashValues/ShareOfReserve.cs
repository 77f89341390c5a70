namespace PolicyAdmin.Actuarial;

internal sealed record ShareOfReserve : CashValueRule
{
    private readonly ReserveMethod _method;
    private readonly double[] _shares;
    private readonly double[] _charges;

    public ShareOfReserve(ReserveMethod method, IEnumerable<double> shares, IEnumerable<double> charges)
    {
        var isNet = Require.Defined(method, nameof(method)) != ReserveMethod.GrossPremium && !method.IsEstimate();
        Require.That(isNet, nameof(method), JsonNames.Of(method), "a net premium method");
        _method = method;
        _shares = Require.Multiples(shares, nameof(shares), most: 2);
        _charges = Require.Multiples(charges, nameof(charges), most: 1);
    }

    /// <summary>A net premium reserve in amounts, refunds included.</summary>
    public static Func<Surrender, double> ReserveOf(ContractValues values, ReserveMethod method)
    {
        var benefits = values.For(1, grossPremium: 0).Reserves(method);
        var refunds = values.RefundReserves();
        return policy => (policy.SumAssured * benefits.At(policy.Time)) + (policy.GrossPremium * (refunds?.At(policy.Time) ?? 0));
    }

    internal override void Check(Plan plan)
    {
        if (plan.WhyNot(_method) is not null)
        {
            throw new ActuarialException(
                "cashValue.method",
                $"the cashValue method {JsonNames.Of(_method)} is not defined for a plan with {plan.FirstVariation}; expected prospective or zillmer");
        }
    }

    internal override Func<Surrender, double> FormulaFor(ContractValues values)
    {
        var reserve = ReserveOf(values, _method);
        return policy => (InYear(_shares, policy.Time) * reserve(policy)) - (InYear(_charges, policy.Time) * policy.SumAssured);
    }

    private static double InYear(double[] byYear, PolicyTime time) => byYear[Math.Min(time.CompletedYears, byYear.Length - 1)];
}
