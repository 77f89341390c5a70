namespace PolicyAdmin.Application.Catalog;

public interface ICatalogStore
{
    /// <summary>The catalog as this process last saw it.</summary>
    ProductCatalog LastSeen { get; }

    Task<ProductCatalog> CurrentAsync(CancellationToken cancellation);

    Task<ProductCatalog> AsOfAsync(long position, CancellationToken cancellation);

    /// <summary>Gives the addition's position, or null where the catalog is no longer <paramref name="expected"/>.</summary>
    Task<long?> TryAddAsync(CatalogAddition addition, ProductCatalog expected, string actor, CancellationToken cancellation);
}
