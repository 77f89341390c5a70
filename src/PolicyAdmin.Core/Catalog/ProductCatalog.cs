using System.Collections.Immutable;
using System.Text.Json.Nodes;

namespace PolicyAdmin.Core.Catalog;

/// <summary>What one change adds: new bases, products that hold their new entries alone, and remarks if any. It is the body of a journal entry.</summary>
public sealed record CatalogAddition(IReadOnlyList<CatalogBasis> Bases, IReadOnlyList<Product> Products, IReadOnlyList<Remark>? Remarks = null);

/// <summary>The catalog as a file that can be applied again: each basis has its fields beside its code.</summary>
public sealed record CatalogDocument(IReadOnlyList<JsonObject> Bases, IReadOnlyList<Product> Products)
{
    public string? Remarks { get; init; }
}

/// <summary>
/// The bases and products as they stood at one journal position. It keeps its past, since old work is redone on it.
/// Each catalog shares what it can with the one before, so a change costs only what it adds.
/// </summary>
public sealed class ProductCatalog
{
    private readonly GrowingList<ProductCatalog> _earlier = GrowingList<ProductCatalog>.Empty;
    private readonly ImmutableSortedDictionary<string, CatalogBasis> _bases = ImmutableSortedDictionary.Create<string, CatalogBasis>(StringComparer.Ordinal);
    private readonly ImmutableSortedDictionary<string, Product> _products = ImmutableSortedDictionary.Create<string, Product>(StringComparer.Ordinal);
    private readonly ImmutableDictionary<string, string> _currencyOfBasis = ImmutableDictionary<string, string>.Empty;
    private readonly ImmutableHashSet<Remark> _remarks = [];
    private readonly ImmutableDictionary<RemarkSubject, string> _latestRemarks = ImmutableDictionary<RemarkSubject, string>.Empty;

    private ProductCatalog()
    {
    }

    private ProductCatalog(long position, ProductCatalog previous, CatalogAddition addition)
    {
        Position = position;
        _earlier = previous._earlier.With([previous]);
        _bases = previous._bases.SetItems(addition.Bases.Select(basis => KeyValuePair.Create(basis.Code, basis)));
        _products = previous._products;
        _currencyOfBasis = previous._currencyOfBasis;
        foreach (var added in addition.Products)
        {
            var product = _products.TryGetValue(added.Code, out var stored) ? stored.WithEntriesOf(added) : added;
            _products = _products.SetItem(product.Code, product);
            var valuedOn = added.Valuation.SelectMany(entry => new[] { entry.Basis, entry.ProjectionBasis }).OfType<string>();
            foreach (var basis in added.Pricing.Select(entry => entry.Basis).Concat(valuedOn))
                _currencyOfBasis = _currencyOfBasis.SetItem(basis, product.Currency);
        }

        var remarks = addition.Remarks ?? [];
        _remarks = previous._remarks.Union(remarks);
        _latestRemarks = previous._latestRemarks.SetItems(remarks.Select(remark => KeyValuePair.Create(remark.On, remark.Text)));
    }

    public static ProductCatalog Empty { get; } = new();

    /// <summary>The position of the last change.</summary>
    public long Position { get; }

    /// <summary>In the order of their codes.</summary>
    public IReadOnlyDictionary<string, CatalogBasis> Bases => _bases;

    /// <summary>In the order of their codes.</summary>
    public IReadOnlyDictionary<string, Product> Products => _products;

    /// <summary>Every remark that was ever made.</summary>
    public IReadOnlySet<Remark> Remarks => _remarks;

    /// <summary>The latest remarks on a subject, which replace its earlier ones.</summary>
    public string? RemarksOn(RemarkSubject subject) => _latestRemarks.GetValueOrDefault(subject);

    /// <summary>The currency of a product that uses the basis. A basis with expenses per policy serves only one currency.</summary>
    public string? CurrencyOfBasis(string code) => _currencyOfBasis.GetValueOrDefault(code);

    public ProductCatalog With(long position, CatalogAddition addition) => new(position, this, addition);

    public ProductCatalog AsOf(long position)
    {
        if (Position <= position || _earlier.Count == 0)
            return this;

        var low = 0;
        var high = _earlier.Count - 1;
        while (low < high)
        {
            var middle = (low + high + 1) / 2;
            if (_earlier[middle].Position <= position)
                low = middle;
            else
                high = middle - 1;
        }

        return _earlier[low];
    }

    public CatalogDocument ToDocument() => new(
        [.. Bases.Values.Select(Flatten)],
        [.. Products.Values.Select(WithRemarks)])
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
