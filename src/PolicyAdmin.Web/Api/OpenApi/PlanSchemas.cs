using Microsoft.OpenApi;
using static PolicyAdmin.Web.Api.OpenApi.Schema;

namespace PolicyAdmin.Web.Api.OpenApi;

/// <summary>The schemas of what a product and a quote's plan both have. "Input" keeps their names apart from those of answers.</summary>
internal static class PlanSchemas
{
    private const int MostYears = 200;

    public static readonly Field[] Shared =
    [
        Optional("status", Named("StatusKind")),
        Optional("claimTiming", Named("ClaimTiming")),
        Optional("premiumTiming", Named("PremiumTiming")),
        Optional("cover", Named("CoverInput")),
        Optional("survivalBenefits", ListOf(Named("SurvivalBenefitInput"), most: MostYears)),
        Optional("maturityShare", Number(0, 10), "The share of the sum assured that an endowment pays at its end; by default 1."),
        Optional("paidAfterDeath", Flag(), "A death stops an endowment's premiums, and every payment is still made."),
        Optional("returnOfPremium", Named("ReturnOfPremiumInput")),
        Optional("annuity", Named("AnnuityInput")),
        Optional("cashValue", Named("CashValueInput")),
    ];

    public static Field PaymentsPerYear(string means) =>
        Optional("paymentsPerYear", new OpenApiSchema { Type = JsonSchemaType.Integer, Enum = [1, 2, 3, 4, 6, 12], Default = 1 }, means);

    public static void AddTo(OpenApiDocument document)
    {
        document.AddComponent("CoverInput", Cover().Means("A death benefit that changes, as a share of the sum assured."));
        document.AddComponent("SurvivalBenefitInput", SurvivalBenefit().Means("It needs either year or yearsBeforeEnd."));
        document.AddComponent("ReturnOfPremiumInput", Refunds().Means("Multiples of the gross premiums paid, without interest."));
        document.AddComponent("AnnuityInput", Annuity().Means("For the benefit annuity, whose sum assured is the first year's payments."));
        document.AddComponent("CashValueInput", CashValue().Means("The rule for what a surrender pays."));
    }

    private static OpenApiSchema ByYear() => ListOf(Number(least: 0), 1, MostYears);

    private static OpenApiSchema Cover() => OneOf(
        Kind("Cover by year", "byYear", [Required("shares", ByYear(), "For each policy year; the last goes on.")]),
        Kind("Growing cover", "growing", [Required("rate", Number(), "The compound growth in each year; 3% is 0.03.")]),
        Kind("Linear cover", "linear", [Required("step", Number(-1, 1000), "What each year adds; a fall of 10% is -0.1.")]),
        Kind("Loan", "loan", [Optional("rate", Share("For a year; 12% is 0.12. A quote needs it, and a product may leave it to each policy."))]));

    private static OpenApiSchema SurvivalBenefit() => Fields(
        Required("share", Number(0, 10), "Of the sum assured."),
        Optional("year", Whole(least: 0), "The policy year at whose end it is due."),
        Optional("yearsBeforeEnd", Whole(least: 1)));

    private static OpenApiSchema Refunds() => Fields(Optional("onDeath", Number(0, 10)), Optional("atMaturity", Number(0, 10)));

    private static OpenApiSchema Annuity() => Fields(
        PaymentsPerYear("The annuity's own payments in a year."),
        Optional("timing", Choice<AnnuityTiming>(byDefault: AnnuityTiming.Advance)),
        Optional("deferredYears", Whole(least: 0)),
        Optional("guaranteedYears", Whole(least: 0), "Counted from the end of the deferral."),
        Optional("escalation", Number(), "The yearly rise; 3% is 0.03."),
        Optional("survivorShare", Number(0, 1), "For two lives: the share that goes on after a death."),
        Optional("reducesOn", Choice<ReducesOn>(), "By default firstLifesDeath."));

    private static OpenApiSchema CashValue()
    {
        Field[] ofEveryKind =
        [
            Optional("fromYear", Whole(least: 0), "Nothing is paid before this anniversary."),
            Optional("rate", Number(), "In place of the interest of the pricing basis."),
        ];
        var row = Fields(
            Required("perThousand", ByYear(), "At the ends of years 1 to n."),
            Optional("age", Whole()),
            Optional("sex", Named("Sex")),
            Optional("termYears", Whole()),
            Optional("premiumYears", Whole()));
        return OneOf(
            Kind("Share of the reserve", "reserve", [
                Optional("method", Named("ReserveMethod")),
                Optional("shares", ByYear(), "Of the reserve, for each policy year; the last goes on. By default 1."),
                Optional("charges", ByYear(), "Shares of the sum assured that are taken off, in the same way. By default 0."),
                .. ofEveryKind]),
            Kind("Adjusted premium", "adjustedPremium", ofEveryKind),
            Kind("Cash value table", "table", [
                Required("rows", ListOf(row, 1, 20_000), "The first that fits a policy applies. Only the command line takes a `file`."),
                .. ofEveryKind]),
            Kind("Unexpired premium", "unexpiredPremium", [Required("share", Number(0, 1), "Of the single premium."), .. ofEveryKind]));
    }
}
