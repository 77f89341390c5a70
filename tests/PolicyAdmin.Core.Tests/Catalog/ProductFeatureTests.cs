using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Tests.Policies;

namespace PolicyAdmin.Core.Tests.Catalog;

public sealed class ProductFeatureTests
{
    [Fact]
    public void What_show_prints_of_every_kind_of_product_can_be_applied_again() =>
        Assert.True(CatalogTests.Read(PlainBook.Catalog, JsonOutput.Write(PlainBook.Catalog.ToDocument())).IsEmpty);

    [Fact]
    public void The_plans_of_a_product_share_one_table_of_cash_values()
    {
        var product = PlainBook.Catalog.Products["ROWS"];

        Assert.Same(product.AddTo(Plan.Endowment(2), default).CashValue, product.AddTo(Plan.Endowment(3), default).CashValue);
    }

    [Fact]
    public void A_new_entry_that_drops_a_floor_or_limits_gets_a_warning()
    {
        var stored = CatalogTests.Apply(
            PlainBook.Catalog, """{"products": [{"code": "LIMITED", "valuation": [{"from": "2000-01-01", "basis": "B", "floor": "none"}]}]}""");

        var change = CatalogTests.Read(stored, """
            {"products": [{"code": "LIMITED", "pricing": [{"from": "2026-01-01", "basis": "B"}], "valuation": [{"from": "2026-01-01", "basis": "B"}]}]}
            """);

        Assert.Equal(
            [
                "product LIMITED: a new valuation entry has the floor zero, but the last stored one has the floor none",
                "product LIMITED: a new pricing entry has no limits, but the last stored one has some",
            ],
            change.Warnings);
    }

    [Fact]
    public void A_share_or_rate_that_may_be_a_percentage_gets_a_warning()
    {
        var change = CatalogTests.Read(PlainBook.Catalog, """
            {"products": [{"code": "ODD", "currency": "IDR", "benefit": "endowment", "cover": {"kind": "growing", "rate": 0.5},
              "survivalBenefits": [{"year": 2, "share": 5}], "pricing": [{"from": "2000-01-01", "basis": "B"}], "valuation": [{"from": "2000-01-01", "basis": "B"}]}]}
            """);

        Assert.Equal(
            ["product ODD: cover.rate of 0.5 means 50%; 0.5% would be 0.005", "product ODD: survivalBenefits.share of 5 means 500%; 5% would be 0.05"],
            change.Warnings);
    }
}
