using System.Collections.Frozen;
using System.Text.Json.Nodes;

namespace PolicyAdmin.Core.Catalog;

/// <summary>What one change adds: new bases, products that hold their new entries alone, and remarks if any. It is the body of a journal entry.</summary>
public sealed record CatalogAddition(IReadOnlyList<CatalogBasis> Bases, IReadOnlyList<Product> Products, IReadOnlyList<Remark>? Remarks = null);

/// <summary>The catalog as a file that can be applied again: each basis has its fields beside its code.</summary>
public sealed record CatalogDocument(IReadOnlyList<JsonObject> Bases, IReadOnlyList<Product> Products)
{
    public string? Remarks { get; init; }
}

/// <summary>The bases and products as they stood at one journal position. It keeps its past, since old work is redone on it.</summary>
public sealed class ProductCatalog
{
    private readonly ProductCatalog? _previous;

    private ProductCatalog(long position, ProductCatalog? previous, Dictionary<string, CatalogBasis> bases, Dictionary<string, Product> products, Remark[] remarks)
    {
        Position = position;
        _previous = previous;
        Bases = bases.ToFrozenDictionary();
        Products = products.ToFrozenDictionary();
        Remarks = remarks;
    }

    public static ProductCatalog Empty { get; } = new(0, null, [], [], []);

    /// <summary>The position of the last change.</summary>
    public long Position { get; }

    public FrozenDictionary<string, CatalogBasis> Bases { get; }

    public FrozenDictionary<string, Product> Products { get; }

    /// <summary>Every remark that was ever made, oldest first.</summary>
    public IReadOnlyList<Remark> Remarks { get; }

    /// <summary>The latest remarks on a subject, which replace its earlier ones.</summary>
    public string? RemarksOn(RemarkSubject subject) => Remarks.LastOrDefault(remark => remark.On == subject)?.Text;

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

        return new ProductCatalog(position, this, bases, products, [.. Remarks, .. addition.Remarks ?? []]);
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
        [.. Products.Values.OrderBy(product => product.Code, StringComparer.Ordinal).Select(WithRemarks)])
    {
        Remarks = RemarksOn(RemarkSubject.WholeCatalog),
    };

    private Product WithRemarks(Product product)
    {
        var subject = new RemarkSubject(Product: product.Code);
        return product with
        {
            Remarks = RemarksOn(subject),
            Pricing = [.. product.Pricing.Select(entry => entry with { Remarks = RemarksOn(subject with { Pricing = entry }) })],
            Valuation = [.. product.Valuation.Select(entry => entry with { Remarks = RemarksOn(subject with { Valuation = entry }) })],
        };
    }

    private JsonObject Flatten(CatalogBasis basis)
    {
        var fields = JsonObject.Create(basis.Definition) ?? [];
        fields.Insert(0, "code", basis.Code);
        fields.Insert(1, "hash", basis.Hash);
        if (RemarksOn(new RemarkSubject(Basis: basis.Code)) is { } remarks)
            fields.Insert(2, "remarks", remarks);
        return fields;
    }
}
