using System.Diagnostics.CodeAnalysis;
using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Catalog;

namespace PolicyAdmin.Core.Valuation;

/// <summary>A policy's result in a run: its terms on that day, and one amount in minor units for each method, before the floor.</summary>
public sealed record ValuedPolicy(Holding Holding, string BasisCode, MethodList Methods, int ScheduleId, int PolicyYear, long[] Calculated)
{
    public ReserveFloor Floor { get; init; }

    /// <summary>0 unless it is the floor.</summary>
    public long CashValue { get; init; }

    /// <summary>The basis of its estimates.</summary>
    [AllowNull]
    public string ProjectionBasisCode { get => field ?? BasisCode; init; }

    public string PolicyNumber => Holding.PolicyNumber;

    public string BasisOf(int slot) => Methods.Items[slot].IsEstimate() ? ProjectionBasisCode : BasisCode;

    /// <summary>The reserve by the method in that slot; slot 0 is the one held.</summary>
    public long Reserve(int slot = 0) => Floor.Apply(Calculated[slot], CashValue);

    public IEnumerable<ReserveRow> Rows(Run run) => Methods.Items.Select((method, slot) => new ReserveRow(
        run.Id, run.Date, PolicyNumber, method, slot == 0, PolicyYear, Holding.Product.Currency, Holding.Product.Amount(Calculated[slot]), Holding.Product.Amount(Reserve(slot))));
}
