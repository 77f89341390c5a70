using System.Globalization;
using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Estimates;
using PolicyAdmin.Core.Policies;
using PolicyAdmin.Core.Tests.Catalog;
using PolicyAdmin.Core.Valuation;

namespace PolicyAdmin.Core.Tests.Estimates;

/// <summary>lifelib's 10,000 term policies, against lifelib's own present values.</summary>
public sealed class LifelibTests
{
    [Fact]
    public async Task Each_policy_is_within_a_cent_on_the_base_and_with_half_more_lapses()
    {
        var book = await ValueAsync();
        var expected = Rows("term-expected.csv").ToDictionary(row => row[0], row => Array.ConvertAll(row[1..], Number));
        var estimator = new Estimator(book.Run.Date);
        var tallied = book.Request("{'shocks': {'lapses': 0.5}}");

        Assert.Equal(10_000, book.Policies.Count);
        Assert.All(book.Policies, policy =>
        {
            var values = CellProjections.Shared.Of(policy.Holding, book.Catalog.Bases["LIFELIB"]).PresentValues(estimator.PolicyOf(policy.Holding));
            decimal[] found =
            [
                (decimal)values.Premiums, (decimal)values.DeathBenefits, (decimal)values.Expenses, (decimal)values.Commission,
                policy.Calculated[0] / 100m, book.WhatIf(tallied, [policy]).Products[0].Calculated,
            ];
            Assert.Equal(expected[policy.PolicyNumber], found, (left, right) => Math.Abs(left - right) < 0.01m);
        });
    }

    [Fact]
    public async Task The_yearly_cash_flows_are_lifelibs_but_for_the_rounding_of_each_month()
    {
        var book = await ValueAsync();

        var years = CashFlowRow.Of(book.Flows.Rounded()[0], book.Catalog.Products["TERM"], book.Run.Date, FlowPeriod.Year).Take(3);

        // Twelve months of four flows, each rounded to the cent.
        Assert.Equal([1_435_932.18m, 1_105_742.49m, 682_053.02m], years.Select(year => year.Net), (left, right) => Math.Abs(left - right) <= 48 * 0.005m);
    }

    private static Task<EstimatedBook> ValueAsync()
    {
        var catalog = CatalogTests.Apply(ProductCatalog.Empty, File.ReadAllText(TestData.RealFile("projection/term-catalog.json")));
        return EstimatedBook.ValueAsync(catalog, "2024-12-31", Rows("term-book.csv").Select(row => new Holding(
            0, row[0], catalog.Products[row[1]], Dates.Parse(row[2])!.Value, Cell.Parse($"TERM\t{row[5]}\t{row[5]}\t{row[7]}\t{row[3]}\t\t\t100"),
            Money.ToMinorUnits(Number(row[6]), 2), Money.ToMinorUnits(Number(row[8]), 2))));
    }

    private static IEnumerable<string[]> Rows(string name) => File.ReadLines(TestData.RealFile($"projection/{name}")).Skip(1).Select(line => line.Split(','));

    private static decimal Number(string text) => decimal.Parse(text, CultureInfo.InvariantCulture);
}
