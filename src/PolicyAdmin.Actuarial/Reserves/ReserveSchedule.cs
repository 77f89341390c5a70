namespace PolicyAdmin.Actuarial;

/// <summary>
/// A contract's premiums and reserves by policy year under one method: per unit of sum assured from <see cref="ContractValues.Reserves"/>,
/// and in amounts from <see cref="GrossReserveFactors.For"/>. Negative values are shown as they are.
/// </summary>
public sealed class ReserveSchedule
{
    private readonly ContractValues _values;
    private readonly Modification _modification;

    internal ReserveSchedule(ContractValues values, Modification modification, double[] netPremiums, double[] terminal) =>
        (_values, _modification, NetPremiums, Terminal) = (values, modification, netPremiums, terminal);

    /// <summary>π: the yearly rate of premium that the reserve takes credit for in each of the n years. Index 0 is the first year.</summary>
    public IReadOnlyList<double> NetPremiums { get; }

    /// <summary>ₜV for t from 0 to n: future benefits less future premiums, given that the status is alive at t.</summary>
    public IReadOnlyList<double> Terminal { get; }

    /// <summary>α: the premium of the first year.</summary>
    public double FirstYearPremium => NetPremiums[0];

    /// <summary>β: the premium of the second year; 0 where there is none.</summary>
    public double RenewalPremium => NetPremiums.Count > 1 ? NetPremiums[1] : 0;

    /// <summary>E = β − α under a modified method; otherwise 0.</summary>
    public double Allowance => _modification.Allowance;

    /// <summary>k: the years over which premiums are modified; 0 under a method that modifies none.</summary>
    public int ModifiedYears => _modification.Years;

    /// <summary>A sentence that says which branch of the method applied and why, with its figures.</summary>
    public string Rule => field ??= Gross?.Explain() ?? _modification.Explain(_values);

    /// <summary>The contract's warnings, and those of the whole life premiums that the method compared it with.</summary>
    public IReadOnlyList<string> Warnings => _modification.UsesWholeLife ? _values.WholeLifeWarnings() : _values.Warnings;

    internal GrossPolicy? Gross { get; init; }

    /// <summary>How many times the contract's payments to the living it holds.</summary>
    internal double UnitsOfPayments { get; init; } = 1;

    /// <summary>
    /// The reserve at the end of a day, (1 − s)·ₜV + s·ₜ₊₁V + π·(k/m − s) − (paid − s·all), with all that is due taken as paid; see <see cref="PolicyTime"/>.
    /// It is null before issue and from maturity on. Whole life never matures: past the limit of life it is held at its last cover.
    /// </summary>
    /// <exception cref="ActuarialException">An annuitant has outlived the mortality.</exception>
    public double? On(DateOnly issueDate, DateOnly date)
    {
        var plan = _values.Plan;
        if (date < issueDate)
            return null;

        var time = PolicyTime.On(issueDate, date, plan.PaymentsPerYear, plan.TermMonths);
        if (time.MonthsSinceIssue >= plan.Months)
            return null;
        if (plan.Benefit == Benefit.Annuity && !_values.Contract.HasFailed && _values.Basis.IsOutlived(_values.Contract, time.CompletedYears))
            throw new ActuarialException(nameof(date), $"by {date:O} an annuitant has outlived the last age of the mortality");
        return At(time);
    }

    internal double At(PolicyTime time)
    {
        var t = time.CompletedYears;
        if (t >= _values.Years)
            return Terminal[^1];

        var contract = _values.Contract;
        var spent = contract.HasFailed ? 0 : Gross?.FixedExpenses(_values.Basis.Expenses.InYear(t)) ?? 0;
        var beforePayments = time.Reserve(Terminal[t] - spent, Terminal[t + 1], _values.PaysContinuously ? 0 : NetPremiums[t]);
        return beforePayments - (UnitsOfPayments * time.PaidAhead(contract.PaymentsAt(time)));
    }
}
