namespace PolicyAdmin.Application.Reports;

/// <summary>What reports read.</summary>
public sealed record ReportSources(
    IRunReader Runs, IReserveReader Reserves, IPolicyStore Policies, ICatalogStore Catalogs, IWarningStore Warnings, BookCalendar Calendar);

/// <summary>A report's arguments, with their runs found. <see cref="ReportQueries"/> makes it.</summary>
public sealed record ReportQuery
{
    internal ReportQuery(ReportSources book, ReportHeading heading)
    {
        Book = book;
        Heading = heading;
    }

    /// <summary>The runs that were asked for, and the warnings about them.</summary>
    public ReportHeading Heading { get; internal init; }

    /// <summary>The place that the page before gave; empty for the start.</summary>
    public string After { get; init; } = "";

    internal ReportSources Book { get; }

    internal IReadOnlyDictionary<ReportParameter, string?> Texts { get; init; } = new Dictionary<ReportParameter, string?>();

    internal Run Run => Heading.Run ?? throw new InvalidOperationException("The report was given no run.");

    internal Run OpeningRun => Heading.From ?? throw new InvalidOperationException("The report was given no opening run.");

    /// <summary>As a user would write it; null where none was given.</summary>
    public string? ValueOf(ReportParameter parameter) => parameter.Kind switch
    {
        ParameterKind.Run => $"{Run.Id}",
        ParameterKind.OpeningRun => $"{OpeningRun.Id}",
        ParameterKind.Text => Texts.GetValueOrDefault(parameter),
    };
}
