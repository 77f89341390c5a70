using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Core.Policies;
using PolicyAdmin.Core.Tests.Catalog;
using PolicyAdmin.Core.Valuation;

namespace PolicyAdmin.Core.Tests.Estimates;

/// <summary>
/// A two-year term policy of 1,000 as its first year ends, with no interest and a q of 0.1 in the second year. Its premiums are 50 net
/// and 150 charged, and its expenses 12 a year. So its prospective reserve is 100 − 50, and its estimate 100 + about 11 − 150.
/// </summary>
public sealed class WhatIfTests
{
    private static readonly ProductCatalog Catalog = CatalogTests.Apply(ProductCatalog.Empty, """
        {"bases": [
          {"code": "UNUSED", "mortality": {"kind": "table", "name": "SULT"}, "interest": {"kind": "fixed", "rate": 0.05}},
          {"code": "NET", "mortality": {"kind": "table", "firstAge": 60, "q": [0, 0.1, 1]}, "interest": {"kind": "fixed", "rate": 0}},
          {"code": "BEST", "like": "NET", "interest": {"kind": "curve", "spotRates": [0]}, "expenses": {"renewal": {"perPolicy": 12}},
           "projection": {"claimsAt": "startOfMonth", "margins": {"mortality": 0.5}}}],
         "products": [{"code": "T", "currency": "IDR", "benefit": "term", "pricing": [{"from": "2000-01-01", "basis": "NET"}],
          "valuation": [{"from": "2000-01-01", "basis": "NET", "projectionBasis": "BEST", "methods": ["bestEstimate", "prospective", "prudentEstimate"]}]}]}
        """);

    [Fact]
    public async Task A_shock_changes_the_basis_of_a_net_method_and_comes_before_the_margins()
    {
        var book = await ValueAsync();

        var totals = book.WhatIf(book.Request("{'shocks': {'mortality': 0.2}}")).Products;

        Assert.Equal(
            [(0, 0, Estimate(0.12)), (50, 60, 60), (Estimate(0.15), Estimate(0.18), Estimate(0.18))],
            totals.Select(total => (total.Base, total.Reserve, total.Calculated)));
    }

    [Fact]
    public async Task The_standard_set_has_eight_scenarios_and_leaves_a_net_method_alone_where_it_has_no_such_assumption()
    {
        var book = await ValueAsync();
        var request = book.Request("{'standard': true}");

        var totals = book.WhatIf(request).Totals(request).ToLookup(total => total.Method.JsonName());

        Assert.Equal(
            ["mortality=0.1 55.00", "mortality=-0.1 45.00", "lapses=0.1 50.00", "lapses=-0.1 50.00", "expenses=0.1 50.00", "expenses=-0.1 50.00",
             $"interest=0.01 {100 / 2.01:F2}", $"interest=-0.01 {100 / 1.99:F2}"],
            totals["prospective"].Select(total => $"{total.Shock} {total.Reserve}"));
        Assert.Equal(Estimate(0.1, expenses: 13.2), totals["bestEstimate"].Single(total => total.Shock == "expenses=0.1").Calculated);
    }

    [Theory]
    [InlineData("{'like': 'BEST', 'mortality': {'kind': 'table', 'firstAge': 60, 'q': [0, 0.3, 1]}}", 0.3, 12, 50)]
    [InlineData("{'bases': [{'code': 'NEXT', 'like': 'NET', 'mortality': {'kind': 'table', 'firstAge': 60, 'q': [0, 0.3, 1]}}]}", 0.1, 12, 150)]
    [InlineData("{'mortality': {'kind': 'table', 'firstAge': 60, 'q': [0, 0.3, 1]}, 'interest': {'kind': 'fixed', 'rate': 0}}", 0.3, 0, 150)]
    [InlineData("{'bases': [{'code': 'NET', 'like': 'NET', 'mortality': {'kind': 'table', 'firstAge': 60, 'q': [0, 0.3, 1]}}, {'code': 'BEST', 'like': 'NET'}]}", 0.3, 0, 150)]
    public async Task Another_basis_replaces_the_one_that_it_is_like_or_else_all(string basis, double q, double expenses, int prospective)
    {
        var book = await ValueAsync();

        var totals = book.WhatIf(book.Request($"{{'basis': {basis}}}")).Products;

        Assert.Equal([Estimate(q, expenses), prospective], totals.Take(2).Select(total => total.Calculated));
    }

