using PolicyAdmin.Application.Intake.Import;
using PolicyAdmin.Files.Rows;

namespace PolicyAdmin.Files.Policies;

/// <summary>The catalog's products, by the codes that people type.</summary>
internal sealed class ProductCodes(IReadOnlyDictionary<string, ProductFacts> products)
{
    private readonly ILookup<string, string> _inAnyCase = products.Keys.ToLookup(code => code, StringComparer.OrdinalIgnoreCase);

    public ProductFacts? Find(string code) => products.GetValueOrDefault(code);

    /// <summary>The product that a row names, in any letter case.</summary>
    public ProductFacts? Of(Row row, FieldReader codes) => Find(AsInCatalog(codes.CellIn(row).Text));

    /// <summary>
    /// Whether some row is of this kind. Where none names a product of the catalog, any kind is possible,
    /// so that the error is about the product and not about the headings.
    /// </summary>
    public bool MayInclude(ProductKind kind, IEnumerable<Row> rows, FieldReader? codes)
    {
        if (codes is null)
            return true;
        var named = (codes.Column is null ? rows.Take(1) : rows).Select(row => Of(row, codes)).OfType<ProductFacts>();
        var isInCatalog = products.Values.Any(product => product.Kind == kind);
        return (isInCatalog && named.Any(product => product.Kind == kind)) || !named.Any();
    }

    /// <summary>
    /// END for end, where no other product differs from it only by case. Any other code stays, for intake to refuse.
    /// </summary>
    public string AsInCatalog(string typed) =>
        !products.ContainsKey(typed) && _inAnyCase[typed].ToList() is [var only] ? only : typed;
}
