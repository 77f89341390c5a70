using System.Text;
using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Core.Quotes;

namespace PolicyAdmin.Core.Tests.Catalog;

/// <summary>Each combination that has no defined value is refused, with a message that names both fields.</summary>
public sealed class RefusedPlanTests
{
    private const string Basis = """ "mortality": {"kind": "table", "name": "SULT"}, "interest": {"kind": "fixed", "rate": 0.05}""";

    /// <summary>Whatever the term and the lives, so the catalog refuses them too. Quotes in the JSON are single here.</summary>
    public static TheoryData<string, string, string> OfAnyPolicy => new()
    {
        { "'benefit': 'annuity', 'cover': {'kind': 'growing', 'rate': 0.03}", "cover", "annuity" },
        { "'benefit': 'pureEndowment', 'cover': {'kind': 'byYear', 'shares': [1]}", "cover", "pureEndowment" },
        { "'benefit': 'endowment', 'cover': {'kind': 'loan', 'rate': 0.1}", "loan", "endowment" },
        { "'benefit': 'wholeLife', 'cover': {'kind': 'loan', 'rate': 0.1}", "loan", "wholeLife" },
        { "'benefit': 'endowment', 'survivalBenefits': [{'yearsBeforeEnd': 0, 'share': 0.1}]", "survivalBenefits", "yearsBeforeEnd" },
        { "'benefit': 'endowment', 'survivalBenefits': [{'year': 2, 'yearsBeforeEnd': 2, 'share': 0.1}]", "year ", "yearsBeforeEnd" },
        { "'benefit': 'wholeLife', 'survivalBenefits': [{'yearsBeforeEnd': 3, 'share': 0.1}]", "yearsBeforeEnd", "wholeLife" },
        { "'benefit': 'annuity', 'survivalBenefits': [{'year': 3, 'share': 0.1}]", "survivalBenefits", "annuity" },
        { "'benefit': 'term', 'maturityShare': 1", "maturityShare", "term" },
        { "'benefit': 'annuity', 'maturityShare': 0.5", "maturityShare", "annuity" },
        { "'benefit': 'wholeLife', 'paidAfterDeath': true", "paidAfterDeath", "wholeLife" },
        { "'benefit': 'endowment', 'paidAfterDeath': true, 'returnOfPremium': {'atMaturity': 1}", "atMaturity", "paidAfterDeath" },
        { "'benefit': 'wholeLife', 'returnOfPremium': {'atMaturity': 1}", "atMaturity", "wholeLife" },
        { "'benefit': 'annuity', 'returnOfPremium': {'atMaturity': 1}", "atMaturity", "annuity" },
        { "'benefit': 'term', 'premiumTiming': 'continuous', 'returnOfPremium': {'onDeath': 1}", "returnOfPremium", "premiumTiming" },
        { "'benefit': 'term', 'premiumTiming': 'apportionable', 'returnOfPremium': {'onDeath': 1}", "returnOfPremium", "premiumTiming" },
        { "'benefit': 'term', 'annuity': {}", "annuity", "term" },
        { "'benefit': 'annuity', 'cashValue': {'kind': 'adjustedPremium'}", "adjustedPremium", "annuity" },
        { "'benefit': 'annuity', 'status': 'joint', 'annuity': {'survivorShare': 0.5}", "joint", "annuity" },
        { "'benefit': 'annuity', 'status': 'lastSurvivor'", "survivorShare", "lastSurvivor" },
        { "'benefit': 'annuity', 'annuity': {'survivorShare': 0.5}", "survivorShare", "single" },
        { "'benefit': 'annuity', 'annuity': {'reducesOn': 'eitherDeath'}", "reducesOn", "survivorShare" },
        { "'benefit': 'annuity', 'status': 'lastSurvivor', 'annuity': {'survivorShare': 0.5, 'deferredYears': 2}", "deferredYears", "survivorShare" },
        { "'benefit': 'wholeLife', 'cashValue': {'kind': 'unexpiredPremium', 'share': 0.5}", "unexpiredPremium", "wholeLife" },
        { "'benefit': 'endowment', 'cashValue': {'kind': 'reserve', 'method': 'grossPremium'}", "cashValue", "grossPremium" },
        { "'benefit': 'endowment', 'paidAfterDeath': true, 'cashValue': {'kind': 'reserve', 'method': 'illinois'}", "illinois", "paidAfterDeath" },
        { "'benefit': 'endowment', 'cashValue': {'kind': 'reserve', 'method': 'zillmer'}", "zillmer", "zillmerRate" },
        { "'benefit': 'endowment', 'cashValue': {'kind': 'table'}", "rows", "file" },
        { "'benefit': 'endowment', 'cashValue': {'kind': 'table', 'file': 'values.csv'}", "file", "rows" },
        { "'benefit': 'endowment', 'cashValue': {'kind': 'adjustedPremium', 'shares': [1]}", "cashValue.shares", "not a known field" },
        { "'benefit': 'term', 'cover': {'kind': 'loan', 'rate': 12}", "cover.rate", "0.05" },
        { "'benefit': 'endowment', 'survivalBenefits': [{'year': 2, 'share': 20}]", "share", "20% is 0.2" },
    };

