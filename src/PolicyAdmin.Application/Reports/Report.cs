namespace PolicyAdmin.Application.Reports;

/// <summary>A command, such as <c>report summary</c>, that prints the report.</summary>
/// <param name="Group">The command's first word.</param>
/// <param name="Name">Its second.</param>
/// <param name="Help">What it prints.</param>
/// <param name="Example">The options of an example.</param>
public sealed record ReportCommand(string Group, string Name, string Help, string Example = "")
{
    public int MostRows { get; init; } = int.MaxValue;
}

/// <summary>A route under <c>/v1</c> that answers with the report in JSON or CSV, and its entry in the OpenAPI document.</summary>
public sealed record ReportRoute(string Pattern, string OperationId, string Tag, string Summary);

/// <summary>The command <c>export NAME</c>. Without <c>--run</c> it takes the run that counts for the latest date.</summary>
public sealed record ReportExport(string Help)
{
    /// <summary>The help of <c>--run</c>, for a report that needs no run. It then takes none by default.</summary>
    public string? OptionalRun { get; init; }
}

/// <summary>
/// One definition, from which a report's command, route, files and console table all come. A report is offered in each way
/// that is not null. Derive from <see cref="Report{TRow}"/>, and add a line to <see cref="AllReports"/>.
/// </summary>
public abstract class Report
{
    /// <summary>The name of its files and of its page.</summary>
    public abstract string Name { get; }

    public abstract Permission Needs { get; }

    public virtual IReadOnlyList<ReportParameter> Parameters => [];

    public virtual ReportCommand? Command => null;

    public virtual ReportRoute? Route => null;

    public virtual ReportExport? Export => null;

    /// <summary>What its files hold, for the downloads on a run's page.</summary>
    public virtual string? Download => null;

    /// <summary>The table for people, in the terminal and the console. JSON and files have every member of the row.</summary>
    public virtual IReadOnlyList<ReportColumn> Columns => [];

    /// <summary>The reports that take its place for each value of <see cref="By"/>. They need the same role and runs, and have no pages.</summary>
    public virtual IReadOnlyList<(string By, Report Report)> Breakdowns => [];

    public abstract Type RowType { get; }

    public abstract bool IsPaged { get; }

    public bool IsOfRun => Parameters.Any(parameter => parameter.Kind == ParameterKind.Run);

    /// <summary>Whether its rows come from runs, and so must be shown with <see cref="HeadingAsync"/>.</summary>
    public virtual bool HasHeading => IsOfRun;

    /// <summary>The parameter of a report that has <see cref="Breakdowns"/>.</summary>
    protected ReportParameter By => new("by", "--by", ParameterKind.Text, $"Add up in another way: by {BreakdownNames}.");

    private string BreakdownNames => string.Join(" or ", Breakdowns.Select(breakdown => breakdown.By));

    /// <summary>This report, or the breakdown that the arguments ask for.</summary>
    /// <exception cref="InputRefusedException">It has no such breakdown.</exception>
    public virtual Report For(ReportArguments arguments)
    {
        if (arguments.Texts.GetValueOrDefault(By) is not { } asked)
            return this;
        return Breakdowns.FirstOrDefault(breakdown => breakdown.By.Equals(asked, StringComparison.OrdinalIgnoreCase)).Report
            ?? throw new InputRefusedException(By.Name, $"found \"{Fault.Excerpt(asked)}\"; expected {BreakdownNames}");
    }

    /// <summary>The runs behind the first <paramref name="rows"/> rows, and the warnings about them; null where it has no heading.</summary>
    public virtual Task<ReportHeading?> HeadingAsync(ReportQuery query, int rows, CancellationToken cancellation) =>
        Task.FromResult(HasHeading ? query.Heading : null);

    public abstract IAsyncEnumerable<object> ReadAsync(ReportQuery query, CancellationToken cancellation);

    /// <summary>The rows that a table for people shows.</summary>
    public abstract IEnumerable<object> ForPeople(IEnumerable<object> rows);

    /// <summary>Where the next page starts, after a page of <paramref name="count"/> rows that ends with <paramref name="last"/>.</summary>
    public abstract string PlaceAfter(object last, int count, ReportQuery query);
}

/// <inheritdoc/>
public abstract class Report<TRow> : Report
    where TRow : class
{
    public sealed override Type RowType => typeof(TRow);

    public sealed override bool IsPaged => Paging is not null;

    /// <summary>For a long report: gives the <see cref="ReportQuery.After"/> of the next page, as <see cref="PlaceAfter"/> does.</summary>
    protected virtual Func<TRow, int, ReportQuery, string>? Paging => null;

    public abstract IAsyncEnumerable<TRow> RowsAsync(ReportQuery query, CancellationToken cancellation);

    public sealed override IAsyncEnumerable<object> ReadAsync(ReportQuery query, CancellationToken cancellation) => RowsAsync(query, cancellation);

    public sealed override IEnumerable<object> ForPeople(IEnumerable<object> rows) => Shown(rows.Cast<TRow>());

    public sealed override string PlaceAfter(object last, int count, ReportQuery query) =>
        Paging?.Invoke((TRow)last, count, query) ?? throw new InvalidOperationException($"The report {Name} has no pages.");

    protected static ReportColumn Column(string heading, Func<TRow, object?> value, ColumnKind kind = ColumnKind.Text) =>
        new(heading, kind, row => value((TRow)row));

    protected static ReportColumn Count(string heading, Func<TRow, long> value) => Column(heading, row => value(row), ColumnKind.Number);

    protected static ReportColumn Amount(string heading, Func<TRow, decimal> value) => Column(heading, row => value(row), ColumnKind.Number);

    /// <inheritdoc cref="ForPeople"/>
    protected virtual IEnumerable<TRow> Shown(IEnumerable<TRow> rows) => rows;
}
