namespace PolicyAdmin.Web.Console;

/// <summary>Which reports a run's methods give rows for, and what those reports are called.</summary>
internal static class RunReports
{
    public static IEnumerable<Report> Downloads(Run run) => AllReports.List.Where(report => report switch
    {
        CashFlowsReport => run.HasEstimates(),
        SchedulesReport => run.Methods().Any(method => !method.IsEstimate()),
        _ => report.Download is not null,
    });

    /// <summary>The cash flows have one name however they are added up, so their title takes in the arguments.</summary>
    public static string Title(Report report, ReportQuery query)
    {
        if (report is not CashFlowsReport)
            return Words.Of(report.Name);

        var split = Argument("split") switch
        {
            null => "",
            "group" => " and group",
            _ => " and year of issue",
        };
        return $"Cash flows by {Argument("by") ?? "month"}{split}";

        string? Argument(string name) => query.ValueOf(report.Parameters.Single(parameter => parameter.Name == name))?.ToLowerInvariant();
    }
}
