using PolicyAdmin.Core.Catalog;
using static PolicyAdmin.Core.Tests.Catalog.CatalogTests;

namespace PolicyAdmin.Core.Tests.Catalog;

public sealed class CatalogWarningTests
{
    private const string Sult = """{"kind": "table", "name": "SULT"}""";
    private const string FivePercent = """{"kind": "fixed", "rate": 0.05}""";

    [Theory]
    [InlineData("""{"kind": "fixed", "rate": 0.5}""", "0.5 means 50% a year")]
    [InlineData("""{"kind": "fixed", "rate": 0.25}""", "0.25 means 25% a year; 2.5% would be 0.025")]
    [InlineData("""{"kind": "fixed", "rate": -0.5}""", "-0.5 means -50% a year")]
    [InlineData("""{"kind": "fixed", "rate": 0.0005}""", "0.0005 means 0.05% a year; 5% would be 0.05")]
    [InlineData("""{"kind": "curve", "spotRates": [0.4, 0.5]}""", "0.4 means 40% a year")]
    [InlineData("""{"kind": "curve", "spotRates": [0.0004, 0.0005]}""", "0.0005 means 0.05% a year")]
    [InlineData("""{"kind": "curve", "spotRates": [0.05, 0.0051, 0.052]}""", "the spot rate for year 2 is 0.0051")]
    [InlineData("""{"kind": "cir", "r0": 0.05, "kappa": 0.1, "theta": 0.05, "sigma": 0.4}""", "Feller")]
    [InlineData("""{"kind": "cir", "r0": 0.05, "kappa": 1, "theta": 0.0005, "sigma": 0.01}""", "0.0005 means 0.05% a year")]
    [InlineData(FivePercent + """, "zillmerRate": 0.35""", "zillmerRate of 0.35 means 35%")]
    [InlineData(FivePercent + """, "expenses": {"renewal": {"ofSumAssured": 0.1} }""", "expenses.renewal.ofSumAssured of 0.1")]
    [InlineData(FivePercent + """, "expenses": {"initial": {"ofPremium": 1.5} }""", "expenses.initial.ofPremium of 1.5 means 150%")]
    public void Doubtful_interest_or_expenses_are_a_warning(string interest, string warning) =>
        Assert.Contains(warning, Assert.Single(WarningsOf(Sult, interest)), StringComparison.Ordinal);

    [Theory]
    [InlineData("""{"kind": "gompertz", "b": 0.02, "c": 0.99}""", "falls with age")]
    [InlineData("""{"kind": "weibull", "shape": 0.45, "scale": 16.6}""", "falls with age")]
    [InlineData("""{"kind": "gompertz", "b": 0.03, "c": 1.1}""", "q at age 40")]
    [InlineData("""{"kind": "table", "firstAge": 80, "q": [0.00005, 0.00006, 1]}""", "q at age 80")]
    [InlineData("""{"kind": "table", "firstAge": 90, "q": [0.2, 0.3]}""", "never reaches q = 1")]
    [InlineData("""{"kind": "table", "firstAge": 60, "q": [0.01, 0.11, 0.012, 0.013, 1]}""", "q at age 61 is 0.11")]
    [InlineData("""{"kind": "table", "name": "SULT", "sex": "male"}""", "only for male lives")]
    [InlineData("""{"kind": "table", "name": "SULT", "percent": 10}""", "percent of 10 multiplies each q by 0.1")]
    [InlineData("""{"kind": "table", "firstAge": 80, "q": [0.003, 1], "percent": 50}""", "q at age 80, at 50% of the table, is 0.0015")]
    [InlineData(
        """{"kind": "table", "firstAge": 80, "q": [0.003, 1], "improvement": {"baseYear": 2000, "firstAge": 0, "rates": [0.02]} }""",
        "q at age 80 in 2030 is 0.00164")]
    public void Doubtful_mortality_is_a_warning(string mortality, string warning) =>
        Assert.Contains(warning, Assert.Single(WarningsOf(mortality, FivePercent)), StringComparison.Ordinal);

    [Theory]
    [InlineData(Sult, """{"kind": "fixed", "rate": 0}""")]
    [InlineData(Sult, """{"kind": "fixed", "rate": 0.0025}""")]
    [InlineData(Sult, """{"kind": "curve", "spotRates": [-0.001, 0.0005, 0.004, 0.01]}""")]
    [InlineData(Sult, """{"kind": "cir", "r0": 0.0012, "kappa": 0.17, "theta": 0.05, "sigma": 0.065}""")]
    [InlineData(Sult, FivePercent + """, "zillmerRate": 0.035, "expenses": {"initial": {"ofPremium": 0.8, "ofSumAssured": 0.03} }""")]
    [InlineData("""{"kind": "deMoivre", "omega": 100}""", FivePercent)]
    [InlineData("""{"kind": "table", "name": "SSSM"}""", FivePercent)]
    public void Ordinary_assumptions_get_none(string mortality, string interest) => Assert.Empty(WarningsOf(mortality, interest));

    [Fact]
    public void Policies_that_can_be_priced_but_not_valued_are_a_warning()
    {
        var change = Read(ProductCatalog.Empty, $$"""
            {"bases": [{"code": "A", "mortality": {{Sult}}, "interest": {{FivePercent}} }],
             "products": [{"code": "END", "currency": "IDR", "benefit": "endowment", "pricing": [{"from": "2000-01-01", "basis": "A"}],
              "valuation": [{"from": "2000-01-01", "issuedFrom": "2010-01-01", "basis": "A"}]}]}
            """);

        Assert.Contains("valued only for issues from 2010-01-01", Assert.Single(change.Warnings), StringComparison.Ordinal);
    }

    private static IReadOnlyList<string> WarningsOf(string mortality, string interest) =>
        Read(ProductCatalog.Empty, $$"""{"bases": [{"code": "A", "mortality": {{mortality}}, "interest": {{interest}} }]}""").Warnings;
}
