using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Input;
using static PolicyAdmin.Core.Tests.Catalog.CatalogTests;

namespace PolicyAdmin.Core.Tests.Catalog;

public sealed class CatalogRemarkTests
{
    private static readonly ProductCatalog Plain = Apply(ProductCatalog.Empty, Catalog(_ => "null"));
    private static readonly string Remarked = Catalog(subject => $"\"On the {subject}\"");

    [Fact]
    public void Remarks_are_kept_outside_hashes_and_entries()
    {
        var catalog = Apply(ProductCatalog.Empty, Remarked);

        AssertShowsAll(catalog);
        Assert.Equal(Plain.Bases["A"].Hash, catalog.Bases["A"].Hash);
        Assert.True(Read(catalog, Remarked).IsEmpty);
        Assert.True(Read(catalog, Catalog(_ => "\" \"")).IsEmpty);
        Assert.True(Read(catalog, JsonOutput.Write(catalog.ToDocument())).IsEmpty);
        AssertShowsAll(Apply(ProductCatalog.Empty, JsonOutput.Write(catalog.ToDocument())));
    }

    [Fact]
    public void Remarks_can_be_added_to_what_is_stored_and_add_nothing_else()
    {
        var addition = Read(Plain, Remarked).Addition;

        Assert.Equal((0, 0, 5), (addition.Bases.Count, addition.Products.Count, addition.Remarks?.Count));
        AssertShowsAll(Apply(Plain, Remarked));
    }

    [Fact]
    public void New_remarks_replace_the_old_and_the_old_file_says_so()
    {
        var catalog = Apply(Apply(Plain, Remarked), Remarked.Replace("\"On the basis\"", """["Two", "lines"]""", StringComparison.Ordinal));
        var oldFile = Read(catalog, Remarked);

        Assert.Equal("Two\nlines", catalog.RemarksOn(new RemarkSubject(Basis: "A")));
        Assert.True(oldFile.IsEmpty);
        Assert.StartsWith("basis A: the remarks \"On the basis\" were replaced", Assert.Single(oldFile.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void A_catalog_without_remarks_is_stored_and_shown_without_the_field()
    {
        Assert.DoesNotContain("remarks", JsonOutput.Write(Read(ProductCatalog.Empty, Catalog(_ => "null")).Addition), StringComparison.Ordinal);
        Assert.DoesNotContain("remarks", JsonOutput.Write(Plain.ToDocument()), StringComparison.Ordinal);
    }

    [Fact]
    public void Remarks_on_mortality_and_interest_join_those_on_their_basis()
    {
        var file = Remarked.Replace("\"kind\":", "\"remarks\": \"Agreed\", \"kind\":", StringComparison.Ordinal);
        var catalog = Apply(Plain, file);

        Assert.Equal("On the basis\nmortality: Agreed\ninterest: Agreed", catalog.RemarksOn(new RemarkSubject(Basis: "A")));
        Assert.True(Read(catalog, file).IsEmpty);
        Assert.True(Read(catalog, JsonOutput.Write(catalog.ToDocument())).IsEmpty);
    }

    [Fact]
    public void Remarks_must_be_text() =>
        Assert.Equal(5, Assert.Throws<InputRefusedException>(() => Read(Plain, Catalog(_ => "7"))).Faults.Count);

    private static void AssertShowsAll(ProductCatalog catalog)
    {
        var shown = catalog.ToDocument();
        var product = Assert.Single(shown.Products);

        Assert.Equal(
            ["On the catalog", "On the basis", "On the product", "On the pricing", "On the valuation"],
            [shown.Remarks, (string?)shown.Bases[0]["remarks"], product.Remarks, Assert.Single(product.Pricing).Remarks, Assert.Single(product.Valuation).Remarks]);
    }

    private static string Catalog(Func<string, string> remarksOn) => $$"""
        // Comments and trailing commas are allowed.
        {"remarks": {{remarksOn("catalog")}},
         "bases": [{"code": "A", "remarks": {{remarksOn("basis")}}, "mortality": {"kind": "table", "name": "SULT"}, "interest": {"kind": "fixed", "rate": 0.05,},},],
         "products": [{"code": "END", "currency": "IDR", "benefit": "endowment", /* here too */ "remarks": {{remarksOn("product")}},
          "pricing": [{"from": "2000-01-01", "basis": "A", "remarks": {{remarksOn("pricing")}} }],
          "valuation": [{"from": "2000-01-01", "basis": "A", "remarks": {{remarksOn("valuation")}} }]}]}
        """;
}
