using System.Text.Json.Nodes;
using static PolicyAdmin.Integration.Tests.Application.TestBook;

namespace PolicyAdmin.Integration.Tests.Application;

/// <summary>
/// A policy of each kind, all issued on 2020-01-01. On the basis STILL nobody dies before 100 and money earns nothing,
/// so a reserve is the payments to come less the premiums to come.
/// </summary>
internal static class PlanBook
{
    public static readonly string Catalog = $$$$"""
        {"bases": [{"code": "STILL", "interest": {"kind": "fixed", "rate": 0},
                    "mortality": {"kind": "table", "firstAge": 0, "q": [{{{{string.Concat(Enumerable.Repeat("0, ", 99))}}}}1]}}],
         "products": [
          {"code": "K-LOAN", "currency": "EUR", "benefit": "term", "cover": {"kind": "loan"}, "cashValue": {"kind": "unexpiredPremium", "share": 0.5},
           "pricing": [{"from": "1900-01-01", "basis": "STILL", "limits": {"sumAssured": {"min": "1000"}, "termMonths": {"min": 6, "max": 240}}}],
           "valuation": [{"from": "1900-01-01", "basis": "STILL", "methods": ["prospective"], "floor": "cashValue"}]},
          {"code": "K-SAVE", "currency": "EUR", "benefit": "endowment", "cashValue": {"kind": "reserve", "shares": [0.8]}, {{{{Entries()}}}}},
          {"code": "K-SCHOOL", "currency": "EUR", "benefit": "endowment", "paidAfterDeath": true, "maturityShare": 0.5,
           "survivalBenefits": [{"yearsBeforeEnd": 3, "share": 0.25}], {{{{Entries()}}}}},
          {"code": "K-PENSION", "currency": "EUR", "benefit": "annuity", "annuity": {"paymentsPerYear": 12}, "returnOfPremium": {"onDeath": 1},
           {{{{Entries()}}}}},
          {"code": "K-TERM", "currency": "EUR", "benefit": "term", {{{{Entries("""["grossPremium"], "floor": "none" """)}}}}}]}
        """;

    public static readonly string[] Events =
    [
        Issue("LOAN", """{"sumAssured": 50000, "termMonths": 30, "loanRate": 0.125, "chargedAnnualPremium": 912, "group": "Bank A"}"""),
        Issue("SAVE", """{"sumAssured": 10000, "termYears": 10}"""),
        Issue("SCHOOL", """{"sumAssured": 8000, "termYears": 10}"""),
        Issue("PENSION", """{"sumAssured": 1200, "deferredYears": 1, "guaranteedYears": 5, "group": "Fund B"}"""),
        Issue("TERM", """{"sumAssured": 9000, "termYears": 10, "chargedAnnualPremium": 30}"""),
        Change("K/SAVE", "paidUp", "2021-06-01"),
        Change("K/TERM", "reduced", "2021-06-01", 6000),
        Death("K/SCHOOL", "2021-06-01"),
    ];

    private static string Issue(string kind, string terms)
    {
        var issue = JsonNode.Parse(TestBook.Issue($"K/{kind}", product: $"K-{kind}", term: null))!;
        foreach (var (name, value) in JsonNode.Parse(terms)!.AsObject())
            issue[name] = value!.DeepClone();
        return issue.ToJsonString();
    }

    private static string Entries(string methods = """["prospective"]""") => $$"""
        "pricing": [{"from": "1900-01-01", "basis": "STILL"}], "valuation": [{"from": "1900-01-01", "basis": "STILL", "methods": {{methods}}}]
        """;
}
