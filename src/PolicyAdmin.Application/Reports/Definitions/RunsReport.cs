namespace PolicyAdmin.Application.Reports.Definitions;

public sealed class RunsReport : Report<Run>
{
    public override string Name => "runs";

    public override Permission Needs => Permission.Read;

    public override ReportCommand Command => new("report", "runs", "Lists the last 1000 runs, newest first.") { MostRows = 1000 };

    public override ReportRoute Route => new("/valuations", "listRuns", "Valuations", "The runs, newest first");

    public override IReadOnlyList<ReportColumn> Columns =>
    [
        Column("Run", run => run.Id),
        Column("Date", run => run.Date),
        Column("Status", run => run.Status),
        Count("Policies", run => run.Policies),
        Count("Exceptions", run => run.Control.Exceptions),
        Column("Started", run => run.StartedAt),
        Column("By", run => run.Actor),
    ];

    public override bool HasHeading => true;

    protected override Func<Run, int, ReportQuery, string> Paging => (last, _, _) => $"{last.Id}";

    public override async Task<ReportHeading?> HeadingAsync(ReportQuery query, int rows, CancellationToken cancellation) =>
        new(RunWarnings.OfList(await RowsAsync(query, cancellation).Take(rows).ToListAsync(cancellation), query.Book.Calendar.Today));

    public override IAsyncEnumerable<Run> RowsAsync(ReportQuery query, CancellationToken cancellation) =>
        query.Book.Runs.ListAsync(before: Places.Number(query.After) ?? long.MaxValue, cancellation);
}
