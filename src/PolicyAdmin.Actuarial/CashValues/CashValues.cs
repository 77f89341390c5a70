namespace PolicyAdmin.Actuarial;

/// <summary>What a surrender pays on one contract, and the paid-up sum that it buys instead. Amounts are in the units of the sum assured, and not rounded.</summary>
public sealed class CashValues
{
    private readonly CashValueRule _rule;
    private readonly ContractValues _values;
    private readonly Func<Surrender, double> _formula;
    private readonly Allowance _allowance;

    internal CashValues(CashValueRule rule, ContractValues priced)
    {
        _rule = rule;
        _values = rule.Rate is { } rate ? priced.Basis.WithInterest(Interest.Fixed(rate)).Value(priced.Contract) : priced;
        _formula = _values.Contract.HasPremiums ? rule.FormulaFor(_values) : policy => policy.SumAssured * PaidUpUnit.At(policy.Time);
        _allowance = _values.Contract.HasPremiums ? rule.AllowanceFor(_values) : default;
    }

    private Plan Plan => _values.Plan;

    /// <summary>U: the reserve of a sum assured of 1 with no premiums and no refunds.</summary>
    private ReserveSchedule PaidUpUnit => field ??= _values.Basis.Value(_values.Contract.PaidUp()).Reserves(ReserveMethod.Prospective);

    /// <summary>The cash value at the end of a day; 0 before issue and from maturity on.</summary>
    /// <param name="issueDate">The day that the policy's years count from.</param>
    /// <param name="date">The day of the surrender.</param>
    /// <param name="sumAssured">The sum assured as it stands that day.</param>
    /// <param name="grossPremium">The annual premium that is charged, which refunds and the unexpired premium go by.</param>
    public double On(DateOnly issueDate, DateOnly date, double sumAssured, double grossPremium) =>
        SurrenderOn(issueDate, date, sumAssured, grossPremium) is { } policy ? ValueOf(policy) : 0;

    /// <summary>The cash value ÷ the value of a paid-up sum of 1, and at most the old sum; 0 where no benefit is left to buy.</summary>
    /// <inheritdoc cref="On" path="/param"/>
    public double PaidUpSumOn(DateOnly issueDate, DateOnly date, double sumAssured, double grossPremium) =>
        SurrenderOn(issueDate, date, sumAssured, grossPremium) is { } policy ? PaidUpSumOf(policy) : 0;

    /// <summary>For t from 0 to n: 0, and then the value as each year ends, before that anniversary's payment.</summary>
    public IReadOnlyList<double> ByYear(double sumAssured, double grossPremium) =>
        [0, .. YearEnds(_values.Years, sumAssured, grossPremium).Select(ValueOf)];

    /// <summary>For t from 0 to h − 1: the paid-up sums that the values of <see cref="ByYear"/> buy.</summary>
    public IReadOnlyList<double> PaidUpSumsByYear(double sumAssured, double grossPremium) =>
        [0, .. YearEnds(Math.Max(0, _values.PremiumYears - 1), sumAssured, grossPremium).Select(PaidUpSumOf)];

    /// <summary>The values as each of the first so many months ends, before anything that is then due is paid.</summary>
    internal MonthlyCashValues ByMonth(int months)
    {
        var usesPremium = _rule is UnexpiredPremium || Plan.ReturnOfPremium is not null;
        return new MonthlyCashValues(
            Table(1, 0, 0), usesPremium ? Table(0, 1, 0) : PlannedMonths.Zeros, _allowance != default ? Table(0, 0, 1) : PlannedMonths.Zeros, _allowance);

        double[] Table(double sumAssured, double grossPremium, double allowance) =>
        [
            .. from month in Enumerable.Range(0, months)
               let time = PolicyTime.EndOfMonth(month, Plan.PaymentsPerYear, Plan.TermMonths)
               select BeforeFloor(new Surrender(time, ShareOfTermAfter(month + 1), sumAssured, grossPremium, allowance)),
        ];
    }

    private Surrender Checked(PolicyTime time, double shareLeft, double sumAssured, double grossPremium) => new(
        time,
        shareLeft,
        Require.Amount(sumAssured, nameof(sumAssured)),
        Require.Amount(grossPremium, nameof(grossPremium)),
        _allowance.For(sumAssured, grossPremium));

    private double ShareOfTermAfter(int elapsed) => Plan.Months is { } months ? Math.Max(0.0, months - elapsed) / months : 0;

    private IEnumerable<Surrender> YearEnds(int years, double sumAssured, double grossPremium) =>
        from year in Enumerable.Range(1, years)
        select Checked(PolicyTime.EndOfYear(year, Plan.PaymentsPerYear), ShareOfTermAfter(12 * year), sumAssured, grossPremium);

    private Surrender? SurrenderOn(DateOnly issueDate, DateOnly date, double sumAssured, double grossPremium)
    {
        DateOnly? endDate = Plan.Months is { } months ? issueDate.AddMonths(months) : null;
        if (date < issueDate || date >= endDate)
            return null;

        var shareLeft = endDate is { } end ? (double)(end.DayNumber - date.DayNumber) / (end.DayNumber - issueDate.DayNumber) : 0;
        return Checked(PolicyTime.On(issueDate, date, Plan.PaymentsPerYear, Plan.TermMonths), shareLeft, sumAssured, grossPremium);
    }

    private double ValueOf(Surrender policy) => Math.Max(0, BeforeFloor(policy));

    private double BeforeFloor(Surrender policy)
    {
        var years = policy.Time.CompletedYears;
        var isTooEarly = years + policy.Time.Fraction < _rule.FromYear;
        var isInPayment = Plan.Benefit == Benefit.Annuity && years >= Plan.DeferredYears;
        if (isTooEarly || isInPayment || _values.Contract.HasFailed)
            return 0;

        // Only whole life can be in force past the limit.
        return years >= _values.Years
            ? policy.SumAssured * Plan.CoverIn((12 * _values.Years) - 1)
            : Require.Finite(_formula(policy));
    }

    private double PaidUpSumOf(Surrender policy)
    {
        var cash = ValueOf(policy);
        var unit = PaidUpUnit.At(policy.Time);

        // Where only refunds are left, a paid-up policy would pay nothing, whatever its sum.
        return unit > 0 ? Math.Min(policy.SumAssured, cash / unit) : 0;
    }
}
