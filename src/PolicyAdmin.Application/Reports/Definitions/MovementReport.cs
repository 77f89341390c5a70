using System.Runtime.CompilerServices;

namespace PolicyAdmin.Application.Reports.Definitions;

public sealed class MovementReport : Report<MovementLine>
{
    private const int HistoriesAtOnce = 2000;

    public override string Name => "movement";

    public override Permission Needs => Permission.Read;

    public override IReadOnlyList<ReportParameter> Parameters =>
    [
        new("from", "--from", ParameterKind.OpeningRun, "The opening run."),
        new("id", "--to", ParameterKind.Run, "The closing run."),
    ];

    public override ReportCommand Command =>
        new("report", "movement", "The change in the held reserve from one run to another.", "--from 1 --to 2");

    public override ReportRoute Route =>
        new("/valuations/{id:long}/movement", "getRunMovement", "Valuations", "The change in the held reserve since another run");

    public override IReadOnlyList<ReportColumn> Columns =>
    [
        Column("Currency", line => line.Currency),
        Column("Step", line => line.Step),
        Count("Policies", line => line.Policies),
        Amount("Sum assured", line => line.SumAssured),
        Amount("Reserve", line => line.Reserve),
    ];

    public static bool IsTotal(MovementLine line) => line.Step is MovementStep.Opening or MovementStep.Closing;

    public override async IAsyncEnumerable<MovementLine> RowsAsync(ReportQuery query, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var book = query.Book;
        var knownAt = Math.Max(query.OpeningRun.CutOff, query.Run.CutOff);
        var movement = new Movement(query.OpeningRun, query.Run, await book.Catalogs.AsOfAsync(knownAt, cancellation));

        // A policy that is in one run alone needs its history, as do a few others, and those are read many at a time.
        var waiting = new Dictionary<string, (ValuedPolicy? Opening, ValuedPolicy? Closing)>();
        var openings = book.Reserves.PoliciesAsync(query.OpeningRun, "", cancellation);
        var closings = book.Reserves.PoliciesAsync(query.Run, "", cancellation);
        await foreach (var (opening, closing) in PolicyPairs.MatchAsync(openings, closings, cancellation))
        {
            if (opening is not null && closing is not null && !Movement.NeedsHistory(opening, closing))
                movement.AddContinuing(opening, closing);
            else if ((opening ?? closing) is { } policy)
                waiting.Add(policy.PolicyNumber, (opening, closing));
            if (waiting.Count == HistoriesAtOnce)
                await AddWaitingAsync();
        }

        await AddWaitingAsync();
        foreach (var line in movement.Lines())
            yield return line;

        async Task AddWaitingAsync()
        {
            foreach (var history in await book.Policies.HistoriesAsync([.. waiting.Keys], knownAt, cancellation))
            {
                var (opening, closing) = waiting[history.PolicyNumber];
                if (opening is not null && closing is not null)
                    movement.AddContinuing(opening, closing, history);
                else if (opening is not null)
                    movement.AddExit(opening, history);
                else if (closing is not null)
                    movement.AddEntry(closing, history);
            }

            waiting.Clear();
        }
    }

    protected override IEnumerable<MovementLine> Shown(IEnumerable<MovementLine> rows) =>
        rows.Where(line => IsTotal(line) || line is not { Policies: 0, SumAssured: 0, Reserve: 0 });
}
