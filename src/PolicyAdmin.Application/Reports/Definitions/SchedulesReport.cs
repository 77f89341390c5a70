using System.Runtime.CompilerServices;

namespace PolicyAdmin.Application.Reports.Definitions;

public sealed class SchedulesReport : Report<ScheduleRow>
{
    public override string Name => "schedules";

    public override Permission Needs => Permission.Read;

    public override IReadOnlyList<ReportParameter> Parameters => [ReportParameter.Run];

    public override ReportExport Export => new("A run's schedules, a row for each policy, method and policy year.");

    public override string Download => "A row for each policy, method and policy year";

    public override Task<ReportHeading?> HeadingAsync(ReportQuery query, int rows, CancellationToken cancellation)
    {
        var warning = $"the estimates of {query.Run.Name()} are left out, since they have no schedule by policy year";
        return Task.FromResult<ReportHeading?>(
            query.Run.HasEstimates() ? query.Heading with { Warnings = [.. query.Heading.Warnings, warning] } : query.Heading);
    }

    public override async IAsyncEnumerable<ScheduleRow> RowsAsync(ReportQuery query, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var reserves = query.Book.Reserves;
        await foreach (var policies in reserves.PoliciesAsync(query.Run, "", cancellation).Chunk(Valuer.PoliciesAtOnce))
        {
            foreach (var (policy, schedule) in policies.Zip(await reserves.SchedulesAsync(policies, cancellation)))
            {
                foreach (var row in schedule.Methods.SelectMany(factors => factors.Rows(query.Run.Id, policy.Holding)))
                    yield return row;
            }
        }
    }
}
