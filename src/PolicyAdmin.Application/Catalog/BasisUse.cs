namespace PolicyAdmin.Application.Catalog;

/// <summary>What the catalog's entries use a basis for, which decides when the time of its interest starts.</summary>
/// <param name="FromIssue">For pricing, or for a method that has a schedule.</param>
/// <param name="ForEstimates">For an estimate, whose time starts on the valuation date.</param>
public readonly record struct BasisUse(bool FromIssue, bool ForEstimates)
{
    public bool IsOnlyForEstimates => ForEstimates && !FromIssue;

    public static BasisUse Of(string code, ProductCatalog catalog)
    {
        var products = catalog.Products.Values;
        var prices = products.Any(product => product.Pricing.Any(entry => entry.Basis == code));
        var methods = products.SelectMany(product => product.Valuation)
            .SelectMany(entry => entry.Methods.Items.Where(method => entry.BasisOf(method) == code)).ToHashSet();
        return new BasisUse(prices || methods.Any(method => !method.IsEstimate()), methods.Any(method => method.IsEstimate()));
    }
}
