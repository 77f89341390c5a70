using System.Data;
using Npgsql;
using PolicyAdmin.Persistence.Journal;

namespace PolicyAdmin.Persistence.Audit;

/// <summary>Walks one table of history in position order, as the bytes that were hashed, on a connection of its own within a shared snapshot.</summary>
internal sealed class RecordCursor(ChainedTable table, NpgsqlConnection connection) : IAsyncDisposable
{
    private NpgsqlDataReader? _reader;

    public ChainedTable Table => table;

    /// <summary>Null past the last row. A row whose position was erased comes last, at the largest one.</summary>
    public long? Position { get; private set; }

    public byte[] Record => Row.GetFieldValue<byte[]>(1);

    /// <summary>The row's further columns, from index 2.</summary>
    public NpgsqlDataReader Row => _reader ?? throw new InvalidOperationException("The cursor is not open.");

    public async Task OpenAsync(string snapshot, string furtherColumns, CancellationToken cancellation)
    {
        await connection.BeginTransactionAsync(IsolationLevel.RepeatableRead, cancellation);
        await connection.ExecuteAsync($"SET TRANSACTION SNAPSHOT '{snapshot}'; SET LOCAL row_security = off", [], cancellation);
        await using var command = connection.Command(
            $"SELECT position, record_send(ROW({table.Columns})){furtherColumns} FROM ledger.{table.Name} ORDER BY position{(table.HasOrdinal ? ", ordinal" : "")}", []);
        command.CommandTimeout = 0;
        _reader = await command.ExecuteReaderAsync(cancellation);
        await MoveAsync(cancellation);
    }

    public async ValueTask MoveAsync(CancellationToken cancellation) => Position = await Row.ReadAsync(cancellation) ? Row.GetOrNull<long?>(0) ?? long.MaxValue : null;

    public ValueTask DisposeAsync() => connection.DisposeAsync();
}
