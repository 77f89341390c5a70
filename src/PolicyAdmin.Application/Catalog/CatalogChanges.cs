using System.Text.Json.Serialization;

namespace PolicyAdmin.Application.Catalog;

/// <summary>What applying a catalog added. It has no position where it added nothing, and a count of remarks only where it added some.</summary>
public sealed record CatalogApplied(
    long? Position, IReadOnlyList<string> BasesAdded, IReadOnlyList<string> ProductsAdded,
    int EntriesAdded, int? RemarksAdded, IReadOnlyList<string> Warnings)
{
    /// <summary>The bases and entries themselves, for a command to show.</summary>
    [JsonIgnore]
    public CatalogAddition? Addition { get; init; }
}

[UseCase(Permission.Administer)]
public sealed class CatalogChanges(ICatalogStore catalogs)
{
    /// <summary>Adds what is new in a catalog. With no <paramref name="files"/>, a table must be inline.</summary>
    public async Task<CatalogApplied> ApplyAsync(ReadOnlyMemory<byte> json, TableFileReader? files, string actor, CancellationToken cancellation)
    {
        // Reading table files can be slow, so it is done outside the lock, and again if the catalog moved meanwhile.
        while (true)
        {
            var stored = await catalogs.CurrentAsync(cancellation);
            var change = CatalogChange.Read(json, stored, files);
            if (change.IsEmpty)
                return new CatalogApplied(null, [], [], 0, null, change.Warnings);

            var addition = change.Addition;
            if (await catalogs.TryAddAsync(addition, stored, actor, cancellation) is not { } position)
                continue;

            return new CatalogApplied(
                position,
                [.. addition.Bases.Select(basis => basis.Code)],
                [.. addition.Products.Select(product => product.Code).Where(code => !stored.Products.ContainsKey(code))],
                addition.Products.Sum(product => product.Pricing.Count + product.Valuation.Count),
                addition.Remarks?.Count,
                change.Warnings)
            {
                Addition = addition,
            };
        }
    }
}
