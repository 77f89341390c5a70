namespace PolicyAdmin.Actuarial;

/// <summary>What a policy pays and how it is paid for, per unit of sum assured.</summary>
public sealed record Plan
{
    /// <summary>A plan of any benefit. Whole life takes no term, and the others need one.</summary>
    public Plan(
        Benefit benefit,
        int? termYears = null,
        int? premiumYears = null,
        int paymentsPerYear = 1,
        ClaimTiming claimTiming = ClaimTiming.EndOfYear,
        PremiumTiming premiumTiming = PremiumTiming.Advance)
    {
        var isForLife = Require.Defined(benefit, nameof(benefit)) switch
        {
            Benefit.WholeLife => true,
            Benefit.Term or Benefit.Endowment or Benefit.PureEndowment => false,
        };
        if (isForLife)
            Require.That(termYears is null, nameof(termYears), termYears, "none for whole life; premiumYears limits the payments");
        else if (termYears is null)
            throw new ActuarialException(nameof(termYears), "termYears is required, except for whole life");

        Require.That(termYears is null or >= 1, nameof(termYears), termYears, "at least 1");
        Require.That(premiumYears is null or >= 1, nameof(premiumYears), premiumYears, "at least 1");
        if (premiumYears > termYears)
            throw Require.Unmet(nameof(premiumYears), premiumYears, $"no more than the term of {Plural.Of(termYears.GetValueOrDefault(), "year")}");

        (Benefit, TermYears, PremiumYears, PaymentsPerYear) = (benefit, termYears, premiumYears ?? termYears, Require.PaymentsPerYear(paymentsPerYear));
        (ClaimTiming, PremiumTiming) = (Require.Defined(claimTiming, nameof(claimTiming)), Require.Defined(premiumTiming, nameof(premiumTiming)));
    }

    /// <summary>When the sum assured is due.</summary>
    public Benefit Benefit { get; }

    /// <summary>n: the years of cover; null for whole life.</summary>
    public int? TermYears { get; }

    /// <summary>h: the years of premiums; null where they are paid for life. With h = 1 and m = 1 there is a single premium, paid at issue.</summary>
    public int? PremiumYears { get; }

    /// <summary>m: the instalments in a year; 1, 2, 3, 4, 6 or 12.</summary>
    public int PaymentsPerYear { get; }

    /// <summary>When a death is paid.</summary>
    public ClaimTiming ClaimTiming { get; }

    /// <summary>When premiums are paid.</summary>
    public PremiumTiming PremiumTiming { get; }

    internal bool PaysOnDeath => Benefit switch
    {
        Benefit.WholeLife or Benefit.Term or Benefit.Endowment => true,
        Benefit.PureEndowment => false,
    };

    /// <summary>What is due at the end of the term. Whole life is valued as an endowment at the limit of life.</summary>
    internal double MaturityValue => Benefit switch
    {
        Benefit.Term => 0,
        Benefit.WholeLife or Benefit.Endowment or Benefit.PureEndowment => 1,
    };

    /// <summary>Aₓ: fully discrete whole life, with yearly premiums for life or for <paramref name="premiumYears"/>.</summary>
    public static Plan WholeLife(int? premiumYears = null) => new(Benefit.WholeLife, null, premiumYears);

    /// <summary>A¹ₓ:ₙ: fully discrete term cover, with yearly premiums.</summary>
    public static Plan Term(int years, int? premiumYears = null) => new(Benefit.Term, years, premiumYears);

    /// <summary>Aₓ:ₙ: a fully discrete endowment, with yearly premiums.</summary>
    public static Plan Endowment(int years, int? premiumYears = null) => new(Benefit.Endowment, years, premiumYears);

    /// <summary>ₙEₓ: a pure endowment, with yearly premiums.</summary>
    public static Plan PureEndowment(int years, int? premiumYears = null) => new(Benefit.PureEndowment, years, premiumYears);

    /// <summary>This plan on the lives of a status.</summary>
    public Contract On(Status status) => new(this, status ?? throw new ArgumentNullException(nameof(status)));

    /// <summary>This plan on one life.</summary>
    public Contract On(Life life) => On(Status.Single(life));
}
