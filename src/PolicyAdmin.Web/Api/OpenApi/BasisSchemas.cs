using System.Text.Json.Nodes;
using Microsoft.OpenApi;
using static PolicyAdmin.Web.Api.OpenApi.Schema;

namespace PolicyAdmin.Web.Api.OpenApi;

/// <summary>The schemas of a basis, in a quote or a catalog.</summary>
internal static class BasisSchemas
{
    public static readonly Field[] Basis =
    [
        Required(
            "mortality",
            OneOf(Named("Mortality"), ListOf(Named("Mortality"), 1, 64)),
            "One rule, or a list in which the first that fits a life applies."),
        Required("interest", Named("Interest")),
        Optional("expenses", Fields(Optional("initial", Named("YearlyExpenses")), Optional("renewal", Named("YearlyExpenses")))),
        Optional("zillmerRate", Share()),
        Optional("projection", Named("Projection"), "What bestEstimate and prudentEstimate assume besides. No other method uses it."),
    ];

    /// <summary>With <c>like</c>, any field may be left out.</summary>
    public static readonly Field[] BasisOrChanges =
    [
        .. Basis.Select(field => field with { IsRequired = false }),
        Optional("like", Text(64), "The basis to take every other top-level field from. Without it, mortality and interest are required."),
    ];

    public static void AddTo(OpenApiDocument document)
    {
        document.AddComponent("Mortality", Mortality());
        document.AddComponent("Improvement", Improvement());
        document.AddComponent("Interest", Interest());
        document.AddComponent("Projection", Fields(
            Optional("lapses", ListOf(Number(0, 1), 0, 200), "Yearly rates by policy year, and the last goes on; 20% is 0.2."),
            Optional("expenseInflation", Number(), "The yearly growth of the expenses per policy; 3% is 0.03."),
            Optional("claimsAt", Choice<Actuarial.ClaimsAt>(byDefault: Actuarial.ClaimsAt.MidMonth)),
            Optional("margins", Named("Shocks"), "Those of prudentEstimate.")));
        document.AddComponent("Shocks", Fields(
            Optional("mortality", Number(least: -1), "Multiplies each yearly rate by 1 + this; 15% more is 0.15."),
            Optional("lapses", Number(least: -1), "Multiplies each yearly rate by 1 + this."),
            Optional("expenses", Number(least: -1), "Multiplies the fixed expenses by 1 + this."),
            Optional("interest", Number(-0.2, 0.2), "Is added to each yearly spot rate; one point is 0.01.")));
        document.AddComponent("YearlyExpenses", Fields(
            Optional("perPolicy", Named("Amount")),
            Optional("ofPremium", Number(0, 3), "5% is 0.05. Only the initial expenses may have 1 or more."),
            Optional("ofSumAssured", Share())));
    }

    private static OpenApiSchema Mortality()
    {
        var percent = Number(5, 10000);
        percent.Default = 100;
        Field[] ofEveryRule =
        [
            Optional("sex", Named("Sex")),
            Optional("riskClass", Text()),
            Optional("ultimate", Flag(), "Leave out the select period."),
            Optional("percent", percent, "A percentage of these rates."),
            Optional("improvement", Named("Improvement")),
        ];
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
            Required("q", ListOf(Number(0, 1), 1, 200)),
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

    private static OpenApiSchema Improvement()
    {
        var rate = Number(-0.2, 0.2);
        var schema = Fields(
            Required("baseYear", Whole(1900, 2200), "The last year with no improvement."),
            Required("firstAge", Whole(0, 199)),
            Optional("firstYear", Whole(1900, 2200), "Required where each age has a list of rates by year."),
            Required("rates", OneOf(ListOf(rate, 1), ListOf(ListOf(rate, 1), 1)), "For each age, a yearly rate or a list by year; 1% is 0.01."),
            Optional("negativeMeans", Choice(["improvement", "worsening"]), "What a negative rate means in this scale."));
        schema.Description = "`policyadmin table show FILE --improvement --json` prints one. Only the command line takes a `file`.";
        return schema;
    }

    private static IEnumerable<Field> Numbers(params string[] names) => names.Select(name => Required(name, Number()));
}
