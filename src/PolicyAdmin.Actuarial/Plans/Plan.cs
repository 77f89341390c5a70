namespace PolicyAdmin.Actuarial;

/// <summary>
/// What a policy pays and how it is paid for, per unit of sum assured. <see cref="On(Status)"/> refuses members that cannot go together.
/// </summary>
public sealed record Plan
{
    /// <summary>A larger multiple of the sum assured is more likely a percentage.</summary>
    internal const int LargestPayment = 10;

    private static readonly AnnuityTerms PlainAnnuity = new();

    private readonly int? _premiumYears;

    /// <summary>A plan of any benefit. Whole life takes no term, an annuity without one is for life, and the others need one.</summary>
    public Plan(
        Benefit benefit,
        int? termYears = null,
        int? premiumYears = null,
        int paymentsPerYear = 1,
        ClaimTiming claimTiming = ClaimTiming.EndOfYear,
        PremiumTiming premiumTiming = PremiumTiming.Advance)
    {
        var needsTerm = Require.Defined(benefit, nameof(benefit)) switch
        {
            Benefit.WholeLife or Benefit.Annuity => false,
            Benefit.Term or Benefit.Endowment or Benefit.PureEndowment => true,
        };
        if (benefit == Benefit.WholeLife)
            Require.That(termYears is null, nameof(termYears), termYears, "none for whole life; premiumYears limits the payments");
        if (needsTerm && termYears is null)
            throw new ActuarialException(nameof(termYears), "termYears is required, except for whole life and an annuity for life");

        Require.That(termYears is null or >= 1, nameof(termYears), termYears, "at least 1");
        Require.That(premiumYears is null or >= 1, nameof(premiumYears), premiumYears, "at least 1");
        if (premiumYears > termYears)
            throw Require.Unmet(nameof(premiumYears), premiumYears, $"no more than the term of {Plural.Of(termYears.GetValueOrDefault(), "year")}");

        Benefit = benefit;
        TermYears = termYears;
        _premiumYears = benefit == Benefit.Annuity ? premiumYears : premiumYears ?? termYears;
        PaymentsPerYear = Require.PaymentsPerYear(paymentsPerYear);
        ClaimTiming = Require.Defined(claimTiming, nameof(claimTiming));
        PremiumTiming = Require.Defined(premiumTiming, nameof(premiumTiming));
        AnnuityTerms = benefit == Benefit.Annuity ? PlainAnnuity : null;
    }

    /// <summary>When the sum assured is due.</summary>
    public Benefit Benefit { get; }

    /// <summary>n: the years of cover, of which the last may be short; null for whole life and an annuity for life.</summary>
    public int? TermYears { get; }

    /// <summary>h: the years of premiums; null where they are paid for life. With h = 1 and m = 1 there is a single premium, paid at issue.</summary>
    public int? PremiumYears => _premiumYears ?? (Benefit == Benefit.Annuity ? Math.Max(1, DeferredYears) : null);

    /// <summary>m: the instalments in a year; 1, 2, 3, 4, 6 or 12.</summary>
    public int PaymentsPerYear { get; }

    /// <summary>When a death is paid.</summary>
    public ClaimTiming ClaimTiming { get; }

    /// <summary>When premiums are paid.</summary>
    public PremiumTiming PremiumTiming { get; }

    /// <summary>N, for a plan that was made by <see cref="TermInMonths"/>. The years of cover must then be N/12, rounded up.</summary>
    public int? TermMonths { get; init; }

    /// <summary>How the death benefit changes; null where it is level.</summary>
    public Cover? Cover { get; init; }

    /// <summary>What is paid to the living before the end of the term.</summary>
    public IReadOnlyList<SurvivalBenefit> SurvivalBenefits { get; init => field = [.. value]; } = [];

    /// <summary>The multiple of the sum assured that an endowment or pure endowment pays at its end; null means 1.</summary>
    public double? MaturityShare { get; init => field = value is { } share ? Require.Multiple(share, "maturityShare", LargestPayment) : null; }

    /// <summary>Whether an endowment or pure endowment pays its survival benefits and maturity value even after a death, which stops the premiums.</summary>
    public bool PaidAfterDeath { get; init; }

    /// <summary>The refunds of premiums, if any.</summary>
    public ReturnOfPremium? ReturnOfPremium { get; init; }

    /// <summary>How an annuity pays; null for any other benefit.</summary>
    public AnnuityTerms? AnnuityTerms { get; init; }

    /// <summary>The rule for what a surrender pays, if it pays anything.</summary>
    public CashValueRule? CashValue { get; init; }

    internal bool PaysOnDeath => Benefit switch
    {
        Benefit.WholeLife or Benefit.Term or Benefit.Endowment => true,
        Benefit.PureEndowment or Benefit.Annuity => false,
    };

    /// <summary>What a plan with level cover pays at its end, leaving out an annuity's payments. Whole life ends at the limit of life.</summary>
    internal double MaturityValue => Benefit switch
    {
        Benefit.Term or Benefit.Annuity => 0,
        Benefit.WholeLife => 1,
        Benefit.Endowment or Benefit.PureEndowment => MaturityShare ?? 1,
    };

