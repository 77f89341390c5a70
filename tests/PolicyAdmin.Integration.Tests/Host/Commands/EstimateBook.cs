using PolicyAdmin.Integration.Tests.Application;
using PolicyAdmin.Integration.Tests.Support;

namespace PolicyAdmin.Integration.Tests.Host.Commands;

/// <summary>
/// Endowments of 12,000 over ten years from 2020, valued on 2021-06-30. Nobody dies or lapses, and money earns nothing.
/// Eight premiums of 1,200 are left, with 480 of commission, and 102 months that cost 1 each, or 1.50 with the margin.
/// So the best estimate is 12,000 + 102 + 480 − 9,600 = 2,982, the prudent one 3,033, and the prospective reserve 2,400.
/// </summary>
internal static class EstimateBook
{
    private const string Catalog = """
        {"bases": [{"code": "NOW", "like": "FLAT", "interest": {"kind": "curve", "spotRates": [0, 0, 0, 0, 0, 0, 0, 0, 0, 0]},
                    "expenses": {"renewal": {"perPolicy": "12", "ofPremium": 0.05}}, "projection": {"margins": {"expenses": 0.5}}}],
         "products": [
          {"code": "ONLY", "currency": "IDR", "benefit": "endowment", "pricing": [{"from": "1900-01-01", "basis": "FLAT"}],
           "valuation": [{"from": "1900-01-01", "basis": "NOW", "methods": ["prudentEstimate", "bestEstimate"]}]},
          {"code": "BOTH", "currency": "IDR", "benefit": "endowment", "pricing": [{"from": "1900-01-01", "basis": "FLAT"}],
           "valuation": [{"from": "1900-01-01", "basis": "FLAT", "projectionBasis": "NOW", "methods": ["bestEstimate", "prospective"]}]}]}
        """;

    /// <summary>Each policy has its product's code. Run 1 has ONLY alone; run 2 also has BOTH, and SAVE, which has no estimate.</summary>
    public static async Task<Book> NewAsync(Servers servers)
    {
        var book = await servers.NewBookAsync();
        await book.ApplyAsync(Catalog);
        await book.SendAsync(Issue("ONLY"));
        await book.RunAsync("2021-06-30");
        await book.SendAsync(Issue("BOTH"), Issue("SAVE"));
        await book.RunAsync("2021-06-30");
        return book;
    }

    private static string Issue(string product) => TestBook.Issue(product, sumAssured: 12000, product: product);
}
