using System.Data;
using Npgsql;
using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Intake;
using PolicyAdmin.Core.Policies;
using PolicyAdmin.Persistence.Policies;

namespace PolicyAdmin.Persistence.Intake;

/// <summary>
/// Gives the outcomes that events would have, and stores nothing. Each batch knows what the earlier ones would have stored:
/// that is kept in a temporary table, so that memory stays flat, in a transaction that is never committed.
/// </summary>
public sealed class DryRun : IAsyncDisposable
{
    private const string Tried = "pg_temp.tried";

    private readonly NpgsqlConnection _connection;
    private readonly EventIntake _intake;
    private readonly ProductCatalog _catalog;
    private IReadOnlyList<NewEntry> _lastBatch = [];
    private LongHistories _histories = new([StoredStates.Journal]);
    private long _lastPosition;
    private bool _hasTable;

    private DryRun(NpgsqlConnection connection, EventIntake intake, ProductCatalog catalog)
    {
        _connection = connection;
        _intake = intake;
        _catalog = catalog;
    }

    /// <summary>Prices the events at once, and decides them when <paramref name="earlier"/>, the batch before, has succeeded.</summary>
    public async Task<IReadOnlyList<EventOutcome>> CheckAsync(IReadOnlyList<IncomingEvent> events, Task earlier, CancellationToken cancellation)
    {
        var prepared = _intake.Prepare(events, _catalog);
        await earlier;
        await RememberLastBatchAsync(cancellation);
        var stored = await StoredStates.ReadAsync(_connection, _histories, prepared, _lastPosition, cancellation);
        var batch = _intake.NewBatch(_catalog, stored);
        var outcomes = prepared.ConvertAll(batch.Take);
        _lastBatch = batch.Entries;
        return outcomes;
    }

    public ValueTask DisposeAsync() => _connection.DisposeAsync();

    internal static async Task<DryRun> BeginAsync(Database database, EventIntake intake, ProductCatalog catalog, CancellationToken cancellation)
    {
        var dryRun = new DryRun(await database.OpenAsync(cancellation), intake, catalog);
        try
        {
            await dryRun._connection.BeginTransactionAsync(IsolationLevel.RepeatableRead, cancellation);
            dryRun._lastPosition = (await dryRun._connection.QueryAsync("SELECT position FROM ledger.journal_head", [], row => row.GetInt64(0), cancellation))[0];
            return dryRun;
        }
        catch
        {
            await dryRun.DisposeAsync();
            throw;
        }
    }

    private async Task RememberLastBatchAsync(CancellationToken cancellation)
    {
        if (_lastBatch.Count == 0)
            return;
        if (!_hasTable)
        {
            await _connection.ExecuteAsync(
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
        await _connection.ExecuteAsync(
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
