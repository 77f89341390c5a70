using System.Runtime.CompilerServices;

namespace PolicyAdmin.Application.Reports.Definitions;

public sealed class WarningCountsReport : Report<WarningCount>
{
    public override string Name => "warningCounts";

    public override Permission Needs => Permission.Read;

    public override ReportCommand Command =>
        new("warnings", "count", $"Counts the warnings by field; the {WarningCount.MostListed} most frequent are shown.");

    public override ReportRoute Route => new("/warnings", "countWarnings", "Warnings", "The warnings of stored events, counted by field");

    public override IReadOnlyList<ReportColumn> Columns =>
    [
        Column("Field", count => count.Field, ColumnKind.Code),
        Column("Kind", count => count.Kind),
        Count("Events", count => count.Events),
        Column("Last seen", count => count.LastAt),
        Column("Last policy", count => count.LastPolicyNumber, ColumnKind.Policy),
        Column("Last warning", count => count.LastWarning, ColumnKind.Prose),
    ];

    public override async IAsyncEnumerable<WarningCount> RowsAsync(ReportQuery query, [EnumeratorCancellation] CancellationToken cancellation)
    {
        foreach (var count in await query.Book.Warnings.CountAsync(cancellation))
            yield return count;
    }
}
