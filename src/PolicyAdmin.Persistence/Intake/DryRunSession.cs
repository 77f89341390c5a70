using System.Data;
using Npgsql;
using PolicyAdmin.Persistence.Policies;

namespace PolicyAdmin.Persistence.Intake;

/// <summary>
/// Keeps what earlier batches would have stored in a temporary table, so that memory stays flat,
/// in a transaction that is never committed.
/// </summary>
internal sealed class DryRunSession(NpgsqlConnection connection, ProductCatalog catalog, long lastPosition) : IEventSession
{
    private const string Tried = "pg_temp.tried";

    private IReadOnlyList<NewEntry> _lastBatch = [];
    private LongHistories _histories = new([StoredStates.Journal]);
    private long _lastPosition = lastPosition;
    private bool _hasTable;

    public ProductCatalog Catalog => catalog;

    public static async Task<DryRunSession> BeginAsync(Database database, ProductCatalog catalog, CancellationToken cancellation)
    {
        var connection = await database.OpenAsync(cancellation);
        try
        {
            await connection.BeginTransactionAsync(IsolationLevel.RepeatableRead, cancellation);
            var lastPosition = await connection.ScalarAsync<long>("SELECT position FROM ledger.journal_head", [], cancellation);
            return new DryRunSession(connection, catalog, lastPosition);
        }
        catch
        {
            await connection.DisposeAsync();
            throw;
        }
    }

    public async Task<StoredState> ReadAsync(List<PreparedEvent> events, CancellationToken cancellation)
    {
        await RememberLastBatchAsync(cancellation);
        return await StoredStates.ReadAsync(connection, _histories, events, _lastPosition, cancellation);
    }

    /// <summary>The table is written only when another batch follows, so a check of one batch needs none.</summary>
    public Task StoreAsync(IntakeBatch batch, CancellationToken cancellation)
    {
        _lastBatch = batch.Entries;
        return Task.CompletedTask;
    }

    public ValueTask DisposeAsync() => connection.DisposeAsync();

    private async Task RememberLastBatchAsync(CancellationToken cancellation)
    {
        if (_lastBatch.Count == 0)
            return;
        if (!_hasTable)
        {
            await connection.ExecuteAsync(
                $"""
                CREATE TABLE {Tried} (LIKE ledger.journal);
                CREATE INDEX ON {Tried} (position);
                CREATE INDEX ON {Tried} (event_id);
                CREATE INDEX ON {Tried} (policy_number);
                CREATE INDEX ON {Tried} (({SimilarNumberRows.Likeness("policy_number")})) WHERE type = 'PolicyIssued'
                """,
                [],
                cancellation);
            _histories = new([StoredStates.Journal, Tried]);
            _hasTable = true;
        }

        string?[] Column(Func<PolicyEvent, string> value) => [.. _lastBatch.Select(entry => entry.Event is null ? null : value(entry.Event))];
        await connection.ExecuteAsync(
            $"""
            INSERT INTO {Tried} (position, type, event_id, policy_number, body, recorded_at, actor, hash)
            SELECT $1 + place, type, event_id, policy_number, body, now(), '', ''
            FROM unnest($2, $3, $4, $5) WITH ORDINALITY AS given (type, event_id, policy_number, body, place) WHERE event_id IS NOT NULL
            """,
            [_lastPosition, Column(one => one.Type.ToString()), Column(one => one.EventId), Column(one => one.PolicyNumber), _lastBatch.Select(entry => entry.Content).ToArray()],
            cancellation);
        _lastPosition += _lastBatch.Count;
        _lastBatch = [];
    }
}