    [Fact]
    public async Task A_policy_that_the_other_basis_cannot_value_is_named_and_is_in_no_total()
    {
        var book = await ValueAsync();

        var result = book.WhatIf(book.Request("{'basis': {'like': 'BEST', 'mortality': {'kind': 'table', 'firstAge': 70, 'q': [0.1, 1]}}}"));

        Assert.Equal((1, 0), (result.Exceptions, result.Products.Count));
        Assert.Contains(result.AllWarnings(), warning => warning.StartsWith("policy P: basis of the what-if cannot value it: age is 60", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Policies_that_are_left_out_are_named_in_order_whatever_their_cells()
    {
        var book = await EstimatedBook.ValueAsync(Catalog, "2020-12-31", [Policy("A"), Policy("B", paymentsPerYear: 12), Policy("C")]);

        var result = book.WhatIf(book.Request("{'basis': {'like': 'BEST', 'mortality': {'kind': 'table', 'firstAge': 70, 'q': [0.1, 1]}}}"));

        Assert.Equal(["policy A", "policy B", "policy C"], result.FirstExceptions.Select(text => text.Split(':')[0]));
    }

    [Theory]
    [InlineData("{'shocks': {'mortality': 15}}", "15% more is 0.15")]
    [InlineData("{'shocks': {'interest': 1}}", "one point is 0.01")]
    [InlineData("{'shocks': {'lapse': 0.1}}", "expected one of mortality, lapses, expenses, interest")]
    [InlineData("{'shocks': {'lapses': 0.1}, 'standard': true}", "standard cannot go with shocks")]
    [InlineData("{}", "needs a shock, a basis or the standard set")]
    [InlineData("{'basis': {'like': 'NONE'}}", "the code of a stored basis")]
    [InlineData("{'basis': {'like': 'UNUSED'}}", "does not use basis UNUSED; give this one the code of the basis to replace, one of BEST, NET")]
    [InlineData("{'basis': {'bases': [{'like': 'NET'}, {'like': 'NET'}]}}", "two bases would replace NET")]
    [InlineData("{'basis': {'mortality': {'kind': 'table', 'name': 'SULT'}, 'interest': {'kind': 'curve', 'spotRates': [0.05]}}}", "cannot serve both kinds")]
    public async Task What_cannot_be_meant_is_refused_with_its_cause(string json, string cause)
    {
        var book = await ValueAsync();

        Assert.Contains(cause, Assert.Throws<InputRefusedException>(() => book.Request(json)).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("{'shocks': {'mortality': 5}}", "multiplies it by 6; 5% would be 0.05")]
    [InlineData("{'shocks': {'lapses': 0.1}}", "changes nothing")]
    [InlineData("{'standard': true}", "the shock to lapses changes nothing")]
    [InlineData("{'basis': {'like': 'NET', 'projection': {'lapses': [0.1]}}}", "its projection changes nothing, since it replaces NET")]
    public async Task What_may_be_a_slip_is_a_warning(string json, string warning) =>
        Assert.Contains(warning, Assert.Single((await ValueAsync()).Request(json).Warnings), StringComparison.Ordinal);

    [Fact]
    public async Task A_run_says_where_its_curve_is_shorter_than_its_policies()
    {
        Assert.Empty((await ValueAsync()).Run.Warnings);
        Assert.Equal(
            ["basis BEST: its curve ends after 1 year, and some policies run longer; they go on at its last one-year forward rate, 0%"],
            (await ValueAsync("2020-06-30")).Run.Warnings);
    }

    /// <summary>A twelfth of the expenses falls at the start of each month, for those who are then alive.</summary>
    private static decimal Estimate(double q, double expenses = 12) =>
        Math.Round((decimal)((1000 * q) + (expenses / 12 * q / (1 - Math.Pow(1 - q, 1.0 / 12))) - 150), 2);

    private static Task<EstimatedBook> ValueAsync(string date = "2020-12-31") => EstimatedBook.ValueAsync(Catalog, date, [Policy("P")]);

    private static Holding Policy(string number, int paymentsPerYear = 1) =>
        new(0, number, Catalog.Products["T"], new DateOnly(2020, 1, 1), Cell.Parse($"T\t2\t2\t{paymentsPerYear}\t60\t\t\t100"), 100_000, 15_000);
}
