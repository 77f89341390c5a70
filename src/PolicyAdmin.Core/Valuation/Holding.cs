using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Policies;

namespace PolicyAdmin.Core.Valuation;

/// <summary>What valuing a policy needs of its terms, with amounts in minor units. Its <see cref="Lifecycle"/> gives the terms of each day.</summary>
/// <param name="PremiumPosition">The position of the premium record of its highest revision.</param>
/// <param name="PolicyNumber">The policy.</param>
/// <param name="Product">Its product, in the catalog that the run uses.</param>
/// <param name="IssueDate">The day that its years count from.</param>
/// <param name="Cell">The cell whose factors it scales.</param>
/// <param name="SumAssured">The benefit.</param>
/// <param name="GrossPremium">The annual premium charged where that is known, else the gross premium stored at pricing.</param>
public sealed record Holding(long PremiumPosition, string PolicyNumber, Product Product, DateOnly IssueDate, Cell Cell, long SumAssured, long GrossPremium)
{
    private static readonly BoundedCache<(CatalogBasis Basis, Cell Cell), CashValues> KnownCashValues = new(capacity: 24 << 20);

    /// <summary>Its events after the issue. A holding that is read back from a run has none: it has the terms that they gave.</summary>
    public IReadOnlyList<PolicyEvent> Events { get; set; } = [];

    /// <summary>The basis that priced it, where its product has a cash value.</summary>
    public CatalogBasis? CashValueBasis { get; init; }

    /// <summary>Whether a change or a death has made it differ from its premium record.</summary>
    public bool IsAltered { get; private init; }

    /// <summary>The day that an annuity's first period starts; null for any other benefit.</summary>
    internal DateOnly? EndOfDeferral => Product.Annuity is { } annuity ? IssueDate.AddYears(Cell.Parts.DeferredYears ?? annuity.DeferredYears) : null;

    /// <summary>Whether only payments that are certain remain.</summary>
    internal bool IsPayingAfterDeath => Cell.Parts.Dead == DeadLives.All(Cell.Lives);

    public static Holding Of(PremiumRecord premium, ProductCatalog catalog)
    {
        var product = catalog.Products[premium.ProductCode];
        var annualPremium = premium.ChargedAnnualPremium ?? premium.GrossAnnualPremium;
        return new Holding(premium.Position, premium.PolicyNumber, product, premium.IssueDate, Cell.Parse(premium.Cell), premium.SumAssured, annualPremium)
        {
            CashValueBasis = product.CashValue is null ? null : catalog.Bases[premium.BasisCode],
        };
    }

    public Holding Altered(long sumAssured, long grossPremium, CellParts parts) =>
        sumAssured == SumAssured && grossPremium == GrossPremium && parts == Cell.Parts
            ? this
            : this with { SumAssured = sumAssured, GrossPremium = grossPremium, Cell = Cell.With(parts), IsAltered = true };

    public PolicyTime TimeOn(DateOnly date) => PolicyTime.On(IssueDate, date, Cell.PaymentsPerYear, Cell.Parts.TermMonths);

    /// <summary>Null where its product has none, or it is too large to store.</summary>
    public long? CashValueOn(DateOnly date) =>
        CashValues()?.On(IssueDate, date, SumAssured, GrossPremium) is < Money.LargestResult and var value ? Money.Round(value) : null;

    /// <summary>The rule of its product, on the basis that priced it; null where the product has none.</summary>
    public CashValues? CashValues()
    {
        if (Product.CashValue is null)
            return null;

        var basis = CashValueBasis ?? throw new InvalidOperationException($"Policy {PolicyNumber} was read without the basis that priced it.");
        var cell = Cell.On(basis, IssueDate);
        if (KnownCashValues.Find((basis, cell)) is { } known)
            return known;

        var values = basis.Basis.Value(cell.Contract(Product));
        return values.CashValues() is { } found ? KnownCashValues.Add((basis, cell), found, size: 1500 + (250 * values.Years)) : null;
    }

    /// <summary>0 where it has no cash value that day.</summary>
    internal long PaidUpSumOn(DateOnly date) => Money.Round(CashValues()?.PaidUpSumOn(IssueDate, date, SumAssured, GrossPremium) ?? 0);

    internal Holding WithDead(DeadLives dead) => Altered(SumAssured, GrossPremium, Cell.Parts with { Dead = dead });

    internal Contract Contract() => Cell.Contract(Product);

    /// <summary>What falls due on that day is taken as paid.</summary>
    internal bool HasPremiumAfter(DateOnly date)
    {
        if (Cell.Parts.IsPaidUp || Cell is { PremiumYears: 1, PaymentsPerYear: 1 })
            return false;

        var time = TimeOn(date);
        var yearsLeft = (Cell.PremiumYears ?? int.MaxValue) - time.CompletedYears;
        var hasMoreThisYear = time.InstalmentsDue < Cell.PaymentsPerYear || Product.PremiumTiming == PremiumTiming.Continuous;
        return yearsLeft > (hasMoreThisYear ? 0 : 1);
    }
}
