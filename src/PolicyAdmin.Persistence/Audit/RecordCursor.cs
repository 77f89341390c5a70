using Npgsql;
using PolicyAdmin.Persistence.Journal;

namespace PolicyAdmin.Persistence.Audit;

/// <summary>Walks one table of history in position order, as the bytes that were hashed. Several can share one connection and its snapshot.</summary>
internal sealed class RecordCursor(ChainedTable table, NpgsqlConnection connection)
{
    private const int RowsAtOnce = 1000;

    private Queue<StoredRecord> _fetched = new();
    private bool _isDrained;

    public ChainedTable Table => table;

    /// <summary>Null past the last row.</summary>
    public StoredRecord? Current { get; private set; }

    public static async Task<RecordCursor> OpenAsync(ChainedTable table, NpgsqlConnection connection, CancellationToken cancellation)
    {
        var entry = table == ChainedTable.Journal
            ? $"hash, concat_ws(' ', type, event_id, 'of policy ' || policy_number, CASE WHEN policy_number IS NULL AND type <> '{EntryTypes.CatalogExtended}' THEN left(body, 100) END) AS description"
            : "NULL::bytea AS hash, NULL::text AS description";
        await connection.ExecuteAsync(
            $"""
            DECLARE {table.Name} NO SCROLL CURSOR FOR
            SELECT position, record_send(ROW({table.Columns})) AS bytes, {entry} FROM ledger.{table.Name} ORDER BY position{(table.HasOrdinal ? ", ordinal" : "")}
            """,
            [],
            cancellation);
        var cursor = new RecordCursor(table, connection);
        await cursor.MoveAsync(cancellation);
        return cursor;
    }

    public async ValueTask MoveAsync(CancellationToken cancellation)
    {
        if (_fetched.Count == 0 && !_isDrained)
        {
            // A row whose position was erased comes last, so it gets the largest one.
            _fetched = new(await connection.QueryAsync(
                $"FETCH {RowsAtOnce} FROM {table.Name}",
                [],
                (Row row) => new StoredRecord(row.Position ?? long.MaxValue, row.Bytes, row.Hash ?? [], row.Description),
                cancellation));
            _isDrained = _fetched.Count < RowsAtOnce;
        }

        Current = _fetched.TryDequeue(out var next) ? next : null;
    }

    private sealed record Row(long? Position, byte[] Bytes, byte[]? Hash, string? Description);
}

/// <summary>A row of history. Only a journal entry has a hash and a description.</summary>
internal sealed record StoredRecord(long Position, byte[] Bytes, byte[] Hash, string? Description);
