using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Policies;
using PolicyAdmin.Core.Valuation;

namespace PolicyAdmin.Core.Estimates;

/// <summary>Keeps the projection of each cell, which all the cell's policies share.</summary>
/// <param name="capacity">In bytes.</param>
public sealed class CellProjections(long capacity)
{
    private readonly BoundedCache<Key, Projection> _known = new(capacity);

    /// <summary>For the catalog's bases, which live as long as the process.</summary>
    public static CellProjections Shared { get; } = new(capacity: 48 << 20);

    /// <exception cref="ActuarialException">The basis cannot value the cell.</exception>
    public Projection Of(Holding holding, CatalogBasis basis)
    {
        var needsIssueYear = basis.Basis.NeedsIssueYear || holding.CashValueBasis?.Basis.NeedsIssueYear == true;
        var key = new Key(basis, holding.CashValueBasis, holding.Cell, needsIssueYear ? holding.IssueDate.Year : 0);
        if (_known.Find(key) is { } known)
            return known;

        var projection = basis.Basis.Project(holding.Cell.On(basis, holding.IssueDate).Contract(holding.Product), holding.CashValues());
        return _known.Add(key, projection, size: 2 * projection.Bytes);
    }

    private readonly record struct Key(CatalogBasis Basis, CatalogBasis? CashValueBasis, Cell Cell, int IssueYear);
}
