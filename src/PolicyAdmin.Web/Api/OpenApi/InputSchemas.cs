using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;
using static PolicyAdmin.Web.Api.OpenApi.Schema;

namespace PolicyAdmin.Web.Api.OpenApi;

/// <summary>The schemas of input, which is read field by field, so that the generator has no types for it.</summary>
internal sealed class InputSchemas : IOpenApiDocumentTransformer
{
    private static readonly Field Sex = Optional("sex", Named("Sex"));
    private static readonly Field Remarks = Optional("remarks", Named("Remarks"));

    private static readonly Field MortalityPercent = Optional(
        "mortalityPercent",
        new OpenApiSchema { Type = JsonSchemaType.Number, Default = 100, ExclusiveMinimum = "0", Maximum = "10000" },
        "A percentage of the standard chance of death.");

    /// <summary>The fields that need more than their type, in whichever kind of event they are.</summary>
    private static readonly Dictionary<string, IOpenApiSchema> EventFields = new()
    {
        ["eventId"] = Named("EventId"),
        ["reverses"] = Named("EventId"),
        ["policyNumber"] = Named("PolicyNumber"),
        ["productCode"] = Text(64),
        ["insureds"] = ListOf(Named("Insured"), 1, 4),
        ["termYears"] = Whole(1, 200).Means("Required, except for whole life, a life annuity, or with termMonths."),
        ["termMonths"] = Whole(1, 2400).Means("In place of termYears, for term cover with a single premium."),
        ["loanRate"] = Share("The yearly rate of the loan, in place of the product's; 12% is 0.12."),
        ["deferredYears"] = Whole(0, 200).Means("For an annuity, in place of the product's."),
        ["guaranteedYears"] = Whole(0, 200).Means("For an annuity, in place of the product's."),
        ["group"] = Text(200).Means("The lender, master policy or portfolio. It changes no figure."),
        ["insured"] = Whole(1, 4).Means("The life's place among the policy's insureds."),
        ["premiumYears"] = Whole(1, 200).Means("By default the whole term, or an annuity's deferral."),
        ["paymentsPerYear"] = PlanSchemas.PaymentsPerYear("Instalments in a year.").Schema,
        ["currency"] = Text().Means("Where given, it must be the product's."),
        ["chargedAnnualPremium"] = Named("Amount").Means("What the policyholder pays in a year, where known."),
    };

    public async Task TransformAsync(OpenApiDocument document, OpenApiDocumentTransformerContext context, CancellationToken cancellationToken)
    {
        var contracts = typeof(Contracts.PolicyIssued).Assembly.GetExportedTypes().ToDictionary(type => type.Name);
        var kinds = Enum.GetNames<EventType>();
        foreach (var kind in kinds)
            document.AddComponent(kind, Event(kind, await context.GetOrCreateSchemaAsync(contracts[kind], null, cancellationToken)));
        document.AddComponent("PolicyEvent", OneOf([.. kinds.Select(Named)]));
        document.AddComponent("Quote", Quote());
        BasisSchemas.AddTo(document);
        PlanSchemas.AddTo(document);
        document.AddComponent("NamedBasis", Fields([
            Required("code", Text(64)),
            Optional("hash", Text(), "Given in answers. Where it is sent, it must fit the assumptions."),
            Remarks,
            .. BasisSchemas.BasisOrChanges]));
        document.AddComponent("CatalogInput", Catalog());
    }

    public static OpenApiSchema WhatIf()
    {
        var basis = Fields([Optional("code", Text(64)), Optional("hash", Text()), Remarks, .. BasisSchemas.BasisOrChanges]);
        return Fields(
            Required("runId", Whole(), "A completed run."),
            Optional("shocks", Named("Shocks"), "They apply together, and before the margins."),
            Optional("standard", Flag(), "In place of shocks: mortality, lapses and expenses ±10% and interest ±1 point, one at a time."),
            Optional(
                "basis",
                OneOf(basis, Fields(Required("bases", ListOf(basis, 1)), Remarks)),
                "Each replaces the run's basis that its code or like names. With no like, one with a new code replaces them all."));
    }