    public static TheoryData<string, string, string> OfOnePolicy => new()
    {
        { "'benefit': 'endowment', 'termYears': 10, 'survivalBenefits': [{'year': 10, 'share': 0.1}]", "survivalBenefits", "termYears" },
        { "'benefit': 'wholeLife', 'survivalBenefits': [{'year': 90, 'share': 0.1}]", "survivalBenefits", "mortality" },
        { "'benefit': 'endowment', 'termMonths': 30", "termMonths", "endowment" },
        { "'benefit': 'wholeLife', 'termMonths': 30", "termMonths", "wholeLife" },
        { "'benefit': 'annuity', 'termMonths': 30", "termMonths", "annuity" },
        { "'benefit': 'term', 'termMonths': 24, 'termYears': 2", "termMonths", "termYears" },
        { "'benefit': 'term', 'termMonths': 30, 'premiumYears': 2", "termMonths", "premiumYears" },
        { "'benefit': 'term', 'termMonths': 30, 'paymentsPerYear': 12", "termMonths", "paymentsPerYear" },
        { "'benefit': 'term', 'termMonths': 1081", "termMonths is 1081", "at most 1080" },
        { "'benefit': 'annuity', 'termYears': 10, 'annuity': {'deferredYears': 10}", "deferredYears", "termYears" },
        { "'benefit': 'annuity', 'annuity': {'deferredYears': 90}", "deferredYears", "mortality" },
        { "'benefit': 'annuity', 'termYears': 10, 'annuity': {'deferredYears': 6, 'guaranteedYears': 5}", "guaranteedYears", "termYears" },
        { "'benefit': 'annuity', 'premiumYears': 6, 'annuity': {'deferredYears': 5}", "premiumYears", "deferredYears" },
        { "'benefit': 'annuity', 'premiumYears': 2", "premiumYears", "deferredYears" },
        { "'benefit': 'annuity', 'paymentsPerYear': 12", "paymentsPerYear", "deferredYears" },
        { "'benefit': 'term', 'termYears': 5, 'cashValue': {'kind': 'unexpiredPremium', 'share': 0.5}", "unexpiredPremium", "premiumYears" },
        { "'benefit': 'term', 'termYears': 3, 'cashValue': {'kind': 'table', 'rows': [{'perThousand': [1, 2]}]}", "perThousand", "termYears" },
        { "'benefit': 'term', 'termYears': 1, 'cashValue': {'kind': 'table', 'rows': [{'age': 41, 'perThousand': [1]}]}", "cashValue", "no row for age 40" },
        { "'benefit': 'term', 'termYears': 1, 'status': 'joint', 'cashValue': {'kind': 'table', 'rows': [{'age': 40, 'perThousand': [1]}]}", "age", "2 lives" },
        { "'benefit': 'term', 'termYears': 5, 'returnOfPremium': {'atMaturity': 2}", "returnOfPremium", "ofPremium" },
    };

    [Theory]
    [MemberData(nameof(OfAnyPolicy))]
    public void The_catalog_refuses_it(string features, string one, string other) =>
        AssertNames(one, other, () => ReadProduct(features));

    [Theory]
    [MemberData(nameof(OfAnyPolicy))]
    [MemberData(nameof(OfOnePolicy))]
    public void A_quote_refuses_it(string plan, string one, string other)
    {
        var hasTerm = plan.Contains("'termYears'", StringComparison.Ordinal) || plan.Contains("'termMonths'", StringComparison.Ordinal);
        var isForLife = plan.StartsWith("'benefit': 'wholeLife'", StringComparison.Ordinal) || plan.StartsWith("'benefit': 'annuity'", StringComparison.Ordinal);
        var lives = plan.Contains("'status'", StringComparison.Ordinal) ? 2 : 1;

        AssertNames(one, other, () => Quoting.Answer(Quote(hasTerm || isForLife ? plan : $"{plan}, 'termYears': 10", lives), null, isFile: false));
    }

