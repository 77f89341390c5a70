using System.Runtime.CompilerServices;
using PolicyAdmin.Application.Analyses;
using PolicyAdmin.Persistence.Valuation;

namespace PolicyAdmin.Persistence.Analyses;

/// <summary>Analyses are outside the journal, so nothing here takes its lock.</summary>
public sealed class AnalysisStore(Database database, Schema schema) : IAnalysisStore
{
    private const string Columns = """
        id, kind, request, cut_off, engine_version, actor, started_at, ended_at, status, result, failure, cardinality(boundaries) AS chunks,
        CASE status WHEN 'completed' THEN cardinality(boundaries)
            ELSE (SELECT count(*)::int FROM ledger.analysis_chunks WHERE analysis_id = id) END AS chunks_done
        """;

    public async Task<Analysis> StartAsync(
        AnalysisKind kind, string request, long? cutOff, string actor, int chunkSize, CancellationToken cancellation)
    {
        await RequireWritableAsync(cancellation);
        var boundaries = await ChunkBoundaries.FindAsync(database, chunkSize, cancellation);

        // Position order is commit order, so all up to the head's position can be read, and will never change.
        return await database.ScalarAsync<Analysis>(
            $"""
            INSERT INTO ledger.analyses (kind, request, cut_off, engine_version, boundaries, actor, started_at, status)
            SELECT $1, $2, coalesce($3::bigint, position), $4, $5, $6, clock_timestamp(), 'running' FROM ledger.journal_head
            RETURNING {Columns}
            """,
            [kind.JsonName(), request, cutOff, Run.CurrentEngineVersion, boundaries, actor],
            cancellation);
    }

    public async Task<Analysis?> FindAsync(long id, CancellationToken cancellation) =>
        (await database.QueryAsync<Analysis>($"SELECT {Columns} FROM ledger.analyses WHERE id = $1", [id], cancellation)).SingleOrDefault();

    public async Task<IReadOnlyList<UnfinishedWork>> UnfinishedAsync(CancellationToken cancellation) => await database.QueryAsync(
        """
        SELECT id,
            ARRAY(SELECT generate_series(0, cardinality(boundaries) - 1)
                EXCEPT SELECT chunk FROM ledger.analysis_chunks WHERE analysis_id = id ORDER BY 1) AS missing,
            clock_timestamp() - greatest(started_at, (SELECT max(stored_at) FROM ledger.analysis_chunks WHERE analysis_id = id)) AS idle
        FROM ledger.analyses WHERE status = 'running' ORDER BY id
        """,
        [],
        (UnfinishedRow row) => new UnfinishedWork(row.Id, row.Missing, row.Idle),
        cancellation);

    public async Task<AnalysisChunk?> PlanAsync(long id, int chunk, CancellationToken cancellation)
    {
        var plans = await database.QueryAsync<AnalysisChunk>(
            $"""
            SELECT {Columns}, $2 AS chunk, boundaries[$2 + 1] AS first, boundaries[$2 + 2] AS next
            FROM ledger.analyses
            WHERE id = $1 AND status = 'running' AND NOT EXISTS (SELECT FROM ledger.analysis_chunks WHERE analysis_id = $1 AND chunk = $2)
            """,
            [id, chunk],
            cancellation);
        if (plans is not [var plan])
            return null;

        // This notes the history that the chunk is read from, so that it is not stored in another.
        await RequireWritableAsync(cancellation);
        return plan;
    }

    public async IAsyncEnumerable<List<Holding>> HoldingsAsync(
        AnalysisChunk chunk, ProductCatalog catalog, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var range = new NumberRange(chunk.First, chunk.Next);
        var cutOff = chunk.Analysis.CutOff;
        var events = (await HoldingRows.EventsAfterIssueAsync(database, range, cutOff, cancellation)).ToLookup(one => one.PolicyNumber);
        await foreach (var page in HoldingRows.PagesAsync(database, range, cutOff, catalog, Valuer.PoliciesAtOnce, cancellation))
        {
            foreach (var holding in page.Where(holding => events.Contains(holding.PolicyNumber)))
                holding.Events = [.. events[holding.PolicyNumber]];
            yield return page;
        }
    }

    public async Task StoreAsync(AnalysisChunk chunk, string part, CancellationToken cancellation)
    {
        await RequireWritableAsync(cancellation);
        await using var connection = await database.OpenAsync(cancellation);

        // The row's lock keeps a late part from being left behind by the ending. After a restore the id may name another analysis.
        await connection.ExecuteAsync(
            """
            INSERT INTO ledger.analysis_chunks (analysis_id, chunk, part, stored_at)
            SELECT id, $3, $4, clock_timestamp() FROM ledger.analyses WHERE id = $1 AND started_at = $2 AND status = 'running' FOR SHARE
            ON CONFLICT DO NOTHING
            """,
            [chunk.Analysis.Id, chunk.Analysis.StartedAt, chunk.Chunk, part],
            cancellation);
    }

    public async Task<IReadOnlyList<string>> PartsAsync(long id, CancellationToken cancellation) =>
        await database.QueryAsync<string>("SELECT part FROM ledger.analysis_chunks WHERE analysis_id = $1 ORDER BY chunk", [id], cancellation);

    public Task<bool> TryCompleteAsync(long id, string result, CancellationToken cancellation) =>
        TryEndAsync(id, AnalysisStatus.Completed, result, failure: null, cancellation);

    public Task FailAsync(long id, string reason, CancellationToken cancellation) =>
        TryEndAsync(id, AnalysisStatus.Failed, result: null, reason.Replace('\0', ' '), cancellation);

    private async Task<bool> TryEndAsync(long id, AnalysisStatus status, string? result, string? failure, CancellationToken cancellation)
    {
        await RequireWritableAsync(cancellation);
        await using var connection = await database.OpenAsync(cancellation);
        await using var transaction = await connection.BeginTransactionAsync(cancellation);
        var ended = await connection.ExecuteAsync(
            "UPDATE ledger.analyses SET status = $2, result = $3, failure = $4, ended_at = clock_timestamp() WHERE id = $1 AND status = 'running'",
            [id, status.JsonName(), result, failure],
            cancellation);
        await connection.ExecuteAsync("DELETE FROM ledger.analysis_chunks WHERE analysis_id = $1", [id], cancellation);
        await transaction.CommitAsync(cancellation);
        return ended == 1;
    }

    /// <summary>The journal's own checks. A process that has seen a lost history may hold the wrong catalog.</summary>
    private async Task RequireWritableAsync(CancellationToken cancellation)
    {
        await schema.RequireWritableAsync(cancellation);
        await database.History.CheckAsync(cancellation);
        if (database.History.Loss is { } loss)
            throw new StoreUnavailableException(loss);
    }

    private sealed record UnfinishedRow(long Id, int[] Missing, TimeSpan Idle);
}
