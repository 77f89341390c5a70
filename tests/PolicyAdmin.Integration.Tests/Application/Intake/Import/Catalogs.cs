using System.Text.Json;
using PolicyAdmin.Integration.Tests.Support;

namespace PolicyAdmin.Integration.Tests.Application.Intake.Import;

internal static class Catalogs
{
    public static readonly object[] DeMoivre = [new { sex = "male", kind = "deMoivre", omega = 100 }, new { sex = "female", kind = "deMoivre", omega = 103 }];

    /// <summary>Applies a catalog of the products TERM, ENDW and WL on one basis.</summary>
    public static Task ApplyAsync(Cli cli, string currency, object mortality, double rate) => cli.JsonAsync("catalog", "apply", cli.Home.Write("catalog.json", JsonSerializer.Serialize(new
    {
        bases = new[] { new { code = "B", mortality, interest = new { kind = "fixed", rate } } },
        products = new[] { (Code: "TERM", Benefit: "term"), (Code: "ENDW", Benefit: "endowment"), (Code: "WL", Benefit: "wholeLife") }.Select(product => new
        {
            code = product.Code,
            name = product.Code,
            currency,
            benefit = product.Benefit,
            pricing = new[] { new { from = "1990-01-01", basis = "B" } },
            valuation = new[] { new { from = "1990-01-01", basis = "B", methods = new[] { "illinois", "prospective" } } },
        }),
    })));
}
