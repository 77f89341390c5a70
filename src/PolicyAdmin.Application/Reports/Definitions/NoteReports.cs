namespace PolicyAdmin.Application.Reports.Definitions;

/// <summary>A run's notes of these kinds, by kind and then by policy number.</summary>
public abstract class NoteReport(params NoteKind[] kinds) : Report<RunNote>
{
    public override Permission Needs => Permission.Read;

    public override IReadOnlyList<ReportParameter> Parameters => [ReportParameter.Run];

    public override IReadOnlyList<ReportColumn> Columns =>
        [Column("Policy", note => note.PolicyNumber, ColumnKind.Policy), Column("Reason", note => note.Reason, ColumnKind.Prose)];

    protected override Func<RunNote, int, ReportQuery, string>? Paging =>
        kinds.Length == 1 ? (_, count, query) => $"{SkipOf(query) + count}" : null;

    public override IAsyncEnumerable<RunNote> RowsAsync(ReportQuery query, CancellationToken cancellation)
    {
        var skip = SkipOf(query);
        return kinds.ToAsyncEnumerable().SelectMany(kind => query.Book.Runs.NotesAsync(query.Run, kind, skip, cancellation));
    }

    private static long SkipOf(ReportQuery query) => Places.Number(query.After) ?? 0;
}

public sealed class ExceptionsReport() : NoteReport(NoteKind.Exception)
{
    public override string Name => "exceptions";

    public override ReportRoute Route =>
        new("/valuations/{id:long}/exceptions", "listRunExceptions", "Valuations", "The policies that could not be valued");

    public override string Download => "The policies that could not be valued";
}

public sealed class RunWarningsReport() : NoteReport(NoteKind.Warning)
{
    public override string Name => "warnings";

    public override ReportRoute Route =>
        new("/valuations/{id:long}/warnings", "listRunWarnings", "Valuations", "The run's warnings about single policies");
}

/// <summary>The command line shows both kinds in one table.</summary>
public sealed class RunNotesReport() : NoteReport(NoteKind.Exception, NoteKind.Warning)
{
    public override string Name => "notes";

    public override ReportCommand Command =>
        new("report", "exceptions", "The policies that a run could not value, then its warnings.", "--run 1");

    public override IReadOnlyList<ReportColumn> Columns => [Column("Kind", note => note.Kind), .. base.Columns];
}
