using PolicyAdmin.Core;
using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Integration.Tests.Application;
using PolicyAdmin.Integration.Tests.Support;

namespace PolicyAdmin.Integration.Tests.Manual;

public sealed class ProductPageTests(Servers servers)
{
    private const string Basis = """{"code": "SULT-5", "mortality": {"kind": "table", "name": "SULT"}, "interest": {"kind": "fixed", "rate": 0.05}}""";

    [Fact]
    public async Task Every_product_on_the_page_is_stored_whole_and_its_policies_are_valued()
    {
        var entries = ManualPage.Read("docs/products.md").Blocks.Select(block => block.Text).ToList();
        await using var book = await servers.NewBookAsync($$"""{"bases": [{{Basis}}], "products": [{{string.Join(',', entries)}}]}""");
        var catalog = await book.Catalog.CurrentAsync(default);

        var outcomes = await book.SendAsync(catalog.Products.Values.Select(IssueOf));
        var run = await book.RunAsync("2025-12-31");

        Assert.All(outcomes, outcome => Assert.Empty(outcome.Errors));
        Assert.Equal(entries.Count, run.Policies);
        Assert.Empty(run.Warnings);
        Assert.True(CatalogChange.Read(System.Text.Encoding.UTF8.GetBytes(JsonOutput.Write(catalog.ToDocument())), catalog, files: null).IsEmpty);
    }

    private static string IssueOf(Product product) => JsonOutput.Write(new
    {
        type = "PolicyIssued",
        eventId = product.Code,
        policyNumber = product.Code,
        productCode = product.Code,
        issueDate = "2022-03-15",
        sumAssured = 24_000_000,
        termYears = product.Benefit is Actuarial.Benefit.WholeLife or Actuarial.Benefit.Annuity || product.Code == "LOAN" ? default(int?)
            : product.Code == "OWN-VALUES" ? 5 : 15,
        termMonths = product.Code == "LOAN" ? 54 : default(int?),
        insureds = Enumerable.Repeat(new { age = 40 }, product.Status == Actuarial.StatusKind.Single ? 1 : 2),
    });
}
