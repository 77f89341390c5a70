using System.Diagnostics.CodeAnalysis;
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

    /// <summary>
    /// The policy as it stands at the end of a day. Runs, replays, movements, explanations and views all ask here,
    /// so this is the one place for a change in mid-term. No event makes one yet.
    /// A holding that is read back from a run has no <see cref="StatusEvents"/>: the first such change must load them there.
    /// It may be asked of its own answer, for an earlier day too, so the answer must depend on the last day alone.
    /// </summary>
    [SuppressMessage("Style", "IDE0060", Justification = "Callers must name a day, though all days are alike so far.")]
    public Holding On(DateOnly date) => this;
}

/// <summary>A policy's result in a run: one amount in minor units for each method, before the floor at 0.</summary>
public sealed record ValuedPolicy(Holding Holding, string BasisCode, MethodList Methods, int ScheduleId, int PolicyYear, long[] Calculated)
{
    public string PolicyNumber => Holding.PolicyNumber;

    /// <summary>The reserve that is held for a calculated one. The view <c>audit.reserves</c> does the same in SQL.</summary>
    public static long AfterFloor(long calculated) => Math.Max(0, calculated);

    /// <summary>The reserve by the method in that slot; slot 0 is the one held.</summary>
    public long Reserve(int slot = 0) => AfterFloor(Calculated[slot]);

    public IEnumerable<ReserveRow> Rows(Run run) => Methods.Items.Select((method, slot) => new ReserveRow(
        run.Id, run.Date, PolicyNumber, method, slot == 0, PolicyYear, Holding.Product.Currency, Holding.Product.Amount(Calculated[slot]), Holding.Product.Amount(Reserve(slot))));
}
