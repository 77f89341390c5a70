using Npgsql;
using PolicyAdmin.Persistence.Journal;
using PolicyAdmin.Persistence.Model;

namespace PolicyAdmin.Persistence.Valuation;

/// <summary>
/// Stores a run's cash flows. Each chunk's exact sums wait outside the chain until the run ends, since together they are larger than
/// its reserves. Only their rounded total becomes history.
/// </summary>
internal static class FlowRows
{
    /// <summary>Call it in the transaction that stores the chunk.</summary>
    public static async Task AddChunkAsync(NpgsqlConnection connection, List<RunChunkFlows> rows, CancellationToken cancellation)
    {
        foreach (var row in rows)
        {
            await connection.ExecuteAsync(
                "INSERT INTO ledger.run_chunk_flows (run_id, chunk, product_code, policies, sums) VALUES ($1, $2, $3, $4, $5)",
                [row.RunId, row.Chunk, row.ProductCode, row.Policies, row.Sums],
                cancellation);
        }
    }

    public static List<RunChunkFlows> Pack(ChunkPlan plan, BookFlows flows) =>
        [.. flows.Products.Select(product => new RunChunkFlows(plan.RunId, plan.Chunk, product.ProductCode, product.Sums.Policies, product.Sums.ToBytes()))];

    /// <summary>Each row is added as it comes, so they are never all in memory.</summary>
    public static async Task<BookFlows> SumChunksAsync(Database database, long runId, CancellationToken cancellation)
    {
        var flows = new BookFlows();
        await database.QueryAsync(
            "SELECT run_id, chunk, product_code, policies, sums FROM ledger.run_chunk_flows WHERE run_id = $1",
            [runId],
            (RunChunkFlows row) =>
            {
                flows.Of(row.ProductCode).Add(row.Sums, row.Policies);
                return row.Chunk;
            },
            cancellation);
        return flows;
    }

    /// <summary>Call it in the transaction that ends the run.</summary>
    public static Task RemoveChunksAsync(NpgsqlConnection connection, long runId, CancellationToken cancellation) =>
        connection.ExecuteAsync("DELETE FROM ledger.run_chunk_flows WHERE run_id = $1", [runId], cancellation);

    public static void Attach(this JournalTransaction journal, long runId, ProductFlows flows) => journal.Attach(ChainedTable.RunCashFlows)
        .Int64(runId).Text(flows.ProductCode).Int64(flows.Policies).Text(JsonOutput.Write(flows.Months));

    public static Task<List<ProductFlows>> ReadAsync(Database database, long runId, CancellationToken cancellation) => database.QueryAsync(
        $"SELECT {ChainedTable.RunCashFlows.Columns} FROM ledger.run_cash_flows WHERE run_id = $1 ORDER BY position, ordinal",
        [runId],
        (RunCashFlows row) => new ProductFlows(row.ProductCode, row.Policies, JsonOutput.Read<Int128[][]>(row.Months)),
        cancellation);
}
