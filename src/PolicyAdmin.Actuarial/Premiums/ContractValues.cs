using System.Numerics.Tensors;
using static System.FormattableString;

namespace PolicyAdmin.Actuarial;

/// <summary>A contract on a basis: its present values, premiums and reserves, per unit of sum assured. Premiums are yearly rates.</summary>
public sealed class ContractValues
{
    private readonly Survivorship _status;

    /// <summary>Null for a level plan, which the yearly grid values by itself.</summary>
    private readonly MonthlyValues? _monthly;

    private readonly double _benefitsWithoutRefunds;
    private double? _premiumPerUnit;

    internal ContractValues(Basis basis, Contract contract, Survivorship status)
    {
        var plan = contract.Plan;
        Basis = basis;
        Contract = contract;
        _status = status;
        var term = new ContractTerm(contract, status);
        Years = term.Years;
        PremiumYears = term.PremiumYears;
        PremiumTiming = term.PremiumTiming;
        Grid = GridOf(Years);
        if (plan.FirstVariation is not null || contract.HasFailed)
            _monthly = new MonthlyValues(contract, basis, status, Grid, PremiumYears);

        _benefitsWithoutRefunds = Require.Finite(_monthly?.Benefits[0] ?? Grid.Benefits(0, plan.PaysOnDeath, plan.MaturityValue));
        AnnuityValue = Require.Finite(Grid.Annuity(0, PremiumYears));
        Require.Finite(LevelPremiumFor(_benefitsWithoutRefunds));
    }

    /// <summary>n: the years of cover. For whole life and a life annuity they run to the limit or, after the last death, to the last certain payment.</summary>
    public int Years { get; }

    /// <summary>h: the years of premiums; 0 once the contract is paid up, or a death has stopped them.</summary>
    public int PremiumYears { get; }

    /// <summary>A: the expected present value of the benefits, which is the net single premium. It includes any refunds: see <see cref="For"/>.</summary>
    public double BenefitValue => HasRefunds ? _benefitsWithoutRefunds + (RefundValue * PremiumPerUnit) : _benefitsWithoutRefunds;

    /// <summary>ä: the expected present value of premiums at a yearly rate of 1.</summary>
    public double AnnuityValue { get; }

    /// <summary>P = A/ä: the net level premium; 0 where there are no premiums.</summary>
    public double NetPremium => LevelPremiumFor(BenefitValue);

    /// <summary>R: the expected present value of the refunds, for each unit of annual gross premium.</summary>
    public double RefundValue => Refunds?[0] ?? 0;

    /// <summary>Whether premiums are paid continuously, so that none is ever unearned. A single premium is not.</summary>
    public bool PaysContinuously => PremiumTiming == PremiumTiming.Continuous;

    /// <summary>What a reader of these values should know about the assumptions behind them.</summary>
    public IReadOnlyList<string> Warnings => field ??= WarningsFor(Years);

    internal Basis Basis { get; }

    internal Contract Contract { get; }

    internal Plan Plan => Contract.Plan;

    /// <summary>The plan's timing, except that a single premium is always paid at issue.</summary>
    internal PremiumTiming PremiumTiming { get; }

    internal YearlyGrid Grid { get; }

    /// <inheritdoc cref="MonthlyValues.Refunds"/>
    internal double[]? Refunds => _monthly?.Refunds;

    /// <summary>The value at issue of the benefits that a preliminary term must pay for.</summary>
    internal double FirstYearsBenefits => _monthly?.FirstYearsBenefits ?? LevelCover(0);

    /// <summary>The whole life premiums that the statutory methods compare this contract with.</summary>
    internal WholeLifePremiums WholeLife => field ??= new WholeLifePremiums(
        _status.RequireLimit() == Years ? Grid : GridOf(_status.Years), Plan.MeanCover(fromPolicyYear: 2, Years));

    private bool HasRefunds => Refunds is not null;

    /// <summary>The annual gross premium for each unit of sum assured, which the refunds go by.</summary>
    private double PremiumPerUnit => _premiumPerUnit ?? (Basis.Expenses.Initial.PerPolicy + Basis.Expenses.Renewal.PerPolicy == 0
        ? GrossPremium(1)
        : throw new ActuarialException("sumAssured", "with returnOfPremium and perPolicy expenses, the values depend on the sum assured: call For first"));

