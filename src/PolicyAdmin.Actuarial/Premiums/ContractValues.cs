using static System.FormattableString;

namespace PolicyAdmin.Actuarial;

/// <summary>A contract on a basis: its present values, premiums and reserves, per unit of sum assured. Premiums are yearly rates.</summary>
public sealed class ContractValues
{
    private readonly Survivorship _status;

    internal ContractValues(Basis basis, Contract contract, Survivorship status)
    {
        var plan = contract.Plan;
        (Basis, Contract, _status) = (basis, contract, status);
        Years = WithinLimit(plan.TermYears, "termYears");
        PremiumYears = WithinLimit(plan.PremiumYears, "premiumYears");
        PremiumTiming = PremiumYears == 1 && plan.PaymentsPerYear == 1 ? PremiumTiming.Advance : plan.PremiumTiming;
        Grid = GridOf(Years);
        BenefitValue = Grid.Benefits(0, plan.PaysOnDeath, plan.MaturityValue);
        AnnuityValue = Require.Finite(Grid.Annuity(0, PremiumYears));
        NetPremium = Require.Finite(BenefitValue / AnnuityValue);
    }

    /// <summary>n: the years of cover. For whole life they run to the limit, by which the status has surely failed.</summary>
    public int Years { get; }

    /// <summary>h: the years of premiums.</summary>
    public int PremiumYears { get; }

    /// <summary>A: the expected present value of the benefits, which is the net single premium.</summary>
    public double BenefitValue { get; }

    /// <summary>ä: the expected present value of premiums at a yearly rate of 1.</summary>
    public double AnnuityValue { get; }

    /// <summary>P = A/ä: the net level premium.</summary>
    public double NetPremium { get; }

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

    /// <summary>The whole life premiums that the statutory methods compare this contract with.</summary>
    internal WholeLifePremiums WholeLife => field ??= new WholeLifePremiums(_status.RequireLimit() == Years ? Grid : GridOf(_status.Years));

    /// <summary>G: the yearly amount that balances the benefits and expenses of a policy. With no expenses it is P times the sum assured.</summary>
    public double GrossPremium(double sumAssured)
    {
        Require.Amount(sumAssured, nameof(sumAssured));
        var (initial, renewal) = (Basis.Expenses.Initial, Basis.Expenses.Renewal);
        var laterYears = 0.0;
        for (var year = Years - 2; year >= 0; year--)
            laterYears = Grid[year].Carry * (1 + laterYears);

        var income = AnnuityValue - (initial.OfPremium * Grid[0].Annuity) - (renewal.OfPremium * Grid.RenewalAnnuity(PremiumYears));
        var perUnit = BenefitValue + initial.OfSumAssured + (renewal.OfSumAssured * laterYears);
        var perPolicy = initial.PerPolicy + (renewal.PerPolicy * laterYears);
        return Require.Finite((perUnit / income * sumAssured) + (perPolicy / income));
    }

    /// <summary>ₜV by one of the net premium methods. <see cref="GrossReserves"/> gives the gross premium reserve, which is not per unit.</summary>
    /// <exception cref="ActuarialException">The basis lacks something that the method needs.</exception>
    public ReserveSchedule Reserves(ReserveMethod method)
    {
        var modification = Modification.Of(method, this);
        var (premium, allowance, modifiedYears) = (NetPremium, modification.Allowance, modification.Years);
        var renewal = allowance == 0 ? premium : premium + (allowance * Grid[0].Annuity / Grid.Annuity(0, modifiedYears));

        var premiums = new double[Years];
        premiums.AsSpan(0, PremiumYears).Fill(premium);
        premiums.AsSpan(0, modifiedYears).Fill(renewal);
        premiums[0] = renewal - allowance;

        var terminal = Grid.Prospective(year => Cover(year) - (premiums[year] * Grid[year].Annuity), Plan.MaturityValue);

        // The premiums were chosen to make this zero; what is left is rounding.
        terminal[0] = 0;
        return new ReserveSchedule(this, modification, premiums, terminal);
    }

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

    /// <summary>The value at the start of a policy year of its death benefit.</summary>
    internal double Cover(int year) => Plan.PaysOnDeath ? Grid[year].Cover : 0;

    internal string[] WholeLifeWarnings() => WarningsFor(_status.Years);

    private string[] WarningsFor(int years) =>
    [
        .. _status.Warnings(years).Concat(Basis.Interest.Warnings).Concat(
            from life in Contract.Status.Lives
            where life.MortalityPercent < 10
            select Invariant($"a mortalityPercent of {life.MortalityPercent} is less than a tenth of standard mortality, which is 100")).Distinct(),
    ];

    private YearlyGrid GridOf(int years) => new(_status, Basis.Interest, years, Plan.PaymentsPerYear, Plan.ClaimTiming, PremiumTiming);

    private int WithinLimit(int? years, string parameter)
    {
        if (years <= _status.Years)
            return years.Value;
        var limit = _status.RequireLimit();
        return years is null ? limit : throw Require.Unmet(parameter, years, $"at most {limit}, as by then the mortality leaves no one insured alive");
    }
}
