using PolicyAdmin.Contracts;

namespace PolicyAdmin.Core.Valuation;

/// <summary>The counts and totals of a chunk, or of a whole run. A basis's warning holds for many policies, so it stands here once and not in a note for each.</summary>
public sealed record RunTally(ControlTotals Control, IReadOnlyList<ValuationTotal> Totals, IReadOnlyList<ValuationTotal> Held, IReadOnlyList<string> Warnings)
{
    /// <summary>Stands for the method in <see cref="Held"/>, which adds up each policy's own.</summary>
    public const string HeldMethod = "held";

    public static RunTally Sum(IReadOnlyList<RunTally> parts) => new(
        new ControlTotals(
            parts.Sum(part => part.Control.Known),
            parts.Sum(part => part.Control.Valued),
            parts.Sum(part => part.Control.OutOfForce),
            parts.Sum(part => part.Control.Exceptions),
            parts.Sum(part => part.Control.Warnings)),
        Merge(parts.SelectMany(part => part.Totals)),
        Merge(parts.SelectMany(part => part.Held)),
        [.. parts.SelectMany(part => part.Warnings).Distinct().Order(StringComparer.Ordinal)]);

    public static RunTally Of(ControlTotals control, IReadOnlyList<SummaryRow> rows, IReadOnlyList<string> warnings) =>
        new(control, Merge(rows.Select(row => Total(row, row.Method.JsonName()))), Merge(rows.Where(row => row.Held).Select(row => Total(row, HeldMethod))), warnings);

    private static ValuationTotal Total(SummaryRow row, string method) =>
        new() { Currency = row.Currency, Method = method, Policies = row.Policies, SumAssured = row.SumAssured, Reserve = row.Reserve };

    private static List<ValuationTotal> Merge(IEnumerable<ValuationTotal> totals) =>
    [
        .. totals.GroupBy(total => (total.Currency, total.Method))
            .Select(group => group.First() with
            {
                Policies = group.Sum(total => total.Policies),
                SumAssured = group.Sum(total => total.SumAssured),
                Reserve = group.Sum(total => total.Reserve),
            })
            .OrderBy(total => total.Currency, StringComparer.Ordinal)
            .ThenBy(total => total.Method, StringComparer.Ordinal),
    ];
}