    /// <summary>
    /// These values for one policy, still per unit of sum assured. They differ only where premiums are returned.
    /// Without this call the refunds go by this basis's own gross premium, which is not known where there are expenses per policy.
    /// </summary>
    /// <param name="sumAssured">The policy's sum assured.</param>
    /// <param name="grossPremium">The annual premium that is charged; by default, <see cref="GrossPremium"/>. With 0, the refunds are left out.</param>
    public ContractValues For(double sumAssured, double? grossPremium = null)
    {
        Require.That(sumAssured is > 0 and <= 1e18, nameof(sumAssured), sumAssured, "an amount above 0, and at most 1e18");
        if (!HasRefunds)
            return this;

        var values = (ContractValues)MemberwiseClone();
        values._premiumPerUnit = Require.Amount(grossPremium ?? GrossPremium(sumAssured), nameof(grossPremium)) / sumAssured;
        return values;
    }

    /// <summary>G: the yearly amount that balances the benefits, refunds and expenses of a policy. With no expenses it is P times the sum assured.</summary>
    /// <exception cref="ActuarialException">The premiums leave nothing after the expenses and refunds that go by them.</exception>
    public double GrossPremium(double sumAssured)
    {
        Require.Amount(sumAssured, nameof(sumAssured));
        var (initial, renewal) = (Basis.Expenses.Initial, Basis.Expenses.Renewal);
        var laterYears = 0.0;
        for (var year = Years - 2; year >= 0; year--)
            laterYears = Grid[year].Carry * (1 + laterYears);

        var income = Income();
        var perUnit = _benefitsWithoutRefunds + initial.OfSumAssured + (renewal.OfSumAssured * laterYears);
        var perPolicy = initial.PerPolicy + (renewal.PerPolicy * laterYears);
        return Require.Finite((perUnit / income * sumAssured) + (perPolicy / income));
    }

    /// <summary>ₜV by one of the net premium methods. <see cref="GrossReserves"/> gives the gross premium reserve, which is not per unit.</summary>
    /// <exception cref="ActuarialException">The basis lacks something that the method needs, or the method is not defined for the plan.</exception>
    /// <exception cref="ArgumentException">It is not a net premium method.</exception>
    public ReserveSchedule Reserves(ReserveMethod method)
    {
        var modification = Modification.Of(method, this);
        var (premium, allowance, modifiedYears) = (NetPremium, modification.Allowance, modification.Years);
        var renewal = allowance == 0 ? premium : premium + (allowance * Grid[0].Annuity / Grid.Annuity(0, modifiedYears));

        var premiums = new double[Years];
        premiums.AsSpan(0, PremiumYears).Fill(premium);
        premiums.AsSpan(0, modifiedYears).Fill(renewal);
        premiums[0] = renewal - allowance;

        var terminal = _monthly is null ? Grid.LevelReserves(Plan.PaysOnDeath, Plan.MaturityValue, premiums) : BenefitsLess(premiums);
        if (Refunds is { } refunds)
            TensorPrimitives.MultiplyAdd(refunds, PremiumPerUnit, terminal, terminal);

        // The premiums were chosen to make this zero; what is left is rounding.
        if (PremiumYears > 0)
            terminal[0] = 0;
        return new ReserveSchedule(this, modification, premiums, terminal);
    }

    /// <summary>
    /// The part of a net premium reserve, and of its premiums, that is for the refunds: per unit of annual gross premium, and the same by every method.
    /// It is null where nothing is refunded. With the schedule of <c>For(1, 0)</c>, it values every policy on this contract.
    /// </summary>
    public ReserveSchedule? RefundReserves()
    {
        if (Refunds is not { } refunds)
            return null;

        var premiums = new double[Years];
        premiums.AsSpan(0, PremiumYears).Fill(LevelPremiumFor(RefundValue));
        var terminal = PremiumsAlone(premiums);
        TensorPrimitives.Add(refunds, terminal, terminal);
        terminal[0] = 0;
        return new ReserveSchedule(this, new Modification(Modification.Branch.Refunds, 0, 0), premiums, terminal) { UnitsOfPayments = 0 };
    }

