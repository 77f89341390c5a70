namespace PolicyAdmin.Actuarial;

/// <summary>
/// Values a plan's <see cref="MonthlySchedules"/>: each year's months are summed into its row of the grid.
/// The arrays are by duration from 0 to n, given that the lives that are not known to be dead are then alive.
/// </summary>
internal sealed class MonthlyValues
{
    private readonly Plan _plan;
    private readonly Interest _interest;
    private readonly int _years;
    private readonly int _months;
    private readonly Part[] _parts;

    public MonthlyValues(Contract contract, Basis basis, Survivorship status, YearlyGrid grid, int premiumYears)
    {
        _plan = contract.Plan;
        _interest = basis.Interest;
        _years = grid.Years;
        _months = _plan.Months ?? (12 * _years);
        var whole = new Part(status, grid, OfBenefits: 1, OfAnyAlive: 1);
        _parts = contract.HasFailed ? [] : _plan.AnnuityTerms is { SurvivorShare: not null } annuity ? TwoAnnuitants(contract, basis, annuity) : [whole];

        // The certain payments are owed only once any deferral has been outlived. Until then they hang on the life, as one sum.
        var certain = CertainPayments();
        Benefits = Sum(part => part.OfBenefits, part => BenefitsOf(part, atEndOfDeferral: certain[Math.Min(_years, _plan.DeferredYears)]));
        for (var year = contract.HasFailed ? 0 : _plan.DeferredYears; year <= _years; year++)
            Benefits[year] += certain[year];

        FirstYearsBenefits = OnDeath(whole, 0, _plan.CoverIn) + (grid[0].Carry * _plan.PaymentAt(12));
        if (_plan.ReturnOfPremium is { } refunds && contract.HasPremiums)
            Refunds = grid.Prospective(year => OnDeath(whole, year, month => _plan.RefundIn(month, premiumYears)), refunds.AtMaturity * premiumYears);
    }

    /// <summary>The value of cover(k) and pay(k), including the payment that is due at that duration.</summary>
    public double[] Benefits { get; }

    /// <summary>The value of the refunds for each unit of annual premium; null where there are none.</summary>
    public double[]? Refunds { get; }

    /// <summary>The value at issue of the first year's cover, and of the payment at its end.</summary>
    public double FirstYearsBenefits { get; }

    /// <summary>The value of amounts that fall at the start of each year while the status, or any annuitant, is alive.</summary>
    public double[] WhileAlive(Func<int, double> amounts) => Sum(part => part.OfAnyAlive, part => part.Grid.Prospective(amounts));

    /// <summary>With w₁ and w₂ the shares of each life alone, the share that is paid is w₁p₁ + w₂p₂ + (1 − w₁ − w₂)p₁p₂.</summary>
    private Part[] TwoAnnuitants(Contract contract, Basis basis, AnnuityTerms annuity)
    {
        var lives = basis.LivesOf(contract);
        var alone = Enumerable.Range(0, 2).Except(contract.DeadLives).Select(life => PartOf(lives[life], annuity.ShareOfSurvivor(life), 1)).ToArray();
        return alone is [var first, var second]
            ? [first, second, PartOf(new JointLives(lives), 1 - first.OfBenefits - second.OfBenefits, -1)]
            : alone;

        Part PartOf(Survivorship status, double ofBenefits, double ofAnyAlive) =>
            new(status, YearlyGrid.Of(_plan, status, _interest, Math.Min(_years, status.Years), PremiumTiming.Advance), ofBenefits, ofAnyAlive);
    }

    private double[] Sum(Func<Part, double> weightOf, Func<Part, double[]> valuesOf)
    {
        var sums = new double[_years + 1];
        foreach (var part in _parts)
        {
            var weight = weightOf(part);
            foreach (var (year, value) in valuesOf(part).Index())
                sums[year] += weight * value;
        }

        return sums;
    }

    private double[] BenefitsOf(Part part, double atEndOfDeferral) => part.Grid.Prospective(
        year => OnDeath(part, year, _plan.CoverIn) + ToTheLiving(part.Status, year)
            + (year + 1 == _plan.DeferredYears ? part.Grid[year].Carry * atEndOfDeferral : 0),
        AtEnd(part.Status));

    private double AtEnd(Survivorship status) => _plan.Benefit switch
    {
        Benefit.WholeLife => _plan.CoverIn(_months - 1),
        Benefit.Annuity when status.IsPastLimit(_years) => 0,
        Benefit.Annuity or Benefit.Term or Benefit.Endowment or Benefit.PureEndowment => _plan.IsCertainAt(_months) ? 0 : _plan.PaymentAt(_months),
    };

    private double OnDeath(Part part, int year, Func<int, double> amountIn)
    {
        Span<double> amounts = stackalloc double[12];
        for (var month = 0; month < 12; month++)
            amounts[month] = (12 * year) + month < _months ? amountIn((12 * year) + month) : 0;
        if (!amounts.ContainsAnyExcept(amounts[0]))
            return amounts[0] * part.Grid[year].Cover;

        var value = 0.0;
        for (var month = 0; month < 12; month++)
            value += amounts[month] * GridYear.CoverOfMonth(part.Status, year, month, _interest.Forces[year], _plan.PaymentsPerYear, _plan.ClaimTiming);
        return value;
    }

    private double ToTheLiving(Survivorship status, int year) =>
        PaymentsIn(year, areCertain: false, months => GridYear.CarryOfMonths(status, year, months, _interest.Forces[year]));

    private double[] CertainPayments()
    {
        var values = new double[_years + 1];
        values[_years] = _plan.IsCertainAt(_months) ? _plan.PaymentAt(_months) : 0;
        for (var year = _years - 1; year >= 0; year--)
        {
            var force = _interest.Forces[year];
            values[year] = PaymentsIn(year, areCertain: true, months => Math.Exp(-force * months / 12)) + (_interest.YearlyDiscounts[year] * values[year + 1]);
        }

        Require.Finite(values[0]);
        return values;
    }

    private double PaymentsIn(int year, bool areCertain, Func<int, double> valueAfterMonths)
    {
        var value = 0.0;
        for (var month = 12 * year; month < Math.Min(_months, 12 * (year + 1)); month++)
        {
            if (_plan.IsCertainAt(month) == areCertain && _plan.PaymentAt(month) is > 0 and var payment)
                value += payment * valueAfterMonths(month % 12);
        }

        return value;
    }

    /// <summary>A status whose values are a term in a sum, with its weight in the benefits and in the chance that anyone is alive.</summary>
    private sealed record Part(Survivorship Status, YearlyGrid Grid, double OfBenefits, double OfAnyAlive);
}
