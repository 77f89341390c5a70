namespace PolicyAdmin.Actuarial;

/// <summary>The assumptions that contracts are valued on. Immutable and thread-safe.</summary>
public sealed class Basis
{
    private static readonly Expenses NoExpenses = new();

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
    }

    /// <summary>How payments are discounted.</summary>
    public Interest Interest { get; }

    /// <summary>What the gross premium must cover; none by default.</summary>
    public Expenses Expenses { get; init => field = value ?? throw new ArgumentNullException(nameof(value)); } = NoExpenses;

    /// <summary>The initial expense per unit of sum assured that <see cref="ReserveMethod.Zillmer"/> allows for. That method needs it.</summary>
    public double? ZillmerRate { get; init => field = value is { } rate ? Require.Share(rate, "zillmerRate") : null; }

    /// <summary>The present values, premiums and reserves of a contract.</summary>
    /// <exception cref="ActuarialException">A life has no mortality, or the contract runs past it.</exception>
    public ContractValues Value(Contract contract)
    {
        ArgumentNullException.ThrowIfNull(contract);
        var status = contract.Status;
        Survivorship survivorship = status.Kind switch
        {
            StatusKind.Single => SurvivorshipOf(status.Lives[0], 0),
            StatusKind.Joint => new JointLives([.. status.Lives.Select(SurvivorshipOf)]),
            _ => new LastSurvivorLives([.. status.Lives.Select(SurvivorshipOf)]),
        };
        return new ContractValues(this, contract, survivorship);
    }

    internal Survivorship SurvivorshipOf(Life life, int index)
    {
        try
        {
            return RatedLife.Of(MortalityOf(life).PathFrom(life.Age), life.MortalityPercent);
        }
        catch (ActuarialException fault)
        {
            throw new ActuarialException(fault.Parameter, fault.Message, index);
        }
    }

    private Mortality MortalityOf(Life life)
    {
        foreach (var rule in _rules)
        {
            if (rule.Fits(life))
                return rule.Mortality;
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