    /// <summary>What a surrender pays, and the paid-up sum that it buys; null where the plan has no rule. This must be the basis that priced the policy.</summary>
    /// <exception cref="ActuarialException">The rule has no values for this contract.</exception>
    public CashValues? CashValues() => Plan.CashValue is { } rule ? new CashValues(rule, this) : null;

    /// <summary>The factors of the gross premium reserve: future benefits and expenses less future gross premiums.</summary>
    public GrossReserveFactors GrossReserves() => new(this);

    /// <summary>
    /// Estimates these values from random lifetimes, and from random paths of rates under <see cref="CirDiscount.Bond"/>.
    /// A seed gives the same result on any number of threads.
    /// </summary>
    /// <param name="paths">How many lifetimes of the status to draw. They come in antithetic pairs, so an odd number is rounded up.</param>
    /// <param name="seed">Picks the random numbers.</param>
    /// <param name="threads">The most threads to use; by default, one for each core.</param>
    public Simulation Simulate(int paths = Simulation.DefaultPaths, long seed = 1, int? threads = null) => new Simulator(this).Run(paths, seed, threads);

    /// <summary>The value at each duration of the benefits but the refunds, and of other amounts that fall at the start of each year.</summary>
    internal double[] BenefitsAnd(Func<int, double> whileAlive)
    {
        if (_monthly is null)
            return Grid.Prospective(year => LevelCover(year) + whileAlive(year), Plan.MaturityValue);

        var values = _monthly.WhileAlive(whileAlive);
        TensorPrimitives.Add(_monthly.Benefits, values, values);
        return values;
    }

    /// <summary>Minus the value at each duration of premiums at these yearly rates.</summary>
    internal double[] PremiumsAlone(IReadOnlyList<double> rates) => Grid.Prospective(year => -rates[year] * Grid[year].Annuity);

    /// <inheritdoc cref="MonthlyValues.WhileAlive"/>
    internal double[] WhileAlive(Func<int, double> amounts) => _monthly?.WhileAlive(amounts) ?? Grid.Prospective(amounts);

    internal string[] WholeLifeWarnings() => WarningsFor(_status.Years);

    private double[] BenefitsLess(double[] premiums) => BenefitsAnd(year => -premiums[year] * Grid[year].Annuity);

    private double LevelCover(int year) => Plan.PaysOnDeath ? Grid[year].Cover : 0;

    private double LevelPremiumFor(double value) => PremiumYears == 0 ? 0 : value / AnnuityValue;

    /// <summary>The value of premiums at a rate of 1, after the expenses and refunds that go by them.</summary>
    private double Income()
    {
        if (PremiumYears == 0)
            throw new ActuarialException("premiumYears", "a contract that is paid up, or whose premiums a death has stopped, has no premium");

        // A sum that should be 0 may come out a rounding error above it.
        var nothing = 1e-12 * AnnuityValue;
        var (initial, renewal) = (Basis.Expenses.Initial.OfPremium, Basis.Expenses.Renewal.OfPremium);
        var afterExpenses = AnnuityValue - (initial * Grid[0].Annuity) - (renewal * Grid.RenewalAnnuity(PremiumYears));
        if (afterExpenses <= nothing)
        {
            throw new ActuarialException(
                "premiumYears", Invariant($"with premiumYears of {PremiumYears}, the premiums leave nothing after an initial ofPremium of {initial}"));
        }

        return afterExpenses - RefundValue > nothing ? afterExpenses - RefundValue : throw new ActuarialException(
            "returnOfPremium", "returnOfPremium is worth as much as the premiums after their ofPremium expenses, so no premium can pay for it");
    }

    private string[] WarningsFor(int years) => Basis.WarningsFor(Contract, _status, years);

    private YearlyGrid GridOf(int years) => YearlyGrid.Of(Plan, _status, Basis.Interest, years, PremiumTiming);
}
