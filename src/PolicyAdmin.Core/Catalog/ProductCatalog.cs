using System.Collections.Frozen;
using System.Text.Json.Nodes;

namespace PolicyAdmin.Core.Catalog;

/// <summary>What one change adds: new bases, and products that hold their new entries alone. It is the body of a journal entry.</summary>
public sealed record CatalogAddition(IReadOnlyList<CatalogBasis> Bases, IReadOnlyList<Product> Products);

/// <summary>The catalog as a file that can be applied again: each basis has its fields beside its code.</summary>
public sealed record CatalogDocument(IReadOnlyList<JsonObject> Bases, IReadOnlyList<Product> Products);

/// <summary>The bases and products as they stood at one journal position. It keeps its past, since old work is redone on it.</summary>
public sealed class ProductCatalog
{
    private readonly ProductCatalog? _previous;

    private ProductCatalog(long position, ProductCatalog? previous, Dictionary<string, CatalogBasis> bases, Dictionary<string, Product> products) =>
        (Position, _previous, Bases, Products) = (position, previous, bases.ToFrozenDictionary(), products.ToFrozenDictionary());

    public static ProductCatalog Empty { get; } = new(0, null, [], []);

    /// <summary>The position of the last change.</summary>
    public long Position { get; }

    public FrozenDictionary<string, CatalogBasis> Bases { get; }

    public FrozenDictionary<string, Product> Products { get; }

    public ProductCatalog With(long position, CatalogAddition addition)
    {
        var bases = Bases.ToDictionary();
        foreach (var basis in addition.Bases)
            bases[basis.Code] = basis;

        var products = Products.ToDictionary();
        foreach (var added in addition.Products)
        {
            products[added.Code] = products.TryGetValue(added.Code, out var stored)
                ? stored with { Pricing = [.. stored.Pricing, .. added.Pricing], Valuation = [.. stored.Valuation, .. added.Valuation] }
                : added;
        }

        return new ProductCatalog(position, this, bases, products);
    }

    public ProductCatalog AsOf(long position)
    {
        var catalog = this;
        while (catalog.Position > position && catalog._previous is { } previous)
            catalog = previous;
        return catalog;
    }

    public CatalogDocument ToDocument() => new(
        [.. Bases.Values.OrderBy(basis => basis.Code, StringComparer.Ordinal).Select(Flatten)],
        [.. Products.Values.OrderBy(product => product.Code, StringComparer.Ordinal)]);

    private static JsonObject Flatten(CatalogBasis basis)
    {
        var fields = JsonObject.Create(basis.Definition) ?? [];
        fields.Insert(0, "code", basis.Code);
        fields.Insert(1, "hash", basis.Hash);
        return fields;
    }
}
