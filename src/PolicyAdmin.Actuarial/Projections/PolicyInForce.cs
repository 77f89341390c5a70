using System.Runtime.CompilerServices;

namespace PolicyAdmin.Actuarial;

/// <summary>One policy as a projection walks through its months: the share of it that is left, and what each month pays.</summary>
internal struct PolicyInForce
{
    private readonly PlannedMonths _plan;
    private readonly double _sumAssured;
    private readonly double _premium;
    private readonly double _allowance;

    /// <summary>The share that has died, and is still owed the payments that are certain.</summary>
    private double _owed;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PolicyInForce(PlannedMonths plan, in PolicyOnDate policy, bool hasFailed)
    {
        _plan = plan;
        _sumAssured = policy.SumAssured;
        _premium = policy.GrossPremium;
        _allowance = plan.CashValues.Allowance.For(_sumAssured, _premium);
        _owed = hasFailed ? 1 : 0;
        Share = 1 - _owed;
    }

    /// <summary>l: the chance that the status is alive and has not lapsed.</summary>
    public double Share { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double PremiumsAt(int month) => month < _plan.PremiumMonths ? _premium * _plan.Instalments[month] * Share : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double PaymentsAt(int month, double shareOfLiving) =>
        _sumAssured * ((_plan.Payments[month] * shareOfLiving * Share) + (_plan.CertainPayments[month] * _owed));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double PaymentsAtEnd(double shareOfLiving) =>
        (_sumAssured * _plan.PaymentAtEnd * ((shareOfLiving * Share) + (_plan.IsEndCertain ? _owed : 0))) + (_premium * _plan.RefundAtEnd * Share);

    /// <summary>Takes out those who die in a month, and gives what they are paid.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Die(int month, double survival)
    {
        var deaths = Share * (1 - survival);
        Share *= survival;
        if (month >= _plan.DeferralMonths)
            _owed += deaths;
        return deaths * ((_sumAssured * _plan.Cover[month]) + (_premium * _plan.Refunds[month]));
    }

    /// <summary>Takes out those who lapse at the end of a month, and gives what they are paid.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Lapse(int month, double staying)
    {
        if (month >= _plan.LapseMonths)
            return 0;

        var lapses = Share * (1 - staying);
        Share *= staying;
        return lapses * _plan.CashValues.AtEndOf(month, _sumAssured, _premium, _allowance);
    }
}