    /// <summary>N; null where it comes from the limit of life.</summary>
    internal int? Months => TermMonths ?? (12 * TermYears);

    internal int DeferredYears => AnnuityTerms?.DeferredYears ?? 0;

    internal bool HasSinglePremium => PremiumYears == 1 && PaymentsPerYear == 1;

    /// <summary>The name of a member that makes it more than a level sum over whole years; null for such a plan, which needs no months.</summary>
    internal string? FirstVariation =>
        WithoutStatutoryMethods
        ?? (Cover is not null ? "cover" : null)
        ?? (TermMonths is not null ? "termMonths" : null)
        ?? (SurvivalBenefits.Count > 0 ? "survivalBenefits" : null)
        ?? (MaturityShare is not (null or 1) ? "maturityShare" : null);

    /// <summary>The name of a member for which no method that compares the plan with life cover is defined.</summary>
    private string? WithoutStatutoryMethods =>
        (Benefit == Benefit.Annuity ? "annuity" : null)
        ?? (PaidAfterDeath ? "paidAfterDeath" : null)
        ?? (ReturnOfPremium is not null ? "returnOfPremium" : null);

    /// <summary>Aₓ: fully discrete whole life, with yearly premiums for life or for <paramref name="premiumYears"/>.</summary>
    public static Plan WholeLife(int? premiumYears = null) => new(Benefit.WholeLife, null, premiumYears);

    /// <summary>A¹ₓ:ₙ: fully discrete term cover, with yearly premiums.</summary>
    public static Plan Term(int years, int? premiumYears = null) => new(Benefit.Term, years, premiumYears);

    /// <summary>Aₓ:ₙ: a fully discrete endowment, with yearly premiums.</summary>
    public static Plan Endowment(int years, int? premiumYears = null) => new(Benefit.Endowment, years, premiumYears);

    /// <summary>ₙEₓ: a pure endowment, with yearly premiums.</summary>
    public static Plan PureEndowment(int years, int? premiumYears = null) => new(Benefit.PureEndowment, years, premiumYears);

    /// <summary>Credit life: term cover for so many months, for a single premium.</summary>
    public static Plan TermInMonths(int months, ClaimTiming claimTiming = ClaimTiming.EndOfYear)
    {
        Require.That(months is >= 1 and <= 12 * Mortality.OldestAge, "termMonths", months, $"1 to {12 * Mortality.OldestAge}");
        return new Plan(Benefit.Term, (months + 11) / 12, premiumYears: 1, claimTiming: claimTiming) { TermMonths = months };
    }

    /// <summary>äₓ⁽ᵐ⁾ or aₓ⁽ᵐ⁾: an annuity of 1 a year, for life or until so many <paramref name="years"/> after issue.</summary>
    public static Plan Annuity(int paymentsPerYear = 1, AnnuityTiming timing = AnnuityTiming.Advance, int? years = null) =>
        new(Benefit.Annuity, years) { AnnuityTerms = new AnnuityTerms(paymentsPerYear, timing) };

    /// <summary>This plan with a death benefit that changes.</summary>
    public Plan Covering(Cover cover) => this with { Cover = cover };

    /// <summary>ᵤ|äₓ: this annuity, with its first period starting so many years after issue. By default premiums are paid until then.</summary>
    public Plan Deferred(int years) => this with { AnnuityTerms = (AnnuityTerms ?? PlainAnnuity) with { DeferredYears = years } };

    /// <summary>This annuity, with its first years of payment made whether or not the annuitant is alive.</summary>
    public Plan Guaranteed(int years) => this with { AnnuityTerms = (AnnuityTerms ?? PlainAnnuity) with { GuaranteedYears = years } };

    /// <summary>Why that method is not defined for this plan; null where it is.</summary>
    public string? WhyNot(ReserveMethod method) => method switch
    {
        ReserveMethod.Prospective or ReserveMethod.Zillmer or ReserveMethod.GrossPremium => null,
        ReserveMethod.BestEstimate or ReserveMethod.PrudentEstimate => null,
        ReserveMethod.FullPreliminaryTerm or ReserveMethod.Illinois or ReserveMethod.Commissioners
            or ReserveMethod.NewJersey or ReserveMethod.Canadian => WithoutStatutoryMethods is { } member
            ? $"the method {JsonNames.Of(method)} is not defined for a plan with {member}; expected prospective, zillmer or grossPremium"
            : null,
    };

    /// <summary>This plan on the lives of a status.</summary>
    /// <exception cref="ActuarialException">The plan has members that cannot go together, or that do not fit the status.</exception>
    public Contract On(Status status)
    {
        ArgumentNullException.ThrowIfNull(status);
        PlanChecks.Check(this, status);
        return new Contract(this, status);
    }

    /// <summary>This plan on one life.</summary>
    public Contract On(Life life) => On(Status.Single(life));
}
