using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Policies;

namespace PolicyAdmin.Core.Catalog;

/// <summary>
/// What a product, or a quote's plan, adds to a level sum over whole years.
/// The journal stores a product's public properties as JSON, so each is null at its default, which leaves it out.
/// </summary>
public record PlanFeatures
{
    public CoverDefinition? Cover { get; init; }

    public IReadOnlyList<SurvivalBenefit>? SurvivalBenefits { get; init; }

    public double? MaturityShare { get; init; }

    public bool? PaidAfterDeath { get; init; }

    public ReturnOfPremium? ReturnOfPremium { get; init; }

    public AnnuityTerms? Annuity { get; init; }

    public CashValueDefinition? CashValue { get; init; }

    internal bool HasLoan => Cover?.Kind == CoverKind.Loan;

    internal bool PaysTheLiving => Annuity is not null || SurvivalBenefits is not null;

    /// <summary>Whether a death can leave a reserve, so that it need not end the policy.</summary>
    internal bool MayPayAfterDeath => Annuity is not null || PaidAfterDeath == true;

    internal bool HasNoFeatures =>
        !PaysTheLiving && Cover is null && MaturityShare is null && PaidAfterDeath is null && ReturnOfPremium is null && CashValue is null;

    /// <summary>A level plan with these features, and with what one policy sets for itself.</summary>
    /// <exception cref="ActuarialException">A value is out of range.</exception>
    public Plan AddTo(Plan plan, CellParts policy) => HasNoFeatures && policy.TermMonths is null ? plan : plan with
    {
        TermMonths = policy.TermMonths,
        Cover = Cover?.ToCover(policy.LoanRate),
        SurvivalBenefits = SurvivalBenefits ?? [],
        MaturityShare = MaturityShare,
        PaidAfterDeath = PaidAfterDeath == true,
        ReturnOfPremium = ReturnOfPremium,
        AnnuityTerms = Annuity is null ? null : Annuity with
        {
            DeferredYears = policy.DeferredYears ?? Annuity.DeferredYears,
            GuaranteedYears = policy.GuaranteedYears ?? Annuity.GuaranteedYears,
        },
        CashValue = CashValue?.ToRule(),
    };

    /// <summary>The n of a term in months. It is none for whole life, so that the library names the months as the fault.</summary>
    internal static int? YearsOf(Benefit benefit, int? termYears, int? termMonths) =>
        termMonths is null || benefit == Benefit.WholeLife ? termYears : (termMonths + 11) / 12;
}
