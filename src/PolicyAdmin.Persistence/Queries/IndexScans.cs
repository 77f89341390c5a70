using Npgsql;

namespace PolicyAdmin.Persistence.Queries;

/// <summary>
/// For queries that look rows up by key. The planner may read a whole table for each page or each key, while its statistics lag behind an import,
/// or where most stored rows have the same key.
/// </summary>
internal static class IndexScans
{
    /// <summary>
    /// Holds the planner to plain index scans until the transaction ends.
    /// JIT is off because it would compile the few scans that cannot be avoided, such as that of the journal's head.
    /// </summary>
    public static Task UseOnlyIndexScansAsync(this NpgsqlConnection connection, CancellationToken cancellation) =>
        connection.ExecuteAsync("SET LOCAL enable_seqscan = off; SET LOCAL enable_bitmapscan = off; SET LOCAL jit = off", [], cancellation);
}
