using System.Text.Json;
using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Assumptions;
using PolicyAdmin.Core.Catalog;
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
        var ofPlan = new List<string>();
        var plan = planFields is null ? null : Plan(planFields, files, ofPlan);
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
        foreach (var estimate in methods?.Where(method => method.IsEstimate()) ?? [])
            fields.Refuse("reserveMethods", $"{estimate.JsonName()} is for a valuation date, and has no schedule by policy year; use it in a valuation entry's methods");
        var issueYear = fields["issueYear"].Integer();
        fields.RefuseUnknown();
        var contract = plan is null || status is null ? null : Contract(fields, plan, status, issueYear);
        if (contract is null || lives is null || basis is null || sumAssured is null)
            return null;

        var ofLives = lives.OfType<Life>().SelectMany((life, index) => WarningsOf(life, basis).Select(warning => $"lives[{index}]: {warning}"));
        return new Quote(contract, basis, sumAssured.Value, charged, methods ?? [ReserveMethod.Prospective])
        {
            Warnings = [.. DottedAmount.Warnings(fields["sumAssured"], chargedField), .. ofPlan, .. ofLives, .. basis.Warnings],
        };
    }

    /// <summary>Records the library's objection to a quote on the field that it is about.</summary>
    public static void Refuse(JsonFields fields, ActuarialException fault)
    {
        var owner = fault switch
        {
            { LifeIndex: { } index } => fields["lives"].Items()?[index].Object(),
            { Parameter: "zillmerRate" } => fields["basis"].Object(),
            { Parameter: "basis" or "lives" or "issueYear" or "reserveMethods" or "sumAssured" } => null,
            _ => fields["plan"].Object(),
        };
        (owner ?? fields).Refuse(fault.Parameter, fault.Message);
    }

    private static IEnumerable<string> WarningsOf(Life life, BasisDefinition basis)
    {
        var classes = life.RiskClass is null ? [] : RiskClasses.NamedBy(JsonElement.Parse(basis.Json));
        return UnusualLives.Of(life.Age, life.MortalityPercent, life.RiskClass, classes);
    }

    private static Contract? Contract(JsonFields fields, Plan plan, Status status, int? issueYear)
    {
        try
        {
            var contract = plan.On(status);
            return issueYear is { } year ? contract.IssuedIn(year) : contract;
        }
        catch (ActuarialException fault)
        {
            Refuse(fields, fault);
            return null;
        }
    }

    private static Plan? Plan(JsonFields fields, TableFileReader? files, List<string> warnings)
    {
        var benefit = fields.Required("benefit").Choice<Benefit>();
        var years = fields["termYears"].Integer(least: 1);
        var months = fields["termMonths"].Integer(1, 12 * EventReader.MostYears);
        var premiumYears = fields["premiumYears"].Integer(least: 1) ?? (months is null ? null : 1);
        var payments = fields["paymentsPerYear"].Integer() ?? 1;
        var claims = fields["claimTiming"].Choice<ClaimTiming>() ?? ClaimTiming.EndOfYear;
        var premiums = fields["premiumTiming"].Choice<PremiumTiming>() ?? PremiumTiming.Advance;
        var features = PlanFeatureReader.Read(new PlanFeatures(), fields, benefit, files, warnings);
        if (years is not null && months is not null)
            fields.Refuse("termMonths", "termMonths cannot go with termYears; expected one of them");
        if (benefit is not { } kind || features is null || fields["termYears"].Spoils(years) || fields["termMonths"].Spoils(months))
            return null;

        return fields.Checked(() => features.AddTo(
            new Plan(kind, PlanFeatures.YearsOf(kind, years, months), premiumYears, payments, claims, premiums), new CellParts { TermMonths = months }));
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
