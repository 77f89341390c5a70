using System.Text.Json.Nodes;
using PolicyAdmin.Core;

namespace PolicyAdmin.Integration.Tests.Application.Valuation;

/// <summary>Turns reference quotes into a catalog with a product for each, and into issues of those products.</summary>
internal static class ReferenceBook
{
    private static readonly string[] OfPolicy = ["termYears", "termMonths", "premiumYears", "paymentsPerYear"];

    /// <summary>A product that has a cash value takes it as its floor. With a projection basis, each has the two estimates too.</summary>
    public static string CatalogOf(JsonArray cases, JsonObject? projectionBasis = null) => JsonOutput.Write(new
    {
        bases = cases.Select((one, index) => Joined(one!["quote"]!["basis"]!.AsObject(), new { code = $"B{index}" }))
            .Concat(projectionBasis is null ? [] : [Joined(projectionBasis, new { code = "TODAY" })]),
        products = cases.Select(one => one!["quote"]!).Select((quote, index) => Joined(
            quote["plan"]!.AsObject().ExceptBy(OfPolicy, field => field.Key),
            new
            {
                code = $"P{index}",
                currency = "IDR",
                pricing = new[] { new { from = "1990-01-01", basis = $"B{index}" } },
                valuation = new[]
                {
                    new
                    {
                        from = "1990-01-01",
                        basis = $"B{index}",
                        methods = projectionBasis is null ? quote["reserveMethods"] : WithEstimates(quote["reserveMethods"]),
                        projectionBasis = projectionBasis is null ? null : "TODAY",
                        floor = quote["plan"]!["cashValue"] is null ? null : "cashValue",
                    },
                },
            })),
    });

    /// <summary>A policy with the number of its case, unless it is given another.</summary>
    public static string IssueOf(JsonNode one, int index, string? number = null, string? issueDate = null)
    {
        var quote = one["quote"]!;
        return JsonOutput.Write(Joined(
            quote["plan"]!.AsObject().IntersectBy(OfPolicy, field => field.Key),
            new
            {
                type = "PolicyIssued",
                eventId = number ?? $"{index}",
                policyNumber = number ?? $"{index}",
                productCode = $"P{index}",
                issueDate = issueDate ?? (string?)one["issueDate"] ?? $"{(int?)quote["issueYear"] ?? 2020}-01-01",
                sumAssured = quote["sumAssured"],
                chargedAnnualPremium = quote["chargedAnnualPremium"],
                insureds = quote["lives"],
            }));
    }

    public static JsonObject Joined(IEnumerable<KeyValuePair<string, JsonNode?>> fields, object more) => new(
        fields.Concat(JsonNode.Parse(JsonOutput.Write(more))!.AsObject()).Select(field => KeyValuePair.Create(field.Key, field.Value?.DeepClone())));

    private static JsonArray WithEstimates(JsonNode? methods) =>
        [.. methods?.AsArray().Select(method => method?.DeepClone()) ?? [], (JsonNode)"bestEstimate", (JsonNode)"prudentEstimate"];
}