    /// <summary>The generator describes a contract as an answer. In input, money may be a number, and no field is null.</summary>
    private static OpenApiSchema Event(string kind, OpenApiSchema contract)
    {
        var fields = contract.Properties!.Select(field => new Field(
            field.Key, EventFields.GetValueOrDefault(field.Key) ?? AsInput((OpenApiSchema)field.Value), contract.Required!.Contains(field.Key)));
        var schema = Fields([Optional("type", Exactly(kind)), .. fields]);
        schema.AdditionalPropertiesAllowed = true;
        return schema;
    }

    private static IOpenApiSchema AsInput(OpenApiSchema field)
    {
        field.Type &= ~JsonSchemaType.Null;
        if (field.Format == "decimal")
            return Named("Amount");
        return field.Type == JsonSchemaType.Integer ? Whole() : field;
    }

    private static OpenApiSchema Quote()
    {
        var plan = Fields([
            Optional("termYears", Whole(least: 1)),
            Optional("termMonths", EventFields["termMonths"]),
            Optional("premiumYears", Whole(least: 1)),
            PlanSchemas.PaymentsPerYear("Instalments in a year."),
            Required("benefit", Named("Benefit")),
            .. PlanSchemas.Shared]);
        var life = Fields(Required("age", Whole(least: 0)), Sex, Optional("riskClass", Text()), MortalityPercent);
        return Fields(
            Required("plan", plan, "It needs a term, except for whole life or a life annuity, and a status with more than one life."),
            Required("sumAssured", Named("Amount")),
            Required("lives", ListOf(life, 1, 4)),
            Required("basis", Fields(BasisSchemas.Basis)),
            Optional("chargedAnnualPremium", Named("Amount")),
            Optional("issueYear", Whole(), "Required where the mortality has an improvement."),
            Optional("reserveMethods", ListOf(Named("ReserveMethod")), "By default, prospective. A quote has no bestEstimate or prudentEstimate."));
    }

    private static IOpenApiSchema Catalog()
    {
        var pricing = Fields(
            Required("from", Date(), "For policies issued from this day."),
            Required("basis", Text()),
            Remarks,
            Optional("limits", Limits(), "An issue or correction outside them is rejected."));
        var valuation = Fields(
            Required("from", Date(), "For valuations from this day."),
            Optional("issuedFrom", Date()),
            Required("basis", Text()),
            Remarks,
            Optional(
                "methods",
                ListOf(Named("ReserveMethod"), 1, Enum.GetValues<Actuarial.ReserveMethod>().Length),
                "The first is held. By default illinois and prospective, or prospective alone where the product cannot have illinois."),
            Optional("projectionBasis", Text(), "The basis of bestEstimate and prudentEstimate. By default, basis."),
            Optional("floor", Choice<ReserveFloor>(byDefault: ReserveFloor.Zero), "The least that the reserve of each policy can be."));
        var product = Fields([
            Required("code", Text(64)),
            Optional("name", Text(200)),
            Remarks,
            Optional("currency", Text(), "ISO 4217."),
            Optional("decimals", Whole(0, 4), "By default the currency's."),
            Optional("benefit", Named("Benefit")),
            .. PlanSchemas.Shared,
            Optional("ageBasis", Named("AgeBasis")),
            Optional("pricing", ListOf(pricing)),
            Optional("valuation", ListOf(valuation))]);
        product.Description = "A new product needs currency, benefit and pricing. To add entries to a stored one, its code is enough.";
        return Fields(Remarks, Optional("bases", ListOf(Named("NamedBasis"))), Optional("products", ListOf(product)))
            .Means("What is stored already changes nothing; what would change it is refused. Comments and trailing commas are allowed.");
    }

    private static OpenApiSchema Limits()
    {
        return Fields(
            Bounds("sumAssured", Named("Amount")),
            Bounds("age", Whole(0, 200)),
            Bounds("termYears", Whole(0, 200)),
            Bounds("termMonths", Whole(0, 2400)),
            Bounds("ageAtEnd", Whole(0, 400)));

        static Field Bounds(string name, IOpenApiSchema bound) => Optional(name, Fields(Optional("min", bound), Optional("max", bound)));
    }
}
