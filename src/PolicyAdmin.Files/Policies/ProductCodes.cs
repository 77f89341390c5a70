using PolicyAdmin.Application.Intake.Import;

namespace PolicyAdmin.Files.Policies;

/// <summary>The catalog's products, by the codes that people type.</summary>
internal sealed class ProductCodes(IReadOnlyDictionary<string, ProductFacts> products)
{
    private readonly ILookup<string, string> _inAnyCase = products.Keys.ToLookup(code => code, StringComparer.OrdinalIgnoreCase);

    public ProductFacts? Find(string code) => products.GetValueOrDefault(code);

    /// <summary>
    /// END for end, where no other product differs from it only by case. Any other code stays, for intake to refuse.
    /// </summary>
    public string AsInCatalog(string typed) =>
        !products.ContainsKey(typed) && _inAnyCase[typed].ToList() is [var only] ? only : typed;
}
