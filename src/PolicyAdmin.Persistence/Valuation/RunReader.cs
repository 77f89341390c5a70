namespace PolicyAdmin.Persistence.Valuation;

public sealed class RunReader(Database database, BookCalendar calendar) : IRunReader
{
    private const int PageSize = 200;
    private const int NotesInPage = 1000;

    public async Task<Run?> FindAsync(long id, CancellationToken cancellation) => (await ReadAsync("id = $1", id, cancellation)).SingleOrDefault();

    public async Task<IReadOnlyList<DatedTally>> TotalsByDateAsync(DateOnly through, int dates, CancellationToken cancellation)
    {
        var latest = await database.ListAsync<TallyRow>(
            $"""
            SELECT DISTINCT ON (valuation_date) id, valuation_date, tally
            FROM ledger.runs JOIN ledger.run_endings ON run_id = id AND status = 'completed'
            WHERE valuation_date <= {through} ORDER BY valuation_date DESC, id DESC LIMIT {dates}
            """,
            cancellation);
        return [.. latest.Select(row => new DatedTally(row.Id, row.ValuationDate, JsonOutput.Read<RunTally>(row.Tally))).Reverse()];
    }

    public async Task<IReadOnlyList<(long Id, DateOnly Date)>> EarlierAsync(Run run, int most, CancellationToken cancellation) =>
        await database.ListAsync(
            ledger => ledger.Runs
                .Where(one => ledger.RunEndings.Any(ending => ending.RunId == one.Id && ending.Status == "completed"))
                .Where(one => one.ValuationDate < run.Date || (one.ValuationDate == run.Date && one.Id < run.Id))
                .OrderByDescending(one => one.ValuationDate).ThenByDescending(one => one.Id).Take(most)
                .Select(one => new ValueTuple<long, DateOnly>(one.Id, one.ValuationDate)),
            cancellation);

    public IAsyncEnumerable<Run> ListAsync(long before, CancellationToken cancellation) =>
        Paging.ItemsAsync<Run>(last => ReadAsync("id < $1", last?.Id ?? before, cancellation));

    public IAsyncEnumerable<RunNote> NotesAsync(Run run, NoteKind kind, long skip, CancellationToken cancellation) => Paging
        .ItemsAsync<NoteRow>(last => database.ListAsync<NoteRow>(
            $"""
            SELECT policy_number, reason, ordinal FROM ledger.run_notes
            WHERE run_id = {run.Id} AND kind = {kind.JsonName()}
                AND (policy_number, ordinal) > ({last?.PolicyNumber ?? ""}, {last?.Ordinal ?? -1})
            ORDER BY policy_number, ordinal OFFSET {(last is null ? skip : 0)} LIMIT {NotesInPage}
            """,
            cancellation))
        .Select(row => new RunNote(kind, row.PolicyNumber, row.Reason));

    public Task<DateOnly?> LastScheduledDateAsync(CancellationToken cancellation) =>
        database.ScalarAsync<DateOnly?>("SELECT max(valuation_date) FROM ledger.runs WHERE trigger = 'scheduled'", [], cancellation);

    public async Task<IReadOnlyList<UnfinishedWork>> UnfinishedAsync(CancellationToken cancellation) => await database.QueryAsync(
        """
        SELECT id,
            ARRAY(SELECT generate_series(0, cardinality(boundaries) - 1) EXCEPT SELECT chunk FROM ledger.run_chunks WHERE run_id = id ORDER BY 1) AS missing,
            (SELECT clock_timestamp() - recorded_at FROM ledger.journal
                WHERE position = greatest(runs.position, (SELECT max(position) FROM ledger.run_chunks WHERE run_id = id))) AS idle
        FROM ledger.runs WHERE NOT EXISTS (SELECT FROM ledger.run_endings WHERE run_id = id) ORDER BY id
        """,
        [],
        (UnfinishedRow row) => new UnfinishedWork(row.Id, row.Missing, row.Idle),
        cancellation);

    public async Task<string?> ExceptionOfAsync(Run run, string policyNumber, CancellationToken cancellation) => (await database.ListAsync(
        ledger => ledger.RunNotes
            .Where(note => note.RunId == run.Id && note.Kind == "exception" && note.PolicyNumber == policyNumber)
            .Select(note => note.Reason),
        cancellation)).SingleOrDefault();

    private Run Describe(RunRow row)
    {
        var tally = row.Tally is null ? RunTally.Sum([]) : JsonOutput.Read<RunTally>(row.Tally);
        return new Run
        {
            Id = row.Id,
            Date = row.ValuationDate,
            CutOff = row.CutOff,
            EngineVersion = row.EngineVersion,
            Trigger = row.Trigger,
            Chunks = row.Chunks,
            Status = row.Status,
            ResultHash = row.ResultHash,
            Failure = row.Failure,
            Totals = tally.Totals,
            Control = tally.Control,
            Actor = row.Actor,
            StartedAt = row.StartedAt,
            EndedAt = row.EndedAt,
            ChunksDone = row.ChunksDone,
            Warnings = [.. RunWarnings.FarAhead(row.ValuationDate, calendar.DateAt(row.StartedAt)), .. tally.Warnings, .. row.Warnings],
        };
    }

    // Plain SQL, because a run's own steps read it, and starting EF Core would add most of a second to them.
    private Task<List<Run>> ReadAsync(string condition, long id, CancellationToken cancellation) => database.QueryAsync<RunRow, Run>(
        $"""
        SELECT id, valuation_date, cut_off, engine_version, trigger, cardinality(boundaries) AS chunks,
            coalesce(status, 'running') AS status, result_hash, failure, tally, started.actor, started.recorded_at AS started_at,
            (SELECT recorded_at FROM ledger.journal WHERE position = ending.position) AS ended_at,
            (SELECT count(*)::int FROM ledger.run_chunks WHERE run_id = id) AS chunks_done,
            ARRAY(
                SELECT format('policy %s: %s', policy_number, reason) FROM ledger.run_notes
                WHERE run_id = id AND kind = 'warning' AND status = 'completed'
                ORDER BY policy_number, ordinal LIMIT {IRunReader.WarningsShown}) AS warnings
        FROM ledger.runs JOIN ledger.journal started USING (position) LEFT JOIN ledger.run_endings ending ON run_id = id
        WHERE {condition} ORDER BY id DESC LIMIT {PageSize}
        """,
        [id],
        Describe,
        cancellation);

    private sealed record RunRow(
        long Id, DateOnly ValuationDate, long CutOff, string EngineVersion, RunTrigger Trigger, int Chunks, RunStatus Status,
        string? ResultHash, string? Failure, string? Tally, string Actor, DateTimeOffset StartedAt, DateTimeOffset? EndedAt,
        int ChunksDone, string[] Warnings);

    private sealed record NoteRow(string PolicyNumber, string Reason, int Ordinal);

    private sealed record TallyRow(long Id, DateOnly ValuationDate, string Tally);

    private sealed record UnfinishedRow(long Id, int[] Missing, TimeSpan Idle);
}
