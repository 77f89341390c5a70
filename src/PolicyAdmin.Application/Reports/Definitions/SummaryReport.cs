using System.Runtime.CompilerServices;

namespace PolicyAdmin.Application.Reports.Definitions;

public sealed class SummaryReport : Report<SummaryRow>
{
    public override string Name => "summary";

    public override Permission Needs => Permission.Read;

    public override IReadOnlyList<ReportParameter> Parameters => [ReportParameter.Run, By];

    public override IReadOnlyList<(string By, Report Report)> Breakdowns => [("group", new SummaryByGroupReport())];

    public override ReportCommand Command =>
        new("report", "summary", "A run's totals by currency, product, basis, method and issue year.", "--run 1");

    public override ReportRoute Route =>
        new("/valuations/{id:long}/summary", "getRunSummary", "Valuations", "Totals by currency, product, basis, method and issue year");

    public override string Download => "Totals by product, basis, method and year of issue";

    public override IReadOnlyList<ReportColumn> Columns =>
    [
        Column("Currency", row => row.Currency),
        Column("Product", row => row.ProductCode),
        Column("Basis", row => row.BasisCode),
        Column("Method", row => row.Method),
        Column("Held", row => row.Held ? "yes" : ""),
        Column("Issued", row => row.IssueYear),
        Count("Policies", row => row.Policies),
        Amount("Sum assured", row => row.SumAssured),
        Amount("Reserve", row => row.Reserve),
    ];

    public override async IAsyncEnumerable<SummaryRow> RowsAsync(ReportQuery query, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var summary = new Summary();
        await foreach (var policy in query.Book.Reserves.PoliciesAsync(query.Run, "", cancellation))
            summary.Add(policy);
        foreach (var row in summary.Rows())
            yield return row;
    }
}
