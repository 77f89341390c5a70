using PolicyAdmin.Core.Assumptions;
using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Web.Console;

namespace PolicyAdmin.Integration.Tests.Web.Console;

public sealed class BasisCurvesTests
{
    [Fact]
    public void A_basis_is_shown_after_its_percent_and_improvement()
    {
        var basis = CatalogBasis.Of("A", BasisDefinition.FromJson("""
            {"mortality": {"kind": "table", "firstAge": 60, "q": [0.25, 1], "percent": 80,
                           "improvement": {"baseYear": 2012, "firstAge": 60, "rates": [0.01, 0.01]}},
             "interest": {"kind": "fixed", "rate": 0.05}}
            """));

        var lines = BasisCurves.Mortality(basis).Lines;

        Assert.Equal(["Any life, 2012", "Any life, 2042"], lines.Select(line => line.Name));
        Assert.Equal([(60, 0.2), (61, 1)], lines[0].Points);
        Assert.Equal(0.2 * Math.Pow(0.99, 30), lines[1].Points[0].Y, 1e-14);
        Assert.EndsWith(
            "at 80% of its rates, with improvement from 2012 by a scale for ages 60 to 61)",
            Assert.Single(BasisCurves.MortalityInWords(basis)),
            StringComparison.Ordinal);
    }
}
