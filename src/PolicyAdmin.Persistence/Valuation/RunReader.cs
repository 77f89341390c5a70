using System.Runtime.CompilerServices;
using Npgsql;
using PolicyAdmin.Application;
using PolicyAdmin.Application.Valuation;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Valuation;

namespace PolicyAdmin.Persistence.Valuation;

public sealed class RunReader(Database database, BookCalendar calendar) : IRunReader
{
    private const int PageSize = 200;
    private const int NotesInPage = 1000;

    public async Task<Run?> FindAsync(long id, CancellationToken cancellation) => (await ReadAsync("id = $1", id, cancellation)).SingleOrDefault();

    public async Task<IReadOnlyList<DatedTally>> TotalsByDateAsync(DateOnly through, int dates, CancellationToken cancellation) => await database.QueryAsync(
        """
        SELECT * FROM (
            SELECT DISTINCT ON (valuation_date) id, valuation_date, tally FROM ledger.runs JOIN ledger.run_endings ON run_id = id AND status = 'completed'
            WHERE valuation_date <= $1 ORDER BY valuation_date DESC, id DESC LIMIT $2) latest
        ORDER BY valuation_date
        """,
        [through, dates],
        row => new DatedTally(row.GetInt64(0), row.GetFieldValue<DateOnly>(1), JsonOutput.Read<RunTally>(row.GetString(2))),
        cancellation);

    public async Task<IReadOnlyList<(long Id, DateOnly Date)>> EarlierAsync(Run run, int most, CancellationToken cancellation) => await database.QueryAsync(
        """
        SELECT id, valuation_date FROM ledger.runs JOIN ledger.run_endings ON run_id = id AND status = 'completed'
        WHERE (valuation_date, id) < ($1, $2) ORDER BY valuation_date DESC, id DESC LIMIT $3
        """,
        [run.Date, run.Id, most],
        row => (row.GetInt64(0), row.GetFieldValue<DateOnly>(1)),
        cancellation);

    public async IAsyncEnumerable<Run> ListAsync(long before, [EnumeratorCancellation] CancellationToken cancellation)
    {
        while (await ReadAsync("id < $1", before, cancellation) is [.., var last] page)
        {
            foreach (var run in page)
                yield return run;
            before = last.Id;
        }
    }

    public async IAsyncEnumerable<RunNote> NotesAsync(Run run, NoteKind kind, long skip, [EnumeratorCancellation] CancellationToken cancellation)
    {
        // In pages, so that a slow download holds no connection.
        var after = (PolicyNumber: "", Ordinal: -1);
        while (true)
        {
            var page = await database.QueryAsync(
                """
                SELECT policy_number, reason, ordinal FROM ledger.run_notes
                WHERE run_id = $1 AND kind = $2 AND (policy_number, ordinal) > ($3, $4) ORDER BY policy_number, ordinal OFFSET $5 LIMIT $6
                """,
                [run.Id, kind.JsonName(), after.PolicyNumber, after.Ordinal, skip, NotesInPage],
                row => (Note: new RunNote(kind, row.GetString(0), row.GetString(1)), Ordinal: row.GetInt32(2)),
                cancellation);
            foreach (var (note, _) in page)
                yield return note;
            if (page.Count < NotesInPage)
                yield break;
            (after, skip) = ((page[^1].Note.PolicyNumber, page[^1].Ordinal), 0);
        }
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

    public async Task<string?> ExceptionOfAsync(Run run, string policyNumber, CancellationToken cancellation) => (await database.QueryAsync(
        "SELECT reason FROM ledger.run_notes WHERE run_id = $1 AND kind = 'exception' AND policy_number = $2", [run.Id, policyNumber], row => row.GetString(0), cancellation)).SingleOrDefault();

    private Run Read(NpgsqlDataReader row)
    {
        var tally = row.GetOrNull<string>(9) is { } json ? JsonOutput.Read<RunTally>(json) : RunTally.Sum([]);
        var date = row.GetFieldValue<DateOnly>(1);
        var startedAt = row.GetFieldValue<DateTimeOffset>(11);
        return new Run
        {
            Id = row.GetInt64(0),
            Date = date,
            CutOff = row.GetInt64(2),
            EngineVersion = row.GetString(3),
            Trigger = Enum.Parse<RunTrigger>(row.GetString(4), ignoreCase: true),
            Chunks = row.GetInt32(5),
            Status = Enum.Parse<RunStatus>(row.GetString(6), ignoreCase: true),
            ResultHash = row.GetOrNull<string>(7),
            Failure = row.GetOrNull<string>(8),
            Totals = tally.Totals,
            Control = tally.Control,
            Actor = row.GetString(10),
            StartedAt = startedAt,
            EndedAt = row.GetOrNull<DateTimeOffset?>(12),
            ChunksDone = (int)row.GetInt64(13),
            Warnings = [.. RunWarnings.FarAhead(date, calendar.DateAt(startedAt)), .. tally.Warnings, .. row.GetFieldValue<string[]>(14)],
        };
    }

    // Plain SQL, because building EF Core's model would add a second to every command that reads a run.
    private Task<List<Run>> ReadAsync(string condition, long id, CancellationToken cancellation) => database.QueryAsync(
        $"""
        SELECT id, valuation_date, cut_off, engine_version, trigger, cardinality(boundaries), coalesce(status, 'running'), result_hash, failure, tally,
            started.actor, started.recorded_at, (SELECT recorded_at FROM ledger.journal WHERE position = ending.position),
            (SELECT count(*) FROM ledger.run_chunks WHERE run_id = id),
            ARRAY(
                SELECT format('policy %s: %s', policy_number, reason) FROM ledger.run_notes
                WHERE run_id = id AND kind = 'warning' AND status = 'completed' ORDER BY policy_number, ordinal LIMIT {IRunReader.WarningsShown})
        FROM ledger.runs JOIN ledger.journal started USING (position) LEFT JOIN ledger.run_endings ending ON run_id = id
        WHERE {condition} ORDER BY id DESC LIMIT {PageSize}
        """,
        [id],
        Read,
        cancellation);
}
