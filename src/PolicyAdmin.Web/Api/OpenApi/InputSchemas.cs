using System.Text.Json.Nodes;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;
using static PolicyAdmin.Web.Api.OpenApi.Schema;

namespace PolicyAdmin.Web.Api.OpenApi;

/// <summary>The schemas of input, which is read field by field, so that the generator has no types for it.</summary>
internal sealed class InputSchemas : IOpenApiDocumentTransformer
{
    private static readonly Field Sex = Optional("sex", Named("Sex"));
    private static readonly Field Remarks = Optional("remarks", Named("Remarks"));

    private static readonly Field PaymentsPerYear = Optional(
        "paymentsPerYear", new OpenApiSchema { Type = JsonSchemaType.Integer, Enum = [1, 2, 3, 4, 6, 12], Default = 1 }, "Instalments in a year.");

    private static readonly Field MortalityPercent = Optional(
        "mortalityPercent",
        new OpenApiSchema { Type = JsonSchemaType.Number, Default = 100, ExclusiveMinimum = "0", Maximum = "10000" },
        "A percentage of the standard chance of death.");

    private static readonly OpenApiSchema Share =
        new() { Type = JsonSchemaType.Number, Minimum = "0", ExclusiveMaximum = "1", Description = "5% is 0.05." };

    private static readonly Field[] PlanChoices =
    [
        Optional("status", Named("StatusKind")),
        Optional("claimTiming", Named("ClaimTiming")),
        Optional("premiumTiming", Named("PremiumTiming")),
    ];

    private static readonly Field[] Basis =
    [
        Required(
            "mortality",
            OneOf(Named("Mortality"), ListOf(Named("Mortality"), 1, 64)),
            "One rule, or a list in which the first that fits a life applies."),
        Required("interest", Named("Interest")),
        Optional("expenses", Fields(Optional("initial", Named("YearlyExpenses")), Optional("renewal", Named("YearlyExpenses")))),
        Optional("zillmerRate", Share),
    ];

