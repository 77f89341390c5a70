using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Assumptions;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Core.Policies;
using static System.FormattableString;

namespace PolicyAdmin.Core.Catalog;

/// <summary>Reads the <see cref="PlanFeatures"/> of a product or of a quote's plan. Whether they can go together is for the library to say.</summary>
internal static class PlanFeatureReader
{
    // Each is several times what insurers use, and below a usual value with its decimal point out of place.
    private const double HighestUsualGrowth = 0.2;
    private const double HighestUsualPayment = 3;

    /// <summary>A copy of <paramref name="owner"/> with the features; null where one has a fault.</summary>
    public static T? Read<T>(T owner, JsonFields fields, Benefit? benefit, TableFileReader? files, List<string> warnings)
        where T : PlanFeatures
    {
        var faults = fields.FaultCount;
        var maturityShare = fields["maturityShare"].Figure();
        var isUsualMaturity = maturityShare == 1 && benefit is Benefit.Endowment or Benefit.PureEndowment;
        var read = owner with
        {
            Cover = fields["cover"].Object() is { } cover ? CoverDefinition.Read(cover, needsLoanRate: owner is not Product) : null,
            SurvivalBenefits = SurvivalBenefits(fields["survivalBenefits"]),
            MaturityShare = isUsualMaturity ? null : maturityShare,
            PaidAfterDeath = fields["paidAfterDeath"].Boolean() == true ? true : null,
            ReturnOfPremium = ReturnOfPremium(fields["returnOfPremium"]),
            Annuity = Annuity(fields["annuity"]) ?? (benefit == Benefit.Annuity ? new AnnuityTerms() : null),
            CashValue = fields["cashValue"].Object() is { } cashValue ? CashValueDefinition.Read(cashValue, files, warnings) : null,
        };
        warnings.AddRange(Doubts(read));
        return fields.FaultCount == faults ? read : null;
    }

    /// <summary>A number for each policy year. The library checks their range.</summary>
    public static double[]? YearlyFigures(this JsonField field) => field.Figures(EventReader.MostYears, _ => true, "a number");

    private static List<SurvivalBenefit>? SurvivalBenefits(JsonField field) =>
        field.Items(most: EventReader.MostYears)?.Select(SurvivalBenefit).OfType<SurvivalBenefit>().ToList() is [_, ..] benefits ? benefits : null;

    private static SurvivalBenefit? SurvivalBenefit(JsonField field)
    {
        if (field.Object() is not { } fields)
            return null;

        var faults = fields.FaultCount;
        var share = fields.Required("share").Figure() ?? 0;
        var year = fields["year"].Integer();
        var yearsBeforeEnd = fields["yearsBeforeEnd"].Integer();
        fields.RefuseUnknown();
        return fields.FaultCount > faults ? null : fields.Checked(() => new SurvivalBenefit(share, year, yearsBeforeEnd));
    }

    private static ReturnOfPremium? ReturnOfPremium(JsonField field)
    {
        if (field.Object() is not { } fields)
            return null;

        var faults = fields.FaultCount;
        var onDeath = fields["onDeath"].Figure() ?? 0;
        var atMaturity = fields["atMaturity"].Figure() ?? 0;
        fields.RefuseUnknown();
        return fields.FaultCount > faults ? null : fields.Checked(() => new ReturnOfPremium(onDeath, atMaturity));
    }

    private static AnnuityTerms? Annuity(JsonField field)
    {
        if (field.Object() is not { } fields)
            return null;

        var annuity = fields.Checked(() => new AnnuityTerms(
            fields["paymentsPerYear"].Integer() ?? 1,
            fields["timing"].Choice<AnnuityTiming>() ?? AnnuityTiming.Advance,
            fields["deferredYears"].Integer() ?? 0,
            fields["guaranteedYears"].Integer() ?? 0,
            fields["escalation"].Figure() ?? 0,
            fields["survivorShare"].Figure(),
            fields["reducesOn"].Choice<ReducesOn>()));
        fields.RefuseUnknown();
        return annuity;
    }

    private static IEnumerable<string> Doubts(PlanFeatures features)
    {
        (string Field, double? Value, double Highest)[] values =
        [
            ("cover.rate", features.Cover?.Rate, features.HasLoan ? PolicyTerms.HighestUsualLoanRate : HighestUsualGrowth),
            ("annuity.escalation", features.Annuity?.Escalation, HighestUsualGrowth),
            ("cashValue.rate", features.CashValue?.Rate, HighestUsualGrowth),
            ("maturityShare", features.MaturityShare, HighestUsualPayment),
            ("survivalBenefits.share", features.SurvivalBenefits?.Max(benefit => benefit.Share), HighestUsualPayment),
        ];
        return values.Where(one => one.Value > one.Highest).Select(one =>
            Invariant($"{one.Field} of {one.Value} means {one.Value * 100:0.##}%; {one.Value}% would be {one.Value / 100:0.########}"));
    }
}
