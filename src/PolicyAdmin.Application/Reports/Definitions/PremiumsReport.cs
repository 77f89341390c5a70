using System.Runtime.CompilerServices;

namespace PolicyAdmin.Application.Reports.Definitions;

public sealed class PremiumsReport : Report<PremiumView>
{
    public override string Name => "premiums";

    public override Permission Needs => Permission.Read;

    public override IReadOnlyList<ReportParameter> Parameters => [ReportParameter.Run];

    public override ReportExport Export => new("Every premium record, one for each revision of a policy.")
    {
        OptionalRun = "Only the records that this run knew of.",
    };

    public override string Download => "Every premium record that the run knew of";

    public override async IAsyncEnumerable<PremiumView> RowsAsync(ReportQuery query, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var knownAt = query.Heading.Run?.CutOff ?? await query.Book.Policies.PositionAsync(cancellation);
        await foreach (var premium in query.Book.Policies.PremiumsAsync(policyNumber: null, knownAt, cancellation))
            yield return premium;
    }
}
