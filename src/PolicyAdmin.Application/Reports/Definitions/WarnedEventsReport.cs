namespace PolicyAdmin.Application.Reports.Definitions;

public sealed class WarnedEventsReport : Report<WarnedEvent>
{
    private static readonly ReportParameter Field =
        new("field", "--field", ParameterKind.Text, "Only the warnings about this field, as `warnings count` names it.");

    public override string Name => "warnedEvents";

    public override Permission Needs => Permission.Read;

    public override IReadOnlyList<ReportParameter> Parameters => [Field];

    public override ReportCommand Command => new("warnings", "list", "Lists the events that have a warning.", "--field branch");

    public override ReportRoute Route => new("/warnings/events", "listWarnings", "Warnings", "The stored events that have a warning");

    public override IReadOnlyList<ReportColumn> Columns =>
    [
        Column("Policy", warned => warned.PolicyNumber, ColumnKind.Policy),
        Column("Event", warned => warned.EventId),
        Column("From", warned => warned.Actor),
        Column("Warning", warned => warned.Warnings[0], ColumnKind.Prose),
    ];

    protected override Func<WarnedEvent, int, ReportQuery, string> Paging => (last, _, _) => $"{last.Position}";

    public override IAsyncEnumerable<WarnedEvent> RowsAsync(ReportQuery query, CancellationToken cancellation) =>
        query.Book.Warnings.ListAsync(query.ValueOf(Field), after: Places.Number(query.After) ?? 0, cancellation);

    /// <summary>A row for each warning.</summary>
    protected override IEnumerable<WarnedEvent> Shown(IEnumerable<WarnedEvent> rows) =>
        rows.SelectMany(warned => warned.Warnings.Select(warning => warned with { Warnings = [warning] }));
}