    [Theory]
    [InlineData("'benefit': 'annuity', 'termYears': 10", "annuity")]
    [InlineData("'benefit': 'endowment', 'termYears': 10, 'paidAfterDeath': true", "paidAfterDeath")]
    [InlineData("'benefit': 'term', 'termYears': 10, 'returnOfPremium': {'onDeath': 1}", "returnOfPremium")]
    public void Some_plans_take_three_methods_only_and_hold_prospective_by_default(string plan, string feature)
    {
        var features = plan.Replace(", 'termYears': 10", "", StringComparison.Ordinal);
        foreach (var method in new[] { "fullPreliminaryTerm", "illinois", "commissioners", "newJersey", "canadian" })
        {
            AssertNames(method, feature, () => Quoting.Answer(Quote(plan, more: $", 'reserveMethods': ['{method}']"), null, isFile: false));
            AssertNames(method, feature, () => ReadProduct(features, valuation: $", 'methods': ['{method}']"));
        }

        Assert.Equal("prospective", ReadProduct(features).Valuation[0].Methods.Text);
    }

    [Fact]
    public void So_are_three_annuitants_a_missing_year_of_issue_and_a_premium_that_expenses_use_up()
    {
        const string Annuity = "'benefit': 'annuity', 'status': 'lastSurvivor', 'annuity': {'survivorShare': 0.5}";
        var improving = Basis.Replace("\"SULT\"", "'SULT', 'improvement': {'baseYear': 2020, 'firstAge': 0, 'rates': [0.01]}", StringComparison.Ordinal);
        var costly = $"{Basis}, 'expenses': {{'initial': {{'ofPremium': 1.2}}}}";

        AssertNames("3 lives", "annuity", () => Quoting.Answer(Quote(Annuity, lives: 3), null, isFile: false));
        AssertNames("issueYear", "improvement", () => Quoting.Answer(Quote("'benefit': 'wholeLife'", basis: improving), null, isFile: false));
        AssertNames("premiumYears", "ofPremium", () => Quoting.Answer(Quote("'benefit': 'wholeLife', 'premiumYears': 1", basis: costly), null, isFile: false));
        Assert.IsType<QuoteAnswer>(Quoting.Answer(Quote("'benefit': 'wholeLife', 'premiumYears': 2", basis: costly), null, isFile: false));
    }

    [Fact]
    public void So_are_a_floor_and_limits_that_the_product_cannot_have()
    {
        AssertNames("floor", "cashValue", () => ReadProduct("'benefit': 'term'", valuation: ", 'floor': 'cashValue'"));
        AssertNames("ageAtEnd", "wholeLife", () => ReadProduct("'benefit': 'wholeLife'", pricing: ", 'limits': {'ageAtEnd': {'max': 70}}"));
        AssertNames("min", "max", () => ReadProduct("'benefit': 'term'", pricing: ", 'limits': {'age': {'min': 60, 'max': 18}}"));
    }

    [Theory]
    [InlineData("'benefit': 'annuity'", "annuity")]
    [InlineData("'benefit': 'term', 'termMonths': 30", "termMonths")]
    [InlineData("'benefit': 'wholeLife', 'cover': {'kind': 'linear', 'step': 1}", "cover")]
    [InlineData("'benefit': 'wholeLife', 'survivalBenefits': [{'year': 3, 'share': 0.1}]", "survivalBenefits")]
    [InlineData("'benefit': 'wholeLife', 'returnOfPremium': {'onDeath': 1}", "returnOfPremium")]
    [InlineData("'benefit': 'endowment', 'termYears': 5, 'maturityShare': 2", "maturityShare")]
    [InlineData("'benefit': 'endowment', 'termYears': 5, 'paidAfterDeath': true", "paidAfterDeath")]
    public void A_simulation_refuses_a_plan_that_is_not_level_by_name(string plan, string feature) =>
        AssertNames($"plan.{feature}", "cannot be simulated", () => Quoting.Simulate(Quote(plan), null, paths: 100, seed: 1));

    private static void AssertNames(string one, string other, Func<object> read)
    {
        var fault = Assert.Single(Assert.Throws<InputRefusedException>(read).Faults).ToString();

        Assert.Contains(one, fault, StringComparison.Ordinal);
        Assert.Contains(other, fault, StringComparison.Ordinal);
    }

    private static byte[] Quote(string plan, int lives = 1, string basis = Basis, string more = "") => Encoding.UTF8.GetBytes(
        $"{{'plan': {{{plan}}}, 'sumAssured': 1000, 'lives': [{string.Join(", ", Enumerable.Repeat("{'age': 40}", lives))}], 'basis': {{{basis}}}{more}}}"
            .Replace('\'', '"'));

    private static Product ReadProduct(string features, string pricing = "", string valuation = "") => CatalogTests.Read(ProductCatalog.Empty, $$"""
        {'bases': [{'code': 'B', {{Basis}} }],
         'products': [{'code': 'P', 'currency': 'IDR', {{features}},
           'pricing': [{'from': '2000-01-01', 'basis': 'B' {{pricing}} }], 'valuation': [{'from': '2000-01-01', 'basis': 'B' {{valuation}} }]}]}
        """.Replace('\'', '"')).Addition.Products[0];
}
