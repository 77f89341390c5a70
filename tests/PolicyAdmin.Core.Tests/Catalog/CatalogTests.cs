using System.Text;
using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Core.Tests.Catalog;

public sealed class CatalogTests
{
    private const string First = """
        {"bases": [
          {"code": "A", "mortality": {"kind": "table", "name": "SULT"}, "interest": {"kind": "fixed", "rate": 0.05}},
          {"code": "B", "mortality": {"kind": "table", "name": "SULT"}, "interest": {"kind": "fixed", "rate": 0.04}},
          {"code": "FEES", "mortality": {"kind": "table", "name": "SULT"}, "interest": {"kind": "fixed", "rate": 0.03}, "expenses": {"initial": {"perPolicy": "300"}}}],
         "products": [{"code": "END", "currency": "IDR", "benefit": "endowment",
          "pricing": [{"from": "2000-01-01", "basis": "FEES"}],
          "valuation": [{"from": "2000-01-01", "basis": "A", "methods": ["illinois"]}]}]}
        """;

    private static readonly ProductCatalog Stored = Apply(ProductCatalog.Empty, First);

    [Fact]
    public void Applying_a_file_again_or_what_show_prints_changes_nothing()
    {
        Assert.True(Read(Stored, First).IsEmpty);
        Assert.True(Read(Stored, JsonOutput.Write(Stored.ToDocument())).IsEmpty);
    }

    [Theory]
    [InlineData("0.05", "0.051", "bases[0].code", 2)]
    [InlineData("0.05", "5", "bases[0].interest.rate", 2)]
    [InlineData("\"endowment\"", "\"term\"", "products[0].benefit", 5)]
    [InlineData("\"IDR\"", "\"IDR\", \"decimals\": 0", "products[0].decimals", 5)]
    [InlineData("\"IDR\"", "\"IDR\", \"colour\": 0", "products[0].colour", 5)]
    [InlineData("\"END\", \"currency\": \"IDR\"", "\"NEW\", \"currency\": \"ZZZ\"", "products[0].currency", 5)]
    [InlineData("\"END\", \"currency\": \"IDR\"", "\"NEW\", \"currency\": \"USD\"", "products[0].pricing[0].basis", 6)]
    [InlineData("\"basis\": \"A\"", "\"basis\": \"Z\"", "products[0].valuation[0].basis", 7)]
    [InlineData("\"illinois\"", "\"zillmer\"", "products[0].valuation[0].methods", 7)]
    [InlineData("\"illinois\"", "\"illinois\", \"ILLINOIS\"", "products[0].valuation[0].methods", 7)]
    public void A_refusal_names_the_field_and_the_line(string part, string replacement, string field, int line)
    {
        var refusal = Assert.Throws<InputRefusedException>(() => Read(Stored, First.Replace(part, replacement, StringComparison.Ordinal)));

        Assert.Equal((field, line), (Assert.Single(refusal.Faults).Field, refusal.Faults[0].Line));
    }

    [Theory]
    [InlineData("JPY", 0)]
    [InlineData("idr", 2)]
    [InlineData("KWD", 3)]
    public void A_product_takes_its_currencys_minor_unit(string currency, int decimals) =>
        Assert.Equal(decimals, Apply(ProductCatalog.Empty, First.Replace("IDR", currency, StringComparison.Ordinal)).Products["END"].Decimals);

    [Theory]
    [InlineData("1999-12-31", "1995-01-01", null)]
    [InlineData("2019-12-31", "2005-01-01", "A")]
    [InlineData("2020-01-01", "2005-01-01", "B")]
    [InlineData("2020-01-01", "2010-01-01", "FEES")]
    [InlineData("2011-12-31", "2010-01-01", "A")]
    public void The_latest_issuedFrom_applies_and_then_the_latest_from(string date, string issueDate, string? basis)
    {
        var catalog = Apply(Stored, """
            {"products": [{"code": "END", "valuation": [{"from": "2020-01-01", "basis": "B"}, {"from": "2012-01-01", "issuedFrom": "2010-01-01", "basis": "FEES"}]}]}
            """);

        Assert.Equal(basis, catalog.Products["END"].ValuationOn(Dates.Parse(date)!.Value, Dates.Parse(issueDate)!.Value)?.Basis);
    }

    [Fact]
    public void Of_two_entries_with_one_date_the_later_recorded_applies_and_the_old_file_says_so()
    {
        var date = new DateOnly(2020, 1, 1);
        var catalog = Apply(Stored, """{"products": [{"code": "END", "pricing": [{"from": "2000-01-01", "basis": "B"}]}]}""");
        var oldFile = Read(catalog, First);

        Assert.Equal("B", catalog.Products["END"].PricingOn(date)?.Basis);
        Assert.Equal("FEES", catalog.AsOf(Stored.Position).Products["END"].PricingOn(date)?.Basis);
        Assert.True(oldFile.IsEmpty);
        Assert.Contains("was replaced", Assert.Single(oldFile.Warnings), StringComparison.Ordinal);
    }

    internal static CatalogChange Read(ProductCatalog stored, string json) => CatalogChange.Read(Encoding.UTF8.GetBytes(json), stored, files: null);

    // Through JSON, as the journal does it.
    internal static ProductCatalog Apply(ProductCatalog stored, string json) =>
        stored.With(stored.Position + 1, JsonOutput.Read<CatalogAddition>(JsonOutput.Write(Read(stored, json).Addition)));
}
