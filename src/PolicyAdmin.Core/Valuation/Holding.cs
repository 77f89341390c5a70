using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Policies;

namespace PolicyAdmin.Core.Valuation;

/// <summary>What valuing a policy needs of its highest revision, with amounts in minor units.</summary>
/// <param name="PremiumPosition">The position of that revision's premium record.</param>
/// <param name="PolicyNumber">The policy.</param>
/// <param name="Product">Its product, in the catalog that the run uses.</param>
/// <param name="IssueDate">The day that its years count from.</param>
/// <param name="Cell">The cell whose factors it scales.</param>
/// <param name="SumAssured">The benefit.</param>
/// <param name="GrossPremium">The annual premium charged where that is known, else the gross premium stored at pricing.</param>
public sealed record Holding(long PremiumPosition, string PolicyNumber, Product Product, DateOnly IssueDate, Cell Cell, long SumAssured, long GrossPremium)
{
    /// <summary>Its terminations, reinstatements and reversals.</summary>
    public IReadOnlyList<PolicyEvent> StatusEvents { get; set; } = [];

    public Lifecycle Lifecycle(StatusRules rules) => new(IssueDate, Cell.TermYears, Product.Benefit, StatusEvents, rules);

    /// <summary>From the journal's events, taking only the gross premium from what pricing stored.</summary>
    public static Holding Of(PolicyHistory history, ProductCatalog catalog)
    {
        var (terms, premium) = (history.Terms, history.Premium);
        var product = catalog.Products[terms.ProductCode];
        var grossPremium = terms.ChargedAnnualPremium is { } charged ? Money.ToMinorUnits(charged, product.Decimals) : premium.GrossAnnualPremium;
        return new Holding(premium.Position, history.PolicyNumber, product, terms.IssueDate, Cell.Of(terms, product), Money.ToMinorUnits(terms.SumAssured, product.Decimals), grossPremium)
        {
            StatusEvents = history.StatusEvents,
        };
    }
}

/// <summary>A policy's result in a run: one amount in minor units for each method, before the floor at 0.</summary>
public sealed record ValuedPolicy(Holding Holding, string BasisCode, MethodList Methods, int ScheduleId, int PolicyYear, long[] Calculated)
{
    public string PolicyNumber => Holding.PolicyNumber;

    /// <summary>The reserve by the method in that slot; slot 0 is the one held.</summary>
    public long Reserve(int slot = 0) => Math.Max(0, Calculated[slot]);

    public IEnumerable<ReserveRow> Rows(Run run) => Methods.Items.Select((method, slot) => new ReserveRow(
        run.Id, run.Date, PolicyNumber, method, slot == 0, PolicyYear, Holding.Product.Currency, Holding.Product.Amount(Calculated[slot]), Holding.Product.Amount(Reserve(slot))));
}
