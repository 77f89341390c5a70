namespace PolicyAdmin.Application.Valuation;

public sealed record DatedTally(long RunId, DateOnly Date, RunTally Tally);

/// <summary>Reads runs, and their exceptions and warnings.</summary>
public interface IRunReader
{
    /// <summary>How many warnings about single policies a run carries with it.</summary>
    const int WarningsShown = 20;

    Task<Run?> FindAsync(long id, CancellationToken cancellation);

    /// <summary>Newest first, from before that id.</summary>
    IAsyncEnumerable<Run> ListAsync(long before, CancellationToken cancellation);

    /// <summary>The totals of the run that counts for each of the latest dates up to one, oldest first.</summary>
    Task<IReadOnlyList<DatedTally>> TotalsByDateAsync(DateOnly through, int dates, CancellationToken cancellation);

    /// <summary>The completed runs for earlier dates, and the older ones for this run's date, nearest first.</summary>
    Task<IReadOnlyList<(long Id, DateOnly Date)>> EarlierAsync(Run run, int most, CancellationToken cancellation);

    /// <summary>By policy number, from after the first <paramref name="skip"/> of them.</summary>
    IAsyncEnumerable<RunNote> NotesAsync(Run run, NoteKind kind, long skip, CancellationToken cancellation);

    Task<string?> ExceptionOfAsync(Run run, string policyNumber, CancellationToken cancellation);

    Task<DateOnly?> LastScheduledDateAsync(CancellationToken cancellation);

    Task<IReadOnlyList<UnfinishedWork>> UnfinishedAsync(CancellationToken cancellation);
}
