namespace PolicyAdmin.Application.Reports.Definitions;

public sealed class ReservesReport : Report<ReserveRow>
{
    public override string Name => "reserves";

    public override Permission Needs => Permission.Read;

    public override IReadOnlyList<ReportParameter> Parameters => [ReportParameter.Run];

    public override ReportRoute Route => new("/valuations/{id:long}/reserves", "listRunReserves", "Valuations", "A run's reserves, by policy number");

    public override ReportExport Export => new("A run's reserves, a row for each policy and method.");

    public override string Download => "A row for each policy and method";

    protected override Func<ReserveRow, int, ReportQuery, string> Paging => (last, _, _) => PlaceOf(last);

    public override IAsyncEnumerable<ReserveRow> RowsAsync(ReportQuery query, CancellationToken cancellation)
    {
        // A page may end between one policy's methods.
        var policies = query.Book.Reserves.PoliciesAsync(query.Run, from: query.After.Split('\t')[0], cancellation);
        var rows = policies.SelectMany(policy => policy.Rows(query.Run));
        return query.After.Length == 0 ? rows : AfterAsync(rows, query.After);
    }

    private static string PlaceOf(ReserveRow row) => $"{row.PolicyNumber}\t{row.Method}\t{row.RunId}";

    private static async IAsyncEnumerable<ReserveRow> AfterAsync(IAsyncEnumerable<ReserveRow> rows, string place)
    {
        await using var row = rows.GetAsyncEnumerator();
        do
        {
            if (!await row.MoveNextAsync() || !place.StartsWith($"{row.Current.PolicyNumber}\t", StringComparison.Ordinal))
                throw Places.Unknown();
        }
        while (PlaceOf(row.Current) != place);

        while (await row.MoveNextAsync())
            yield return row.Current;
    }
}
