using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Policies;
using PolicyAdmin.Core.Valuation;

namespace PolicyAdmin.Core.Studies;

/// <summary>The yearly rates that a policy's valuation basis expects.</summary>
/// <param name="Basis">Null where the policy has no valuation entry.</param>
/// <param name="ByYear">From the first policy year.</param>
/// <param name="LastGoesOn">Whether the last rate also serves the later years.</param>
/// <param name="WhyNone">The reason for a year that has no rate.</param>
internal sealed record ExpectedRates(string? Basis, IReadOnlyList<double> ByYear, bool LastGoesOn, string WhyNone)
{
    public static CatalogBasis? BasisOf(Holding holding, ProductCatalog catalog, DateOnly date) =>
        holding.Product.ValuationOn(date, holding.IssueDate) is { } entry
            ? catalog.Bases[entry.Methods.HasEstimates ? entry.BasisOf(ReserveMethod.BestEstimate) : entry.Basis]
            : null;

    /// <summary>For a cell that is <see cref="Cell.On"/> the basis.</summary>
    public static ExpectedRates Of(StudyRequest study, CatalogBasis? basis, Cell cell, Product product)
    {
        if (basis is null)
            return new(null, [], LastGoesOn: false, $"product {product.Code} has no valuation entry for them on {study.To.Iso()}");
        return study.Kind switch
        {
            StudyKind.Lapses => new(basis.Code, basis.Basis.Projection.Lapses, LastGoesOn: true, $"basis {basis.Code} has no lapses"),
            StudyKind.Deaths => OfDeaths(basis, cell.Contract(product)),
        };
    }

    public double? In(int policyYear)
    {
        if (policyYear <= ByYear.Count)
            return ByYear[policyYear - 1];
        return LastGoesOn && ByYear is [.., var last] ? last : null;
    }

    private static ExpectedRates OfDeaths(CatalogBasis basis, Contract contract)
    {
        var whyNone = $"basis {basis.Code} has no mortality for their age, sex or risk class";
        try
        {
            return new(basis.Code, basis.Basis.DeathRates(contract), LastGoesOn: false, whyNone);
        }
        catch (ActuarialException)
        {
            return new(basis.Code, [], LastGoesOn: false, whyNone);
        }
    }
}
