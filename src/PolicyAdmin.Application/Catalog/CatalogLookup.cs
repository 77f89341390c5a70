namespace PolicyAdmin.Application.Catalog;

/// <summary>A basis with its remarks. One with expenses for each policy serves only its <paramref name="Currency"/>.</summary>
public sealed record BasisView(CatalogBasis Basis, string? Remarks, string? Currency, BasisUse Use);

[UseCase(Permission.Read)]
public sealed class CatalogLookup(ICatalogStore catalogs)
{
    public Task<ProductCatalog> CurrentAsync(CancellationToken cancellation) => catalogs.CurrentAsync(cancellation);

    public async Task<BasisView> BasisAsync(string code, CancellationToken cancellation)
    {
        var catalog = await catalogs.CurrentAsync(cancellation);
        var basis = catalog.Bases.GetValueOrDefault(code) ?? throw new NotFoundException($"There is no basis {Fault.Excerpt(code)}.");
        var remarks = catalog.RemarksOn(new RemarkSubject(Basis: code));
        return new BasisView(basis, remarks, catalog.CurrencyOfBasis(code), BasisUse.Of(code, catalog));
    }
}
