namespace PolicyAdmin.Actuarial;

/// <summary>The assumptions that contracts are valued on. Immutable and thread-safe.</summary>
public sealed class Basis
{
    private static readonly Expenses NoExpenses = new();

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

    /// <summary>Whether its mortality improves with the calendar year, so that a contract needs <see cref="Contract.IssuedIn"/>.</summary>
    public bool NeedsIssueYear { get; }

    /// <summary>The present values, premiums and reserves of a contract.</summary>
    /// <exception cref="ActuarialException">A life has no mortality, or the contract runs past it.</exception>
    public ContractValues Value(Contract contract)
    {
        ArgumentNullException.ThrowIfNull(contract);
        if (contract.HasFailed)
            return new ContractValues(this, contract, LongestLife.PathFrom(0));

        Survivorship survivorship = contract.Status.Kind switch
        {
            StatusKind.Single => SurvivorshipOf(contract, 0),
            StatusKind.Joint => new JointLives(LivesOf(contract)),
            StatusKind.LastSurvivor => new LastSurvivorLives(LivesOf(contract)),
        };
        return new ContractValues(this, contract, survivorship);
    }

    /// <summary>Whether a life that is not known to be dead has reached its own limit, so many years after issue. An annuity then has no value.</summary>
    public bool IsOutlived(Contract contract, int completedYears)
    {
        ArgumentNullException.ThrowIfNull(contract);
        return LivesOf(contract).Where((_, index) => !contract.DeadLives.Contains(index)).Any(life => life.IsPastLimit(completedYears));
    }

    internal Basis WithInterest(Interest interest) => new(_rules, interest) { Expenses = Expenses, ZillmerRate = ZillmerRate };

    internal Survivorship[] LivesOf(Contract contract) =>
        [.. Enumerable.Range(0, contract.Status.Lives.Count).Select(index => SurvivorshipOf(contract, index))];

    private Survivorship SurvivorshipOf(Contract contract, int index)
    {
        if (NeedsIssueYear && contract.IssueYear is null)
            throw new ActuarialException("issueYear", "issueYear is required, since the mortality has an improvement");

        try
        {
            var life = contract.Status.Lives[index];
            return RuleFor(life).SurvivorshipOf(life, contract.IssueYear);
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
