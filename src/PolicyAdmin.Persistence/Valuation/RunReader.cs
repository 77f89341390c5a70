using System.Runtime.CompilerServices;
using Microsoft.EntityFrameworkCore;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Valuation;
using PolicyAdmin.Persistence.Model;

namespace PolicyAdmin.Persistence.Valuation;

/// <summary>A run that is still going: the chunks it lacks, and how long ago it last stored anything.</summary>
public sealed record UnfinishedRun(long Id, IReadOnlyList<int> MissingChunks, TimeSpan Idle);

public sealed record DatedTotals(long RunId, DateOnly Date, IReadOnlyList<Contracts.ValuationTotal> Totals);

/// <summary>Reads runs, and their exceptions and warnings.</summary>
public sealed class RunReader(Database database)
{
    private const int WarningsShown = 20;
    private const int PageSize = 200;

    public async Task<Run?> FindAsync(long id, CancellationToken cancellation) => (await ReadAsync(runs => runs.Where(run => run.Id == id), cancellation)).SingleOrDefault();

    /// <summary>The run, for reading its results.</summary>
    /// <exception cref="NotFoundException">There is no such run, or it has no results.</exception>
    public async Task<Run> CompletedAsync(long id, CancellationToken cancellation) => await FindAsync(id, cancellation) switch
    {
        null => throw new NotFoundException($"There is no run {id}."),
        { Status: RunStatus.Running } => throw new NotFoundException($"Run {id} is still running, and shows no results until it is whole."),
        { Status: RunStatus.Failed } failed => throw new NotFoundException($"Run {id} failed, and has no results: {failed.Failure}"),
        var run => run,
    };

    /// <summary>The completed run that counts for the latest date, if there is one.</summary>
    public async Task<Run?> LatestAsync(CancellationToken cancellation) =>
        await database.QueryAsync("SELECT run_id FROM audit.runs WHERE latest ORDER BY valuation_date DESC LIMIT 1", [], row => row.GetInt64(0), cancellation) is [var id]
            ? await FindAsync(id, cancellation)
            : null;

    /// <summary>The totals of the run that counts for each of the latest dates up to one, oldest first.</summary>
    public async Task<IReadOnlyList<DatedTotals>> TotalsByDateAsync(DateOnly through, int dates, CancellationToken cancellation) => await database.QueryAsync(
        """
        SELECT * FROM (
            SELECT DISTINCT ON (valuation_date) id, valuation_date, tally FROM ledger.runs JOIN ledger.run_endings ON run_id = id AND status = 'completed'
            WHERE valuation_date <= $1 ORDER BY valuation_date DESC, id DESC LIMIT $2) latest
        ORDER BY valuation_date
        """,
        [through, dates],
        row => new DatedTotals(row.GetInt64(0), row.GetFieldValue<DateOnly>(1), JsonOutput.Read<RunTally>(row.GetString(2)).Totals),
        cancellation);

    /// <summary>The completed runs for earlier dates, and the older ones for this run's date, nearest first.</summary>
    public async Task<IReadOnlyList<(long Id, DateOnly Date)>> EarlierAsync(Run run, int most, CancellationToken cancellation) => await database.QueryAsync(
        """
        SELECT id, valuation_date FROM ledger.runs JOIN ledger.run_endings ON run_id = id AND status = 'completed'
        WHERE (valuation_date, id) < ($1, $2) ORDER BY valuation_date DESC, id DESC LIMIT $3
        """,
        [run.Date, run.Id, most],
        row => (row.GetInt64(0), row.GetFieldValue<DateOnly>(1)),
        cancellation);

    /// <summary>Newest first, from before that id.</summary>
    public async IAsyncEnumerable<Run> ListAsync(long before, [EnumeratorCancellation] CancellationToken cancellation)
    {
        while (await ReadAsync(runs => runs.Where(run => run.Id < before).OrderByDescending(run => run.Id).Take(PageSize), cancellation) is [.., var last] page)
        {
            foreach (var run in page)
                yield return run;
            before = last.Id;
        }
    }

    /// <summary>By policy number, from after the first <paramref name="skip"/> of them.</summary>
    public async IAsyncEnumerable<RunNote> NotesAsync(Run run, NoteKind kind, long skip, [EnumeratorCancellation] CancellationToken cancellation)
    {
        await using var connection = await database.OpenAsync(cancellation);
        await using var command = connection.Command(
            "SELECT policy_number, reason FROM ledger.run_notes WHERE run_id = $1 AND kind = $2 ORDER BY policy_number, ordinal OFFSET $3", [run.Id, kind.JsonName(), skip]);
        await using var reader = await command.ExecuteReaderAsync(cancellation);
        while (await reader.ReadAsync(cancellation))
            yield return new RunNote(kind, reader.GetString(0), reader.GetString(1));
    }

