using System.Runtime.CompilerServices;

namespace PolicyAdmin.Application.Reports.Definitions;

/// <summary>The expected flows of a run's best estimates, as the run stored them or worked out again in smaller groups.</summary>
public sealed class CashFlowsReport(FlowPeriod period = FlowPeriod.Month, FlowSplit? split = null) : Report<CashFlowRow>
{
    private const int PoliciesAtOnce = 4000;

    private static readonly ReportParameter Period = new("by", "--by", ParameterKind.Text, "A row for each month, which is the default, or year.");

    private static readonly ReportParameter Split = new(
        "split", "--split", ParameterKind.Text, "Split each product by issueYear or group. That projects every policy again.");

    public override string Name => "cash-flows";

    public override Permission Needs => Permission.Read;

    public override IReadOnlyList<ReportParameter> Parameters => [ReportParameter.Run, Period, Split];

    public override ReportCommand Command =>
        new("report", "cash-flows", "A run's expected premiums and outgo by product and month, not discounted.", "--run 1 --by year");

    public override ReportRoute Route =>
        new("/valuations/{id:long}/cash-flows", "getRunCashFlows", "Valuations", "Expected premiums and outgo by product and month");

    public override ReportExport Export => new("A run's expected premiums and outgo, a row for each product and month.");

    public override string Download => "Expected premiums and outgo by product and month";

    public override IReadOnlyList<ReportColumn> Columns =>
    [
        Column("Currency", row => row.Currency),
        Column("Product", row => row.ProductCode),
        .. SplitColumns,
        period == FlowPeriod.Month ? Count("Month", row => row.Month ?? 0) : Count("Year", row => row.Year),
        Column("Through", row => row.Through),
        Amount("Premiums", row => row.Premiums),
        Amount("Deaths", row => row.DeathBenefits),
        Amount("Survival", row => row.SurvivalBenefits),
        Amount("Surrenders", row => row.Surrenders),
        Amount("Expenses", row => row.Expenses),
        Amount("Commission", row => row.Commission),
        Amount("Net", row => row.Net),
    ];

    private ReportColumn[] SplitColumns => split is not { } by ? [] : by switch
    {
        FlowSplit.IssueYear => [Column("Issued", row => row.IssueYear)],
        FlowSplit.Group => [Column("Group", row => row.Group)],
    };

    public override Report For(ReportArguments arguments) =>
        new CashFlowsReport(arguments.Choice<FlowPeriod>(Period) ?? FlowPeriod.Month, arguments.Choice<FlowSplit>(Split));

    public override async Task<ReportHeading?> HeadingAsync(ReportQuery query, int rows, CancellationToken cancellation)
    {
        var run = query.Run;
        var missing = run.Policies - (await query.Book.Reserves.FlowsAsync(run, cancellation)).Sum(flows => flows.Policies);
        var warning = $"{run.Name()} has no cash flows for {missing:N0} of its {run.Policies.Counted("policy", "policies")}, "
            + "since their valuation entries have neither bestEstimate nor prudentEstimate";
        return missing == 0 ? query.Heading : query.Heading with { Warnings = [.. query.Heading.Warnings, warning] };
    }

    public override async IAsyncEnumerable<CashFlowRow> RowsAsync(ReportQuery query, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var catalog = await query.Book.Catalogs.AsOfAsync(query.Run.CutOff, cancellation);
        var rows = split is { } by ? await SplitAsync(query, catalog, by, cancellation) : await StoredAsync(query, catalog, cancellation);
        foreach (var row in rows)
            yield return row;
    }

    private async Task<IEnumerable<CashFlowRow>> StoredAsync(ReportQuery query, ProductCatalog catalog, CancellationToken cancellation) =>
        (await query.Book.Reserves.FlowsAsync(query.Run, cancellation))
            .OrderBy(flows => catalog.Products[flows.ProductCode].Currency, StringComparer.Ordinal)
            .SelectMany(flows => CashFlowRow.Of(flows, catalog.Products[flows.ProductCode], query.Run.Date, period));

    private async Task<IEnumerable<CashFlowRow>> SplitAsync(ReportQuery query, ProductCatalog catalog, FlowSplit by, CancellationToken cancellation)
    {
        var flows = new SplitFlows(query.Run, catalog, by);
        await foreach (var policies in query.Book.Reserves.PoliciesAsync(query.Run, "", cancellation).Chunk(PoliciesAtOnce))
        {
            var groups = by == FlowSplit.Group
                ? await query.Book.Policies.GroupsAsync(Array.ConvertAll(policies, policy => policy.Holding.PremiumPosition), cancellation)
                : [];
            foreach (var policy in policies)
                flows.Add(policy, groups.GetValueOrDefault(policy.Holding.PremiumPosition));
        }

        return flows.Rows(period);
    }
}
