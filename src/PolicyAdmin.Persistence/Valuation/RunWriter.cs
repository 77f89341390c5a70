using PolicyAdmin.Contracts;
using PolicyAdmin.Persistence.Intake;
using PolicyAdmin.Persistence.Journal;

namespace PolicyAdmin.Persistence.Valuation;

public sealed class RunWriter(Database database, ReserveReader reserves, Outbox outbox) : IRunWriter
{
    /// <summary>The actor of a run's later entries; its first names who asked for it.</summary>
    internal const string Worker = "valuation";

    private const string ChunkIsOver = "SELECT FROM ledger.run_chunks WHERE run_id = $1 AND chunk = $2 UNION ALL SELECT FROM ledger.run_endings WHERE run_id = $1";

    private readonly EarlyHash _earlyHash = new();

    public async Task<long?> StartAsync(DateOnly date, RunTrigger trigger, string actor, int chunkSize, CancellationToken cancellation)
    {
        // Policies that arrive before the lock is taken only make a chunk longer.
        var boundaries = await ChunkBoundaries.FindAsync(database, chunkSize, cancellation);

        await using var journal = await JournalTransaction.BeginAsync(database, cancellation);
        if (trigger == RunTrigger.Scheduled && await journal.Connection.ExistsAsync("SELECT FROM ledger.runs WHERE trigger = 'scheduled' AND valuation_date = $1", [date], cancellation))
            return null;

        var id = await journal.Connection.ScalarAsync<long>("SELECT coalesce(max(id), 0) + 1 FROM ledger.runs", [], cancellation);
        var cutOff = journal.Position;
        journal.Append(EntryTypes.RunStarted, actor, JsonOutput.Write(new { RunId = id, Date = date }));
        journal.Attach(ChainedTable.Runs).Int64(id).Date(date).Int64(cutOff).Text(Run.CurrentEngineVersion).Text(trigger.JsonName()).Array(boundaries);
        await journal.CommitAsync(cancellation);
        return id;
    }

    public async Task<ChunkPlan?> PlanAsync(long runId, int chunk, CancellationToken cancellation)
    {
        var plans = await database.QueryAsync<ChunkPlan>(
            $"""
            SELECT id AS run_id, $2 AS chunk, valuation_date, cut_off, engine_version, recorded_at AS started_at,
                boundaries[$2 + 1] AS first, boundaries[$2 + 2] AS next, cardinality(boundaries) AS chunks
            FROM ledger.runs JOIN ledger.journal USING (position) WHERE id = $1 AND NOT EXISTS ({ChunkIsOver})
            """,
            [runId, chunk],
            cancellation);
        if (plans is not [var plan])
            return null;

        // The chunk must not be stored in another history, where its run's id names another run.
        await database.History.CheckAsync(cancellation);
        return plan;
    }

    public Task<List<PolicyEvent>> EventsAfterIssueAsync(ChunkPlan plan, CancellationToken cancellation) =>
        HoldingRows.EventsAfterIssueAsync(database, RangeOf(plan), plan.CutOff, cancellation);

    public IAsyncEnumerable<List<Holding>> HoldingsAsync(ChunkPlan plan, ProductCatalog catalog, CancellationToken cancellation) =>
        HoldingRows.PagesAsync(database, RangeOf(plan), plan.CutOff, catalog, Valuer.PoliciesAtOnce, cancellation);

