using PolicyAdmin.Actuarial;

namespace PolicyAdmin.Core.Catalog;

/// <summary>
/// The time of a curve or a CIR model starts on the valuation date for an estimate, and at issue for every other method.
/// One basis cannot mean both, so this keeps which of the two each has been used for.
/// </summary>
internal sealed class CurveUses(ProductCatalog stored)
{
    /// <summary>Made only when a change has a basis that needs it, since it reads every stored entry.</summary>
    private HashSet<(string Basis, bool ForEstimates)> Known => field ??=
    [
        .. from product in stored.Products.Values
           from entry in product.Valuation
           from method in entry.Methods.Items
           select (entry.BasisOf(method), method.IsEstimate()),
    ];

    public static string WhyNotBoth(string basis) =>
        $"basis {basis} has a curve or a CIR model, whose time starts on the valuation date for bestEstimate and prudentEstimate, "
        + "but at issue for the other methods, so it cannot serve both kinds";

    /// <summary>Notes a use. False where the basis serves the other kind of method too.</summary>
    public bool TryAdd(CatalogBasis basis, ReserveMethod method)
    {
        if (basis.HasFixedRate)
            return true;
        Known.Add((basis.Code, method.IsEstimate()));
        return !Known.Contains((basis.Code, !method.IsEstimate()));
    }
}