    /// <summary>The fields that need more than their type, in whichever kind of event they are.</summary>
    private static readonly Dictionary<string, IOpenApiSchema> EventFields = new()
    {
        ["eventId"] = Named("EventId"),
        ["reverses"] = Named("EventId"),
        ["policyNumber"] = Named("PolicyNumber"),
        ["productCode"] = Text(64),
        ["insureds"] = ListOf(Named("Insured"), 1, 4),
        ["termYears"] = Whole(1, 200).Means("Required, except for whole life."),
        ["premiumYears"] = Whole(1, 200).Means("By default the whole term."),
        ["paymentsPerYear"] = PaymentsPerYear.Schema,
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
        document.AddComponent("Mortality", Mortality());
        document.AddComponent("Interest", Interest());
        document.AddComponent("YearlyExpenses", Fields(
            Optional("perPolicy", Named("Amount")), Optional("ofPremium", Share), Optional("ofSumAssured", Share)));
        document.AddComponent("NamedBasis", Fields([
            Required("code", Text(64)),
            Optional("hash", Text(), "Given in answers. Where it is sent, it must fit the assumptions."),
            Remarks,
            .. Basis]));
        document.AddComponent("CatalogInput", Catalog());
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
            Optional("premiumYears", Whole(least: 1)),
            PaymentsPerYear,
            Required("benefit", Named("Benefit")),
            .. PlanChoices]);
        var life = Fields(Required("age", Whole(least: 0)), Sex, Optional("riskClass", Text()), MortalityPercent);
        return Fields(
            Required("plan", plan, "termYears is required except for whole life, and status with more than one life."),
            Required("sumAssured", Named("Amount")),
            Required("lives", ListOf(life, 1, 4)),
            Required("basis", Fields(Basis)),
            Optional("chargedAnnualPremium", Named("Amount")),
            Optional("reserveMethods", ListOf(Named("ReserveMethod")), "By default, prospective."));
    }

    private static OpenApiSchema Mortality()
    {
        var ultimate = Optional("ultimate", new OpenApiSchema { Type = JsonSchemaType.Boolean }, "Leave out the select period.");
        Field[] ofEveryRule = [Sex, Optional("riskClass", Text()), ultimate];
        var omega = Optional("omega", Whole(), "The age that no one outlives.");
        var select = Optional("select", Fields(Required("years", Whole()), Required("factor", Number())));
        var firstAge = Required("firstAge", Whole(0, 199));

        // Written out, since the library would put "null" first in each list of types.
        var row = JsonNode.Parse("""{"type": ["array", "null"], "items": {"type": ["number", "null"]}}""")!;
        var items = new Dictionary<string, IOpenApiExtension> { ["items"] = new JsonNodeExtension(row) };
        var rows = new OpenApiSchema { Type = JsonSchemaType.Array, Extensions = items };
        Field[] table =
        [
            firstAge,
            Required("q", ListOf(new OpenApiSchema { Type = JsonSchemaType.Number, Minimum = "0", Maximum = "1" }, 1, 200)),
            Optional("select", Fields(firstAge, Required("q", rows)), "A row for each age at issue, with a rate for each policy year."),
            Optional("fractional", Choice(["uniform", "constantForce"])),
        ];
        return OneOf(
            Kind("Built-in table", "table", [Required("name", Choice(["SULT", "SSSM"])), .. ofEveryRule]),
            Kind("Inline table", "table", [.. table, .. ofEveryRule])
                .Means("`policyadmin table show FILE --json` prints one. The server reads no files."),
            Kind("De Moivre", "deMoivre", [omega with { IsRequired = true }, .. ofEveryRule]),
            Kind("Gompertz", "gompertz", [.. Numbers("b", "c"), omega, select, .. ofEveryRule]),
            Kind("Makeham", "makeham", [.. Numbers("a", "b", "c"), omega, select, .. ofEveryRule]),
            Kind("Weibull", "weibull", [.. Numbers("shape", "scale"), omega, .. ofEveryRule]));
    }

    private static OpenApiSchema Interest() => OneOf(
        Kind("Fixed rate", "fixed", [Required("rate", Number(), "5% is 0.05.")]),
        Kind("Spot curve", "curve", [Required("spotRates", ListOf(Number(), 1, 200), "Yearly rates for the terms 1, 2 and so on.")]),
        Kind("Cox-Ingersoll-Ross", "cir", [
            .. Numbers("r0", "kappa", "theta", "sigma"),
            Optional("discount", Choice(["bond", "expectedPath", "expectedSpot"], byDefault: "bond"))]));

    private static IOpenApiSchema Catalog()
    {
        var pricing = Fields(Required("from", Date(), "For policies issued from this day."), Required("basis", Text()), Remarks);
        var valuation = Fields(
            Required("from", Date(), "For valuations from this day."),
            Optional("issuedFrom", Date()),
            Required("basis", Text()),
            Remarks,
            Optional("methods", ListOf(Named("ReserveMethod"), 1, 8), "The first is held. By default illinois and prospective."));
        var product = Fields([
            Required("code", Text(64)),
            Optional("name", Text(200)),
            Remarks,
            Optional("currency", Text(), "ISO 4217."),
            Optional("decimals", Whole(0, 4), "By default the currency's."),
            Optional("benefit", Named("Benefit")),
            .. PlanChoices,
            Optional("ageBasis", Named("AgeBasis")),
            Optional("pricing", ListOf(pricing)),
            Optional("valuation", ListOf(valuation))]);
        product.Description = "A new product needs currency, benefit and pricing. To add entries to a stored one, its code is enough.";
        return Fields(Remarks, Optional("bases", ListOf(Named("NamedBasis"))), Optional("products", ListOf(product)))
            .Means("What is stored already changes nothing; what would change it is refused. Comments and trailing commas are allowed.");
    }

    private static OpenApiSchema Kind(string title, string kind, Field[] fields)
    {
        var schema = Fields([Required("kind", Exactly(kind)), .. fields]);
        schema.Title = title;
        return schema;
    }

    private static IEnumerable<Field> Numbers(params string[] names) => names.Select(name => Required(name, Number()));
}
