using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace PolicyAdmin.Actuarial;

/// <summary>The assumptions that contracts are valued on. Immutable and thread-safe.</summary>
public sealed class Basis
{
    private static readonly Expenses NoExpenses = new();
    private static readonly ProjectionAssumptions NoLapses = new();

    /// <summary>Gives the grid its years where only certain payments remain, so that no table can be too short for them. No value depends on it.</summary>
    private static readonly Mortality LongestLife = Mortality.DeMoivre(Mortality.OldestAge);

    private readonly MortalityRule[] _rules;

    /// <summary>A basis with one mortality for every life.</summary>
    public Basis(Mortality mortality, Interest interest)
        : this([new MortalityRule(mortality)], interest)
    {
    }

    /// <summary>A basis with mortality by sex or risk class. The first rule that fits a life applies to it.</summary>
    public Basis(IEnumerable<MortalityRule> mortality, Interest interest)
    {
        ArgumentNullException.ThrowIfNull(mortality);
        ArgumentNullException.ThrowIfNull(interest);
        (_rules, Interest) = ([.. mortality], interest);
        if (_rules.Length == 0)
            throw new ActuarialException(nameof(mortality), "mortality is an empty list; expected at least one law or table");
        NeedsIssueYear = Array.Exists(_rules, rule => rule.Improvement is not null);
    }

    /// <summary>How payments are discounted.</summary>
    public Interest Interest { get; }

    /// <summary>What the gross premium must cover; none by default.</summary>
    public Expenses Expenses { get; init => field = value ?? throw new ArgumentNullException(nameof(value)); } = NoExpenses;

    /// <summary>The initial expense per unit of sum assured that <see cref="ReserveMethod.Zillmer"/> allows for. That method needs it.</summary>
    public double? ZillmerRate { get; init => field = value is { } rate ? Require.Share(rate, "zillmerRate") : null; }

    /// <summary>The lapses, inflation and margins that <see cref="Project"/> uses; none by default.</summary>
    public ProjectionAssumptions Projection { get; init => field = value ?? throw new ArgumentNullException(nameof(value)); } = NoLapses;

    /// <summary>Whether its mortality improves with the calendar year, so that a contract needs <see cref="Contract.IssuedIn"/>.</summary>
    public bool NeedsIssueYear { get; }

    internal MonthlyFactors MonthlyFactors => field ??= new MonthlyFactors(this);

    /// <summary>What each shock multiplies mortality by, in order. Each is capped before the next applies.</summary>
    private double[] MortalityMultiples { get; init; } = [];

    /// <summary>All the contracts of a book must share a shocked basis and its factors. It is kept only as long as its shocks are.</summary>
    private ConditionalWeakTable<Shocks, Basis> ShockedBases => field ??= [];

    private Shocks MarginsForLongLife => field ??= new Shocks(
        -Projection.Margins.Mortality, Projection.Margins.Lapses, Projection.Margins.Expenses, Projection.Margins.Interest);

    /// <summary>The present values, premiums and reserves of a contract.</summary>
    /// <exception cref="ActuarialException">A life has no mortality, or the contract runs past it.</exception>
    public ContractValues Value(Contract contract) => new(this, contract, StatusOf(contract));

    /// <summary>A contract's flows by month from any valuation date, and its best and prudent estimates.</summary>
    /// <param name="contract">The contract, with the deaths that are known.</param>
    /// <param name="cashValues">Its <see cref="ContractValues.CashValues"/> on the basis that priced it. A plan with a cash value needs them.</param>
    /// <exception cref="ActuarialException">A life has no mortality, the contract runs past it, or the cash values are missing.</exception>
    public Projection Project(Contract contract, CashValues? cashValues = null)
    {
        var status = StatusOf(contract);
        if (contract.Plan.CashValue is not null && cashValues is null)
            throw new ActuarialException(nameof(cashValues), "the plan has a cashValue, so its cashValues on the basis that priced it are required");
        if (contract.Plan.CashValue is null && cashValues is not null)
            throw new ActuarialException(nameof(cashValues), "cashValues are given, but the plan has no cashValue");

        var term = new ContractTerm(contract, status);
        return new Projection(this, contract, new PlannedMonths(contract, term, cashValues), WarningsFor(contract, status, term.Years));
    }

    /// <summary>This basis with other mortality, lapses, fixed expenses and interest. Its margins stay, and apply after the shocks.</summary>
    /// <exception cref="ActuarialException">A shocked rate or expense is out of range.</exception>
    public Basis Shocked(Shocks shocks)
    {
        ArgumentNullException.ThrowIfNull(shocks);
        return ShockedBases.GetValue(shocks, NewShocked);
    }

