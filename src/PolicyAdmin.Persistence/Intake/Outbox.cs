using Npgsql;
using PolicyAdmin.Contracts;
using PolicyAdmin.Persistence.Journal;

namespace PolicyAdmin.Persistence.Intake;

/// <summary>
/// Messages wait here from their commit until a broker has confirmed them. Premiums are stored already, so one row names a range of them.
/// A message that the broker refuses moves to a table of its own, where it holds up no other.
/// </summary>
public sealed class Outbox(Database database) : IOutbox
{
    private const string SchemaIsOurs = "(SELECT schema_version FROM ledger.journal_head) = $2";

    private const string TakeOldest = $"""
        WITH oldest AS (SELECT id, messages FROM ledger.outbox WHERE {SchemaIsOurs} ORDER BY id LIMIT $1 FOR UPDATE SKIP LOCKED),
        counted AS (SELECT id, sum(messages) OVER (ORDER BY id) - messages AS before FROM oldest)
        DELETE FROM ledger.outbox WHERE id = ANY(ARRAY(SELECT id FROM counted WHERE before < $1))
        RETURNING created_at, type, body, first_position, last_position
        """;

    // One that is refused again gets a new id, so a message that can never be sent does not stay at the front.
    private const string TakeRefused = $"""
        DELETE FROM ledger.refused_messages WHERE type = $3 AND id = ANY(ARRAY(
            SELECT id FROM ledger.refused_messages WHERE type = $3 AND {SchemaIsOurs} ORDER BY id LIMIT $1 FOR UPDATE SKIP LOCKED))
        RETURNING created_at, type, body, premium_position AS first_position, premium_position AS last_position
        """;

    // A transaction that is cut off while the broker confirms would publish the same messages for ever. The watchdog frees a frozen process's rows.
    private const string AllowTimeToPublish = """
        SELECT set_config(name, value, true) FROM (VALUES ('idle_in_transaction_session_timeout', '60s'), ('transaction_timeout', '0')) wanted (name, value)
        WHERE current_setting(name, true) IS NOT NULL
        """;

    public Task<Relayed> RelayAsync(Publish publish, CancellationToken cancellation) =>
        RelayAsync(TakeOldest, [IOutbox.MessagesAtOnce, JournalTransaction.SchemaVersion], publish, cancellation);

    public Task<Relayed> RetryRefusedAsync(string type, int most, Publish publish, CancellationToken cancellation) =>
        RelayAsync(TakeRefused, [most, JournalTransaction.SchemaVersion, type], publish, cancellation);

    internal async Task AddAsync<TMessage>(JournalTransaction journal, IReadOnlyList<TMessage> messages, CancellationToken cancellation)
    {
        if (!database.KeepsOutbox || messages.Count == 0)
            return;
        await journal.Connection.ExecuteAsync(
            "INSERT INTO ledger.outbox (created_at, type, messages, body) SELECT $1, $2, 1, unnest($3)",
            [journal.RecordedAt, typeof(TMessage).Name, messages.Select(JsonOutput.Write).ToArray()],
            cancellation);
    }

    internal async Task AddPremiumsAsync(JournalTransaction journal, IReadOnlyList<PremiumRecord> premiums, CancellationToken cancellation)
    {
        if (!database.KeepsOutbox || premiums.Count == 0)
            return;
        var ranges = premiums.Chunk(IOutbox.MessagesAtOnce).ToList();
        await journal.Connection.ExecuteAsync(
            "INSERT INTO ledger.outbox (created_at, type, messages, first_position, last_position) SELECT $1, $2, * FROM unnest($3, $4, $5)",
            [
                journal.RecordedAt, nameof(PremiumCalculated), ranges.Select(range => range.Length).ToArray(),
                ranges.Select(range => range[0].Position).ToArray(), ranges.Select(range => range[^1].Position).ToArray(),
            ],
            cancellation);
    }

    private static Task<int> KeepRefusedAsync(NpgsqlConnection connection, List<WaitingMessage> refused) => connection.ExecuteAsync(
        "INSERT INTO ledger.refused_messages (created_at, type, body, premium_position) SELECT * FROM unnest($1, $2, $3, $4)",
        [
            refused.Select(one => one.CreatedAt).ToArray(), refused.Select(one => one.Message.GetType().Name).ToArray(),
            refused.Select(one => one.Body).ToArray(), refused.Select(one => one.PremiumPosition).ToArray(),
        ],
        CancellationToken.None);

    private async Task<Relayed> RelayAsync(string take, object[] parameters, Publish publish, CancellationToken cancellation)
    {
        try
        {
            await using var connection = await database.OpenAsync(cancellation);
            await using var transaction = await connection.BeginTransactionAsync(cancellation);
            var waiting = await WaitingMessage.ReadAsync(connection, take, parameters, cancellation);
            IReadOnlyList<int> refused = [];
            if (waiting.Count > 0)
            {
                await connection.ExecuteAsync(AllowTimeToPublish, [], cancellation);
                refused = await publish(waiting.ConvertAll(one => one.Message), cancellation);
            }

            if (refused.Count > 0)
                await KeepRefusedAsync(connection, [.. refused.Select(place => waiting[place])]);
            await transaction.CommitAsync(CancellationToken.None);
            return new Relayed(waiting.Count, refused.Count);
        }
        catch (NpgsqlException error) when (Database.OutageOf(error) is { } outage)
        {
            throw outage;
        }
    }
}
