using PolicyAdmin.Contracts;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Policies;
using PolicyAdmin.Core.Valuation;
using PolicyAdmin.Persistence.Intake;
using PolicyAdmin.Persistence.Journal;

namespace PolicyAdmin.Persistence.Valuation;

/// <summary>The steps of a run. Each can be taken twice, even at once: the second finds under the journal's lock that it has been done.</summary>
public sealed class RunStore(
    Database database, CatalogStore catalogs, StoredSchedules schedules, RunReader runs, ReserveReader reserves, Outbox outbox, Func<DateTimeOffset, DateOnly> dateAt)
{
    /// <summary>The actor of a run's later entries; its first names who asked for it.</summary>
    internal const string Worker = "valuation";

    private const string ChunkIsOver = "SELECT FROM ledger.run_chunks WHERE run_id = $1 AND chunk = $2 UNION ALL SELECT FROM ledger.run_endings WHERE run_id = $1";

    private readonly EarlyHash _earlyHash = new();

    /// <summary>Fixes a run's cut-off and chunks, and gives its id. Null where the date has had its scheduled run.</summary>
    public async Task<long?> StartAsync(DateOnly date, RunTrigger trigger, string actor, int chunkSize, CancellationToken cancellation)
    {
        // The ranges cover every possible number, so policies that arrive before the lock is taken only make a chunk longer.
        var boundaries = await database.QueryAsync(
            """
            WITH RECURSIVE boundaries (number) AS (
                SELECT '' COLLATE "C"
                UNION ALL
                SELECT (SELECT policy_number FROM ledger.premiums WHERE policy_number > number ORDER BY policy_number OFFSET $1 - 1 LIMIT 1) FROM boundaries WHERE number IS NOT NULL)
            SELECT number FROM boundaries WHERE number IS NOT NULL ORDER BY number
            """,
            [chunkSize],
            row => row.GetString(0),
            cancellation);

        await using var journal = await JournalTransaction.BeginAsync(database, cancellation);
        if (trigger == RunTrigger.Scheduled && await journal.Connection.ExistsAsync("SELECT FROM ledger.runs WHERE trigger = 'scheduled' AND valuation_date = $1", [date], cancellation))
            return null;

        var id = (await journal.Connection.QueryAsync("SELECT coalesce(max(id), 0) + 1 FROM ledger.runs", [], row => row.GetInt64(0), cancellation))[0];
        var cutOff = journal.Position;
        journal.Append(EntryTypes.RunStarted, actor, JsonOutput.Write(new { RunId = id, Date = date }));
        journal.Attach(ChainedTable.Runs).Int64(id).Date(date).Int64(cutOff).Text(Run.CurrentEngineVersion).Text(trigger.JsonName()).Array(boundaries.ToArray());
        await journal.CommitAsync(cancellation);
        return id;
    }

    /// <summary>Gives false where it knows that other chunks are still missing.</summary>
    public async Task<bool> ValueChunkAsync(long runId, int chunk, CancellationToken cancellation)
    {
        var plans = await database.QueryAsync(
            $"""
            SELECT valuation_date, cut_off, engine_version, boundaries[$2 + 1], boundaries[$2 + 2], cardinality(boundaries), recorded_at
            FROM ledger.runs JOIN ledger.journal USING (position) WHERE id = $1 AND NOT EXISTS ({ChunkIsOver})
            """,
            [runId, chunk],
            row => (row.GetFieldValue<DateOnly>(0), row.GetInt64(1), row.GetString(2), new NumberRange(row.GetString(3), row.GetOrNull<string>(4)), row.GetInt32(5), row.GetFieldValue<DateTimeOffset>(6)),
            cancellation);
        if (plans is not [var (date, cutOff, engineVersion, range, chunks, startedAt)])
            return true;
        if (engineVersion != Run.CurrentEngineVersion)
            throw new InvalidOperationException($"The run was started by engine {engineVersion}, and this worker has engine {Run.CurrentEngineVersion}.");

        // The chunk must not be stored in another history, where its run's id names another run.
        await database.History.CheckAsync(cancellation);
        var catalog = await catalogs.AsOfAsync(cutOff, cancellation);
        var valuer = new Valuer(catalog, date, schedules, StatusRules.Current, today: dateAt(startedAt));
        var (blocks, lines) = await ChunkValuation.ValueAsync(database, valuer, catalog, runId, cutOff, range, cancellation);
        var tally = valuer.Tally();
        await using var journal = await JournalTransaction.BeginAsync(database, cancellation);
        if (await journal.Connection.ExistsAsync(ChunkIsOver, [runId, chunk], cancellation))
            return true;

        var othersDone = await journal.Connection.QueryAsync("SELECT count(*) FROM ledger.run_chunks WHERE run_id = $1", [runId], row => row.GetInt64(0), cancellation);
        journal.Append(EntryTypes.ChunkValued, Worker, JsonOutput.Write(new { RunId = runId, Chunk = chunk }));
        journal.Attach(ChainedTable.RunChunks).Int64(runId).Int32(chunk).Text(JsonOutput.Write(tally));
        foreach (var block in blocks)
            journal.Attach(block);
        foreach (var note in valuer.Notes)
            journal.Attach(ChainedTable.RunNotes).Int64(runId).Text(note.Kind.JsonName()).Text(note.PolicyNumber).Text(note.Reason);
        await journal.CommitAsync(cancellation);
        _earlyHash.Add((startedAt, runId), chunk, lines, tally.Control.Valued);
        return othersDone[0] + 1 == chunks;
    }

    /// <summary>Makes the run visible, if all its chunks are stored. Gives whether this call did so.</summary>
    public async Task<bool> CompleteIfWholeAsync(long runId, CancellationToken cancellation)
    {
        if (await runs.FindAsync(runId, cancellation) is not { Status: RunStatus.Running } run || run.ChunksDone < run.Chunks)
            return false;

        var tally = RunTally.Sum(await database.QueryAsync("SELECT tally FROM ledger.run_chunks WHERE run_id = $1", [runId], row => JsonOutput.Read<RunTally>(row.GetString(0)), cancellation));
        var issued = database.QueryAsync("SELECT count(*) FROM ledger.premiums WHERE revision = 0 AND position <= $1", [run.CutOff], row => row.GetInt64(0), cancellation);

        var (begun, hashedChunks) = _earlyHash.Take((run.StartedAt, runId));
        using var hash = begun;
        foreach (var rest in await database.QueryAsync("SELECT boundaries[$2 + 1] FROM ledger.runs WHERE id = $1 AND cardinality(boundaries) > $2", [runId, hashedChunks], row => row.GetString(0), cancellation))
            await reserves.HashAsync(run, rest, hash, cancellation);
        var (control, known) = (tally.Control, (await issued)[0]);
        if (known != control.Known || known != control.Valued + control.OutOfForce + control.Exceptions || hash.Policies != control.Valued)
            throw new InvalidOperationException($"The control totals do not reconcile: {known} policies are known and {hash.Policies} are stored, against {JsonOutput.Write(control)}.");

        var resultHash = hash.Finish();
        await using var journal = await JournalTransaction.BeginAsync(database, cancellation);
        if (await EndAsync(journal, runId, RunStatus.Completed, cancellation) is not { } ending)
            return false;

        ending.Int64(control.Valued).Text(resultHash).Text(JsonOutput.Write(tally)).Text(null);
        var message = new ValuationCompleted { EventId = $"valuation:{runId}:{resultHash}", RunId = runId, Date = run.Date, Policies = control.Valued, Totals = tally.Totals, ResultHash = resultHash };
        await outbox.AddAsync(journal, [message], cancellation);
        await journal.CommitAsync(cancellation);
        return true;
    }

    /// <summary>Ends a run that is still going. What its chunks stored never shows.</summary>
    public async Task FailAsync(long runId, string reason, CancellationToken cancellation)
    {
        await using var journal = await JournalTransaction.BeginAsync(database, cancellation);
        if (await EndAsync(journal, runId, RunStatus.Failed, cancellation) is not { } ending)
            return;
        ending.Int64(0).Text(null).Text(null).Text(reason.Replace('\0', ' '));
        await journal.CommitAsync(cancellation);
    }

    /// <summary>Starts the run's ending for the caller to fill in, unless it has one.</summary>
    private static async Task<RowWriter?> EndAsync(JournalTransaction journal, long runId, RunStatus status, CancellationToken cancellation)
    {
        if (await journal.Connection.ExistsAsync("SELECT FROM ledger.run_endings WHERE run_id = $1", [runId], cancellation))
            return null;
        journal.Append(EntryTypes.RunEnded, Worker, JsonOutput.Write(new { RunId = runId, Status = status }));
        return journal.Attach(ChainedTable.RunEndings).Int64(runId).Text(status.JsonName());
    }
}
