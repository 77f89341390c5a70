namespace PolicyAdmin.Actuarial;

/// <summary>
/// A contract's expected flows, month by month from a valuation date, made by <see cref="Basis.Project"/>. The basis's interest runs from that date.
/// One projection serves every policy on the contract, and valuing a policy allocates nothing. Immutable and thread-safe.
/// </summary>
public sealed class Projection
{
    private readonly Basis _basis;
    private readonly Contract _contract;
    private readonly PlannedMonths _plan;
    private readonly LivingMonths _lives;
    private readonly bool _hasFailed;

    /// <summary>The projection that this one was shocked from, if that left the mortality as it was.</summary>
    private readonly Projection? _withSameLives;

    internal Projection(Basis basis, Contract contract, PlannedMonths plan, IReadOnlyList<string> warnings, Projection? withSameLives = null)
    {
        _basis = basis;
        _contract = contract;
        _plan = plan;
        _withSameLives = withSameLives;
        _lives = withSameLives?._lives ?? new LivingMonths(basis, contract, years: (plan.Months + 11) / 12);
        _hasFailed = contract.HasFailed;
        Warnings = warnings;
    }

    /// <summary>N: the months from issue to the end. For whole life and a life annuity they come from the basis's limit of life.</summary>
    public int Months => _plan.Months;

    /// <summary>What a reader of these values should know about the assumptions behind them.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>About the memory that it takes, for a caller that keeps many.</summary>
    public int Bytes => 500 + _plan.Bytes + _lives.Bytes;

    /// <summary>The same under the basis's margins. Where a longer life costs more, the margin of mortality changes sign.</summary>
    public Projection WithMargins => field ??= Shocked(_basis.MarginsFor(_contract.Plan.Benefit), _withSameLives?.WithMargins);

    /// <summary>The same on <see cref="Basis.Shocked"/>. The cash values stay as they are. It costs little unless the mortality is shocked.</summary>
    public Projection Shocked(Shocks shocks) => Shocked(shocks, withSameLives: null);

    /// <summary>The present value of the outgo less the premiums.</summary>
    /// <inheritdoc cref="PresentValues(in PolicyOnDate)" path="/exception"/>
    public double BestEstimate(in PolicyOnDate policy) => PresentValues(policy).NetOutgo;

    /// <summary>The estimate of <see cref="WithMargins"/>, and no less than the best estimate.</summary>
    /// <inheritdoc cref="PresentValues(in PolicyOnDate)" path="/exception"/>
    public double PrudentEstimate(in PolicyOnDate policy) => Math.Max(BestEstimate(policy), WithMargins.BestEstimate(policy));

    /// <summary>The present value of each flow. Whole life that has outlived its limit is held at its last cover, as a death benefit.</summary>
    /// <exception cref="ActuarialException">The policy has ended, or an annuitant has outlived the mortality.</exception>
    public Flows PresentValues(in PolicyOnDate policy) => Project(policy, default(NoRecorder));

    /// <summary>The same, and adds the policy's flows to those of a book, not discounted.</summary>
    /// <param name="policy">The policy.</param>
    /// <param name="byMonth">By month from the valuation date, at least <see cref="MonthsOfFlows"/> long. A month includes its last moment.</param>
    /// <inheritdoc cref="PresentValues(in PolicyOnDate)" path="/exception"/>
    public Flows PresentValues(in PolicyOnDate policy, Span<Flows> byMonth)
    {
        RequirePolicy(policy);
        ArgumentOutOfRangeException.ThrowIfLessThan(byMonth.Length, MonthsOfFlows(policy), nameof(byMonth));
        var areClaimsInNextMonth = _basis.MonthlyFactors.TimesFor(policy).AreClaimsInNextMonth;
        return Project(policy, new FlowRecorder(byMonth, policy.NextMonth, areClaimsInNextMonth, isEndInNextMonth: policy.DaysLeft > 0));
    }

    /// <summary>The number of months from the valuation date in which a policy can have a flow.</summary>
    public int MonthsOfFlows(in PolicyOnDate policy) => Math.Max(0, Months - policy.NextMonth) + 1;

    /// <summary>Every step behind <see cref="PresentValues(in PolicyOnDate)"/>, from the month that has begun to the moment N.</summary>
    /// <inheritdoc cref="PresentValues(in PolicyOnDate)" path="/exception"/>
    public IReadOnlyList<ProjectedMonth> MonthsOf(in PolicyOnDate policy)
    {
        var months = new List<ProjectedMonth>();
        Project(policy, new ListRecorder(months));
        return months;
    }