    public async Task<DateOnly?> LastScheduledDateAsync(CancellationToken cancellation) =>
        (await database.QueryAsync("SELECT max(valuation_date) FROM ledger.runs WHERE trigger = 'scheduled'", [], row => row.GetOrNull<DateOnly?>(0), cancellation))[0];

    public async Task<IReadOnlyList<UnfinishedRun>> UnfinishedAsync(CancellationToken cancellation) => await database.QueryAsync(
        """
        SELECT id,
            ARRAY(SELECT generate_series(0, cardinality(boundaries) - 1) EXCEPT SELECT chunk FROM ledger.run_chunks WHERE run_id = id ORDER BY 1),
            (SELECT clock_timestamp() - recorded_at FROM ledger.journal WHERE position = greatest(runs.position, (SELECT max(position) FROM ledger.run_chunks WHERE run_id = id)))
        FROM ledger.runs WHERE NOT EXISTS (SELECT FROM ledger.run_endings WHERE run_id = id) ORDER BY id
        """,
        [],
        row => new UnfinishedRun(row.GetInt64(0), row.GetFieldValue<int[]>(1), row.GetTimeSpan(2)),
        cancellation);

    internal async Task<string?> ExceptionOfAsync(Run run, string policyNumber, CancellationToken cancellation)
    {
        await using var context = database.NewContext();
        return await context.RunNotes.Where(note => note.RunId == run.Id && note.Kind == "exception" && note.PolicyNumber == policyNumber)
            .Select(note => note.Reason).SingleOrDefaultAsync(cancellation);
    }

    private async Task<List<Run>> ReadAsync(Func<IQueryable<RunEntity>, IQueryable<RunEntity>> choose, CancellationToken cancellation)
    {
        await using var context = database.NewContext();
        var query =
            from run in choose(context.Runs)
            join start in context.Journal on run.Position equals start.Position
            from ending in context.RunEndings.Where(ending => ending.RunId == run.Id).DefaultIfEmpty()
            orderby run.Id descending
            select new
            {
                run.Id,
                run.ValuationDate,
                run.CutOff,
                run.EngineVersion,
                run.Trigger,
                start.Actor,
                StartedAt = start.RecordedAt,
                Chunks = run.Boundaries.Length,
                ChunksDone = context.RunChunks.Count(chunk => chunk.RunId == run.Id),
                Ending = (RunEnding?)ending,
                EndedAt = context.Journal.Where(entry => entry.Position == ending.Position).Select(entry => (DateTimeOffset?)entry.RecordedAt).FirstOrDefault(),
            };

        var runs = new List<Run>();
        foreach (var row in await query.ToListAsync(cancellation))
        {
            var tally = row.Ending?.Tally is { } json ? JsonOutput.Read<RunTally>(json) : RunTally.Sum([]);
            var notes = tally.Control.Warnings == 0
                ? []
                : await context.RunNotes.Where(note => note.RunId == row.Id && note.Kind == "warning").OrderBy(note => note.PolicyNumber).ThenBy(note => note.Ordinal)
                    .Take(WarningsShown).Select(note => new RunNote(NoteKind.Warning, note.PolicyNumber, note.Reason)).ToListAsync(cancellation);
            runs.Add(new Run
            {
                Id = row.Id,
                Date = row.ValuationDate,
                Status = row.Ending is null ? RunStatus.Running : Enum.Parse<RunStatus>(row.Ending.Status, ignoreCase: true),
                Totals = tally.Totals,
                ResultHash = row.Ending?.ResultHash,
                CutOff = row.CutOff,
                EngineVersion = row.EngineVersion,
                Trigger = Enum.Parse<RunTrigger>(row.Trigger, ignoreCase: true),
                Control = tally.Control,
                Warnings = [.. tally.Warnings, .. notes.Select(note => note.ToString())],
                Failure = row.Ending?.Failure,
                Actor = row.Actor,
                StartedAt = row.StartedAt,
                EndedAt = row.EndedAt,
                Chunks = row.Chunks,
                ChunksDone = row.ChunksDone,
            });
        }

        return runs;
    }
}