    public async Task<bool> StoreAsync(ChunkPlan plan, IAsyncEnumerable<List<ValuedPolicy>> pages, Valuer valuer, CancellationToken cancellation)
    {
        var results = await PackedChunk.OfAsync(plan.RunId, pages);
        var tally = valuer.Tally();
        var flows = FlowRows.Pack(plan, valuer.Flows);
        await using var journal = await JournalTransaction.BeginAsync(database, cancellation);
        if (await journal.Connection.ExistsAsync(ChunkIsOver, [plan.RunId, plan.Chunk], cancellation))
            return true;

        var othersDone = await journal.Connection.ScalarAsync<long>(
            "SELECT count(*) FROM ledger.run_chunks WHERE run_id = $1", [plan.RunId], cancellation);
        journal.Append(EntryTypes.ChunkValued, Worker, JsonOutput.Write(new { plan.RunId, plan.Chunk }));
        journal.Attach(ChainedTable.RunChunks).Int64(plan.RunId).Int32(plan.Chunk).Text(JsonOutput.Write(tally));
        foreach (var block in results.Blocks)
            journal.Attach(block);
        foreach (var note in valuer.Notes)
            journal.Attach(ChainedTable.RunNotes).Int64(plan.RunId).Text(note.Kind.JsonName()).Text(note.PolicyNumber).Text(note.Reason);
        foreach (var details in results.Details)
            journal.Attach(details);
        await FlowRows.AddChunkAsync(journal.Connection, flows, cancellation);
        await journal.CommitAsync(cancellation);
        _earlyHash.Add((plan.StartedAt, plan.RunId), plan.Chunk, results.Lines, tally.Control.Valued);
        return othersDone + 1 == plan.Chunks;
    }

    public async Task<StoredResults> ReadBackAsync(Run run, CancellationToken cancellation)
    {
        var tallies = await database.QueryAsync(
            "SELECT tally FROM ledger.run_chunks WHERE run_id = $1", [run.Id], (string tally) => JsonOutput.Read<RunTally>(tally), cancellation);
        var issued = database.ScalarAsync<long>(
            "SELECT count(*) FROM ledger.premiums WHERE revision = 0 AND position <= $1", [run.CutOff], cancellation);

        var (begun, hashedChunks) = _earlyHash.Take((run.StartedAt, run.Id));
        using var hash = begun;
        const string ChunkStart = "SELECT boundaries[$2 + 1] FROM ledger.runs WHERE id = $1 AND cardinality(boundaries) > $2";
        foreach (var rest in await database.QueryAsync<string>(ChunkStart, [run.Id, hashedChunks], cancellation))
            await reserves.HashAsync(run, rest, hash, cancellation);
        var flows = await FlowRows.SumChunksAsync(database, run.Id, cancellation);
        return new StoredResults(tallies, await issued, hash.Policies, hash.Finish(), flows);
    }

    public async Task<bool> TryCompleteAsync(
        ValuationCompleted completed, RunTally tally, IReadOnlyList<ProductFlows> flows, CancellationToken cancellation)
    {
        await using var journal = await JournalTransaction.BeginAsync(database, cancellation);
        if (await EndAsync(journal, completed.RunId, RunStatus.Completed, cancellation) is not { } ending)
            return false;

        ending.Int64(completed.Policies).Text(completed.ResultHash).Text(JsonOutput.Write(tally)).Text(null);
        foreach (var ofProduct in flows)
            journal.Attach(completed.RunId, ofProduct);
        await outbox.AddAsync(journal, [completed], cancellation);
        await journal.CommitAsync(cancellation);
        return true;
    }

    public async Task FailAsync(long runId, string reason, CancellationToken cancellation)
    {
        await using var journal = await JournalTransaction.BeginAsync(database, cancellation);
        if (await EndAsync(journal, runId, RunStatus.Failed, cancellation) is not { } ending)
            return;
        ending.Int64(0).Text(null).Text(null).Text(reason.Replace('\0', ' '));
        await journal.CommitAsync(cancellation);
    }

    private static NumberRange RangeOf(ChunkPlan plan) => new(plan.First, plan.Next);

    /// <summary>Starts the run's ending for the caller to fill in, unless it has one.</summary>
    private static async Task<RowWriter?> EndAsync(JournalTransaction journal, long runId, RunStatus status, CancellationToken cancellation)
    {
        if (await journal.Connection.ExistsAsync("SELECT FROM ledger.run_endings WHERE run_id = $1", [runId], cancellation))
            return null;
        await FlowRows.RemoveChunksAsync(journal.Connection, runId, cancellation);
        journal.Append(EntryTypes.RunEnded, Worker, JsonOutput.Write(new { RunId = runId, Status = status }));
        return journal.Attach(ChainedTable.RunEndings).Int64(runId).Text(status.JsonName());
    }
}