    private static void RequirePolicy(in PolicyOnDate policy)
    {
        if (policy.DaysInMonth == 0)
            throw new ArgumentException("The policy is the default value; make it with its constructor.", nameof(policy));
    }

    private Projection Shocked(Shocks shocks, Projection? withSameLives) =>
        new(_basis.Shocked(shocks), _contract, _plan, Warnings, withSameLives ?? (shocks.Mortality == 0 ? this : null));

    private Flows Project<TRecorder>(in PolicyOnDate policy, TRecorder recorder)
        where TRecorder : IMonthRecorder, allows ref struct
    {
        RequirePolicy(policy);
        if ((policy.NextMonth - 1) / 12 >= _lives.YearsOfAnnuitants)
            throw new ActuarialException("date", "an annuitant has outlived the last age of the mortality");
        if (policy.NextMonth > Months)
            return PastTheEnd(policy, recorder);

        var steps = MonthsOfFlows(policy);
        Span<double> survival = stackalloc double[steps];
        Span<double> shares = stackalloc double[_lives.HasVaryingShare ? steps : 0];
        _lives.Fill(policy, survival, shares);
        var values = Walk(policy, survival, shares, recorder);
        Require.Finite(values.NetOutgo);
        return values;
    }

    private Flows PastTheEnd<TRecorder>(in PolicyOnDate policy, TRecorder recorder)
        where TRecorder : IMonthRecorder, allows ref struct
    {
        if (_contract.Plan.Benefit != Benefit.WholeLife || _hasFailed)
            throw new ActuarialException("date", $"the policy ended after {Plural.Of(Months, "month")}, which is before the date");

        var claim = new Flows { DeathBenefits = policy.SumAssured * _plan.PaymentAtEnd };
        recorder.Add(new ProjectedMonth(policy.NextMonth - 1, InForce: 1, claim, 1, 1, 1));
        recorder.Add(new ProjectedMonth(policy.NextMonth, InForce: 0, default, 1, 1, 1));
        return claim;
    }

    /// <summary>The sums are made in the order of the months, and with no vectors, so every processor rounds them alike.</summary>
    private Flows Walk<TRecorder>(in PolicyOnDate policy, ReadOnlySpan<double> survival, ReadOnlySpan<double> shares, TRecorder recorder)
        where TRecorder : IMonthRecorder, allows ref struct
    {
        var factors = _basis.MonthlyFactors;
        var times = factors.TimesFor(policy);
        var costs = _basis.Expenses;
        var perPolicy = costs.Renewal.PerPolicy * times.FirstInflation / 12;
        var bySumAssured = costs.Renewal.OfSumAssured * policy.SumAssured / 12;
        var (firstCommission, laterCommission) = (costs.Initial.OfPremium, costs.Renewal.OfPremium);
        var left = new PolicyInForce(_plan, policy, _hasFailed);

        // What was due at the start of the month that has begun is paid.
        var month = policy.NextMonth - 1;
        var discount = times.AtStartOf(0);
        var inForce = left.Share;
        var rest = new Flows
        {
            DeathBenefits = left.Die(month, survival[0]),
            Surrenders = left.Lapse(month, Math.Pow(factors.Staying[month / 12], policy.RestOfMonth)),
        };
        var step = new ProjectedMonth(month, inForce, rest, 1, times.OfFirstClaims, discount);
        var values = step.PresentValues();
        recorder.Add(step);

        for (var elapsed = 0; elapsed < survival.Length - 1; elapsed++)
        {
            month++;
            inForce = left.Share;
            var premiums = left.PremiumsAt(month);
            var payments = left.PaymentsAt(month, shares.IsEmpty ? 1 : shares[elapsed]);
            var expenses = inForce * ((perPolicy * factors.Inflation[elapsed]) + bySumAssured);
            var commission = premiums * (month < 12 ? firstCommission : laterCommission);
            var claims = left.Die(month, survival[elapsed + 1]);
            var surrenders = left.Lapse(month, factors.Staying[(uint)month / 12]);

            var flows = new Flows(premiums, claims, payments, surrenders, expenses, commission);
            step = new ProjectedMonth(month, inForce, flows, discount, times.OfClaimsIn(elapsed), times.AtStartOf(elapsed + 1));
            values = values.Plus(step.PresentValues());
            recorder.Add(step);
            discount = step.DiscountAtEnd;
        }

        var atEnd = new Flows { SurvivalBenefits = left.PaymentsAtEnd(shares.IsEmpty ? 1 : shares[^1]) };
        step = new ProjectedMonth(Months, left.Share, atEnd, discount, discount, discount);
        recorder.Add(step);
        return values.Plus(step.PresentValues());
    }
}
