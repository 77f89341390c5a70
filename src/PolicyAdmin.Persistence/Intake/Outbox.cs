using Npgsql;
using PolicyAdmin.Contracts;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Intake;
using PolicyAdmin.Core.Policies;
using PolicyAdmin.Persistence.Journal;
using PolicyAdmin.Persistence.Policies;

namespace PolicyAdmin.Persistence.Intake;

/// <summary>Messages wait here from their commit until a broker has confirmed them. Premiums are stored already, so one row names a range of them.</summary>
public sealed class Outbox(Database database) : IOutbox
{
    private const int MessagesAtOnce = 500;

    public async Task<int> RelayAsync(Func<IReadOnlyList<object>, CancellationToken, Task> publish, CancellationToken cancellation)
    {
        try
        {
            await using var connection = await database.OpenAsync(cancellation);
            await using var transaction = await connection.BeginTransactionAsync(cancellation);
            var messages = await TakeAsync(connection, cancellation);
            if (messages.Count > 0)
                await publish(messages, cancellation);
            await transaction.CommitAsync(CancellationToken.None);
            return messages.Count;
        }
        catch (NpgsqlException error) when (Database.OutageOf(error) is { } outage)
        {
            throw outage;
        }
    }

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
        var ranges = premiums.Chunk(MessagesAtOnce).ToList();
        await journal.Connection.ExecuteAsync(
            "INSERT INTO ledger.outbox (created_at, type, messages, first_position, last_position) SELECT $1, $2, * FROM unnest($3, $4, $5)",
            [
                journal.RecordedAt, nameof(PremiumCalculated), ranges.Select(range => range.Length).ToArray(),
                ranges.Select(range => range[0].Position).ToArray(), ranges.Select(range => range[^1].Position).ToArray(),
            ],
            cancellation);
    }

    private static async Task<List<object>> TakeAsync(NpgsqlConnection connection, CancellationToken cancellation)
    {
        var rows = await connection.QueryAsync(
            """
            WITH oldest AS (
                SELECT id, messages FROM ledger.outbox WHERE (SELECT schema_version FROM ledger.journal_head) = $2 ORDER BY id LIMIT $1 FOR UPDATE SKIP LOCKED),
            counted AS (SELECT id, sum(messages) OVER (ORDER BY id) - messages AS before FROM oldest)
            DELETE FROM ledger.outbox WHERE id = ANY(ARRAY(SELECT id FROM counted WHERE before < $1))
            RETURNING type, body, first_position, last_position
            """,
            [MessagesAtOnce, JournalTransaction.SchemaVersion],
            row => (Message: row.IsDBNull(1) ? null : ReadMessage(row.GetString(0), row.GetString(1)), First: row.GetOrNull<long>(2), Last: row.GetOrNull<long>(3)),
            cancellation);
        var messages = rows.Select(row => row.Message).OfType<object>().ToList();
        if (rows.FindAll(row => row.Message is null) is [_, ..] ranges)
        {
            messages.AddRange(await connection.QueryAsync(
                $"""
                SELECT found.*, {WarningRows.OfFoundPremium}
                FROM unnest($1, $2) AS wanted (low, high), LATERAL ({PolicyRows.SelectPremiums} WHERE position BETWEEN low AND high ORDER BY position) found
                """,
                [ranges.Select(range => range.First).ToArray(), ranges.Select(range => range.Last).ToArray()],
                row => Announcement(PolicyRows.ReadPremium(row), row.GetFieldValue<string[]>(ChainedTable.Premiums.ColumnCount)),
                cancellation));
        }

        return messages;
    }

    private static object ReadMessage(string type, string body) => type switch
    {
        nameof(PolicyEventRejected) => JsonOutput.Read<PolicyEventRejected>(body),
        nameof(ValuationCompleted) => JsonOutput.Read<ValuationCompleted>(body),
        _ => throw new InvalidDataException($"The outbox holds a message of the unknown type {type}."),
    };

    private static PremiumCalculated Announcement(PremiumRecord record, string[] warnings)
    {
        var premium = record.ToPremium();
        return new PremiumCalculated
        {
            EventId = $"premium:{record.Revision}:{record.PolicyNumber}",
            PolicyNumber = record.PolicyNumber,
            ProductCode = record.ProductCode,
            NetAnnualPremium = premium.NetAnnualPremium,
            GrossAnnualPremium = premium.GrossAnnualPremium,
            Instalment = premium.Instalment,
            Currency = premium.Currency,
            BasisCode = premium.BasisCode,
            Revision = premium.Revision,
            ChargedAnnualPremium = premium.ChargedAnnualPremium,
            Margin = premium.Margin,
            Warnings = [.. warnings.Union(premium.Warnings())],
        };
    }
}
