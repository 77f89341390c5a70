using System.Data;
using System.Security.Cryptography;
using Npgsql;

namespace PolicyAdmin.Persistence.Journal;

/// <summary>
/// The only way to write history. It holds the journal's one lock from its start to its commit, which makes position order commit order,
/// and links each entry and its rows into the chain. Disposing it without a commit stores nothing.
/// </summary>
internal sealed class JournalTransaction : IAsyncDisposable
{
    /// <summary>The version that the newest migration leaves in the journal's head.</summary>
    public const int SchemaVersion = 2;

    // The timeout frees the lock of a frozen process where no watchdog may. The clock is read in a statement of its own, so that it is read after the wait.
    private const string Begin = """
        SET LOCAL idle_in_transaction_session_timeout = '20s';
        SELECT position, hash, catalog_position, schema_version FROM ledger.journal_head FOR UPDATE;
        SELECT greatest(recorded_at, clock_timestamp()) AS recorded_at FROM ledger.journal_head;
        SELECT set_config('synchronous_commit', 'on', true) WHERE current_setting('synchronous_commit') = 'off'
        """;

    private static readonly TimeSpan LongestWaitForTurn = TimeSpan.FromSeconds(30);

    private readonly OrderedDictionary<ChainedTable, PooledBytes> _copies = [];
    private readonly PooledBytes _hashed = new();
    private readonly IncrementalHash _sha256 = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
    private readonly SeenHistory _history;
    private NpgsqlTransaction? _transaction;
    private SemaphoreSlim? _turn;
    private byte[] _hash = [];
    private int _ordinal;

    private JournalTransaction(NpgsqlConnection connection, Database database) => (Connection, _turn, _history) = (connection, database.JournalTurn, database.History);

    public NpgsqlConnection Connection { get; }

    /// <summary>The position of the last entry, this transaction's included.</summary>
    public long Position { get; private set; }

    public long CatalogPosition { get; private set; }

    public DateTimeOffset RecordedAt { get; private set; }

    public static async Task<JournalTransaction> BeginAsync(Database database, CancellationToken cancellation)
    {
        if (!await database.JournalTurn.WaitAsync(LongestWaitForTurn, cancellation))
            throw new StoreUnavailableException($"The journal has been busy for {LongestWaitForTurn.TotalSeconds} s.");

        JournalTransaction? journal = null;
        try
        {
            journal = new JournalTransaction(await database.OpenForIntakeAsync(cancellation), database);
            await journal.LockAsync(cancellation);
            await database.History.RequireAsync(journal.Connection, journal.Position, journal._hash, cancellation);
            return journal;
        }
        catch (Exception error)
        {
            if (error is PostgresException { SqlState: PostgresErrorCodes.ReadOnlySqlTransaction })
                database.NoteReadOnly(true);
            if (journal is null)
                database.JournalTurn.Release();
            else
                await journal.DisposeAsync();
            throw;
        }
    }

    public void Append(string type, string actor, string body, string? eventId = null, string? policyNumber = null)
    {
        SealEntry();
        (Position, _ordinal) = (Position + 1, 0);
        if (type == EntryTypes.CatalogExtended)
            CatalogPosition = Position;
        _hashed.Write(_hash);
        Attach(ChainedTable.Journal).Text(type).Text(eventId).Text(policyNumber).Instant(RecordedAt).Text(actor).Text(body);
    }

    /// <summary>Starts a row of the last entry, with its position and ordinal written. Attach rows in the order of <see cref="ChainedTable.Attached"/>.</summary>
    public RowWriter Attach(ChainedTable table)
    {
        if (!_copies.TryGetValue(table, out var copy))
        {
            _copies[table] = copy = new PooledBytes();
            copy.Write([.. "PGCOPY\n"u8, 0xFF, .. "\r\n\0"u8, 0, 0, 0, 0, 0, 0, 0, 0]);
        }

        copy.Int16((short)(table.ColumnCount + (table == ChainedTable.Journal ? 1 : 0)));
        _hashed.Int32(table.ColumnCount);
        var row = new RowWriter(copy, _hashed).Int64(Position);
        return table.HasOrdinal ? row.Int32(_ordinal++) : row;
    }

    public async Task CommitAsync(CancellationToken cancellation)
    {
        await WriteAsync(cancellation);

        // A commit that is given up half way leaves its outcome unknown.
        await _transaction!.CommitAsync(CancellationToken.None);
        _history.Committed(Position, _hash);
        EndTurn();
    }

    /// <summary>Writes all that a commit would, and then takes it back.</summary>
    public async Task WriteAndRollBackAsync(CancellationToken cancellation)
    {
        await WriteAsync(cancellation);
        await _transaction!.RollbackAsync(cancellation);
    }

    public async ValueTask DisposeAsync()
    {
        EndTurn();
        await Connection.DisposeAsync();
        foreach (var copy in _copies.Values)
            copy.Dispose();
        _hashed.Dispose();
        _sha256.Dispose();
    }

    private async Task WriteAsync(CancellationToken cancellation)
    {
        SealEntry();
        foreach (var (table, copy) in _copies)
            await CopyAsync(table, copy, cancellation);

        if (_copies.Count > 0)
        {
            await Connection.ExecuteAsync(
                "UPDATE ledger.journal_head SET position = $1, hash = $2, recorded_at = $3, catalog_position = $4", [Position, _hash, RecordedAt, CatalogPosition], cancellation);
        }
    }

    private void EndTurn() => Interlocked.Exchange(ref _turn, null)?.Release();

    private async Task CopyAsync(ChainedTable table, PooledBytes copy, CancellationToken cancellation)
    {
        copy.Int16(-1);
        var columns = table == ChainedTable.Journal ? $"{table.Columns}, hash" : table.Columns;
        try
        {
            await using var stream = await Connection.BeginRawBinaryCopyAsync($"COPY ledger.{table.Name} ({columns}) FROM STDIN BINARY", cancellation);
            await stream.WriteAsync(copy.Written, cancellation);
        }
        catch (Exception error) when (Connection.State != ConnectionState.Open && !cancellation.IsCancellationRequested)
        {
            // Closing the stream of a broken connection may throw anything, in place of the cause.
            throw Database.OutageOf(error) ?? new StoreUnavailableException($"The connection to PostgreSQL broke: {error.Message}", error);
        }
    }

    private async Task LockAsync(CancellationToken cancellation)
    {
        _transaction = await Connection.BeginTransactionAsync(IsolationLevel.ReadCommitted, cancellation);
        await using var command = Connection.Command(Begin, []);
        await using var reader = await command.ExecuteReaderAsync(cancellation);
        if (!await reader.ReadAsync(cancellation))
            throw new InvalidDataException("The journal has lost its head. Run `policyadmin audit verify`.");
        if (reader.GetInt32("schema_version") is var version and not SchemaVersion)
            throw new StoreUnavailableException(Schema.Mismatch(isNewer: version > SchemaVersion));

        Position = reader.GetInt64("position");
        CatalogPosition = reader.GetInt64("catalog_position");
        _hash = reader.GetFieldValue<byte[]>("hash");
        await reader.NextResultAsync(cancellation);
        await reader.ReadAsync(cancellation);
        RecordedAt = reader.GetFieldValue<DateTimeOffset>("recorded_at");
    }

    private void SealEntry()
    {
        if (_hashed.Length == 0)
            return;

        _sha256.AppendData(_hashed.Written.Span);
        _sha256.GetHashAndReset(_hash);
        _hashed.Clear();
        var journal = _copies[ChainedTable.Journal];
        journal.Int32(_hash.Length);
        journal.Write(_hash);
    }
}