    /// <summary>q in each policy year of a contract on one life, with its selection, rating, percentage and improvement.</summary>
    /// <exception cref="ActuarialException">The life has no mortality, or the contract has several.</exception>
    public IReadOnlyList<double> DeathRates(Contract contract)
    {
        ArgumentNullException.ThrowIfNull(contract);
        Require.That(contract.Status.Kind == StatusKind.Single, "lives", contract.Status.Lives.Count, "one life");
        return SurvivorshipOf(contract, 0).Q.AsReadOnly();
    }

    /// <summary>Whether a life that is not known to be dead has reached its own limit, so many years after issue. An annuity then has no value.</summary>
    public bool IsOutlived(Contract contract, int completedYears)
    {
        ArgumentNullException.ThrowIfNull(contract);
        return LivesOf(contract).Where((_, index) => !contract.DeadLives.Contains(index)).Any(life => life.IsPastLimit(completedYears));
    }

    internal Basis WithInterest(Interest interest) =>
        new(_rules, interest) { Expenses = Expenses, ZillmerRate = ZillmerRate, MortalityMultiples = MortalityMultiples };

    internal Shocks MarginsFor(Benefit benefit) => benefit switch
    {
        Benefit.WholeLife or Benefit.Term or Benefit.Endowment => Projection.Margins,
        Benefit.PureEndowment or Benefit.Annuity => MarginsForLongLife,
    };

    /// <summary>The warnings for a result that depends on the first so many years of a contract.</summary>
    internal string[] WarningsFor(Contract contract, Survivorship status, int years) =>
    [
        .. status.Warnings(years).Concat(Interest.Warnings).Concat(
            from life in contract.Status.Lives
            where life.MortalityPercent < 10
            select Invariant($"a mortalityPercent of {life.MortalityPercent} is less than a tenth of standard mortality, which is 100")).Distinct(),
    ];

    internal Survivorship[] LivesOf(Contract contract) =>
        [.. Enumerable.Range(0, contract.Status.Lives.Count).Select(index => SurvivorshipOf(contract, index))];

    private Basis NewShocked(Shocks shocks) => new(_rules, Interest.Shifted(shocks.Interest))
    {
        Expenses = Expenses.WithFixedTimes(1 + shocks.Expenses),
        ZillmerRate = ZillmerRate,
        Projection = Projection with { Lapses = [.. Projection.Lapses.Select(rate => Math.Min(1, rate * (1 + shocks.Lapses)))] },
        MortalityMultiples = shocks.Mortality == 0 ? MortalityMultiples : [.. MortalityMultiples, 1 + shocks.Mortality],
    };

    private Survivorship StatusOf(Contract contract)
    {
        ArgumentNullException.ThrowIfNull(contract);
        return contract.HasFailed ? LongestLife.PathFrom(0) : contract.Status.Kind switch
        {
            StatusKind.Single => SurvivorshipOf(contract, 0),
            StatusKind.Joint => new JointLives(LivesOf(contract)),
            StatusKind.LastSurvivor => new LastSurvivorLives(LivesOf(contract)),
        };
    }

    private Survivorship SurvivorshipOf(Contract contract, int index)
    {
        if (NeedsIssueYear && contract.IssueYear is null)
            throw new ActuarialException("issueYear", "issueYear is required, since the mortality has an improvement");

        try
        {
            var life = contract.Status.Lives[index];
            var survivorship = RuleFor(life).SurvivorshipOf(life, contract.IssueYear);
            foreach (var multiple in MortalityMultiples)
                survivorship = ShockedLife.Of(survivorship, multiple);
            return survivorship;
        }
        catch (ActuarialException fault)
        {
            throw new ActuarialException(fault.Parameter, fault.Message, index);
        }
    }

    private MortalityRule RuleFor(Life life)
    {
        foreach (var rule in _rules)
        {
            if (rule.Fits(life))
                return rule;
        }

        throw NoMortalityFor(life);
    }

    private ActuarialException NoMortalityFor(Life life)
    {
        var classes = _rules.Where(rule => rule.FitsSex(life)).Select(rule => rule.RiskClass).ToList();
        return classes.Count > 0
            ? Unmet("riskClass", life.RiskClass, classes)
            : Unmet("sex", Name(life.Sex), _rules.Select(rule => Name(rule.Sex)));

        static string? Name(Sex? sex) => sex?.ToString().ToLowerInvariant();

        static ActuarialException Unmet(string parameter, string? value, IEnumerable<string?> known) =>
            Require.Unmet(parameter, value ?? "not given", $"one that the basis has mortality for: {string.Join(", ", known.Distinct())}");
    }
}
