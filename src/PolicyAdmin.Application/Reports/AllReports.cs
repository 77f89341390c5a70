namespace PolicyAdmin.Application.Reports;

public static class AllReports
{
    /// <summary>In the order that help and pages list them.</summary>
    public static IReadOnlyList<Report> List { get; } =
    [
        new RunsReport(),
        new ReservesReport(),
        new SchedulesReport(),
        new PremiumsReport(),
        new SummaryReport(),
        new SummaryByGroupReport(),
        new MovementReport(),
        new CashFlowsReport(),
        new RunNotesReport(),
        new ExceptionsReport(),
        new RunWarningsReport(),
        new WarningCountsReport(),
        new WarnedEventsReport(),
    ];
}
