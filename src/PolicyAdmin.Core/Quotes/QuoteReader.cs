using System.Text.Json;
using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Assumptions;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Core.Policies;

namespace PolicyAdmin.Core.Quotes;

/// <summary>Reads one quote. Each reader gives null where it has recorded a fault.</summary>
internal static class QuoteReader
{
    private const int MostMethods = 32;

    public static Quote? Read(JsonFields fields, TableFileReader? files)
    {
        var planFields = fields.Required("plan").Object();
        var plan = planFields is null ? null : Plan(planFields);
        var kind = planFields?["status"].Choice<StatusKind>();
        planFields?.RefuseUnknown();

        var sumAssured = Amount(fields.Required("sumAssured"));
        var lives = fields.Required("lives").Items(1, Status.MostLives)?.Select(Life).ToList();
        if (lives is { Count: > 1 } && planFields is not null && !planFields["status"].IsPresent)
            planFields.Refuse("status", $"is required with {lives.Count} lives; expected joint or lastSurvivor");
        var status = lives is null || lives.Contains(null) || (kind is null && lives.Count > 1)
            ? null
            : fields.Checked(() => Status.Of(kind ?? StatusKind.Single, [.. lives.OfType<Life>()]));

        var basisFields = fields.Required("basis").Object();
        var basis = basisFields is null ? null : BasisReader.Read(basisFields, files);
        basisFields?.RefuseUnknown();

        var chargedField = fields["chargedAnnualPremium"];
        var charged = chargedField.IsPresent ? Amount(chargedField, mayBeZero: true) : null;
        var methods = fields["reserveMethods"].Items(0, MostMethods)?.Select(item => item.Choice<ReserveMethod>()).OfType<ReserveMethod>().Distinct().ToList();
        fields.RefuseUnknown();
        if (plan is null || status is null || lives is null || basis is null || sumAssured is null)
            return null;

        var ofLives = lives.OfType<Life>().SelectMany((life, index) => WarningsOf(life, basis).Select(warning => $"lives[{index}]: {warning}"));
        return new Quote(plan.On(status), basis, sumAssured.Value, charged, methods ?? [ReserveMethod.Prospective])
        {
            Warnings = [.. DottedAmount.Warnings(fields["sumAssured"], chargedField), .. ofLives, .. basis.Warnings],
        };
    }

    /// <summary>Records the library's objection to a quote on the field that it is about.</summary>
    public static void Refuse(JsonFields fields, ActuarialException fault)
    {
        var owner = fault switch
        {
            { LifeIndex: { } index } => fields["lives"].Items()?[index].Object(),
            { Parameter: "termYears" or "premiumYears" } => fields["plan"].Object(),
            { Parameter: "zillmerRate" } => fields["basis"].Object(),
            _ => null,
        };
        (owner ?? fields).Refuse(fault.Parameter, fault.Message);
    }

    private static IEnumerable<string> WarningsOf(Life life, BasisDefinition basis)
    {
        var classes = life.RiskClass is null ? [] : RiskClasses.NamedBy(JsonElement.Parse(basis.Json));
        return UnusualLives.Of(life.Age, life.MortalityPercent, life.RiskClass, classes);
    }

    private static Plan? Plan(JsonFields fields)
    {
        var benefit = fields.Required("benefit").Choice<Benefit>();
        var (term, premiumYears, payments) = (fields["termYears"].Integer(least: 1), fields["premiumYears"].Integer(least: 1), fields["paymentsPerYear"].Integer());
        var (claims, premiums) = (fields["claimTiming"].Choice<ClaimTiming>(), fields["premiumTiming"].Choice<PremiumTiming>());
        return benefit is null || fields["termYears"].Spoils(term)
            ? null
            : fields.Checked(() => new Plan(benefit.Value, term, premiumYears, payments ?? 1, claims ?? ClaimTiming.EndOfYear, premiums ?? PremiumTiming.Advance));
    }

    private static Life? Life(JsonField field)
    {
        if (field.Object() is not { } fields)
            return null;

        var (age, sex, riskClass, percent) = (fields.Required("age").Integer(), fields["sex"].Choice<Sex>(), fields["riskClass"].Text(), fields["mortalityPercent"].Number());
        fields.RefuseUnknown();
        return age is null ? null : fields.Checked(() => new Life(age.Value, sex, riskClass, percent ?? 100));
    }

    private static decimal? Amount(JsonField field, bool mayBeZero = false)
    {
        if (field.Money() is not { } amount)
            return null;
        if (Money.Misfit(amount, Quote.Decimals) is { } misfit)
            field.Refuse(misfit);
        else if (amount == 0 && !mayBeZero)
            field.Expected("more than 0");
        else
            return Money.FromMinorUnits(Money.ToMinorUnits(amount, Quote.Decimals), Quote.Decimals);
        return null;
    }
}
