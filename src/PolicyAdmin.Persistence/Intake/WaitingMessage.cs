using Npgsql;
using PolicyAdmin.Contracts;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Policies;
using PolicyAdmin.Persistence.Journal;
using PolicyAdmin.Persistence.Policies;

namespace PolicyAdmin.Persistence.Intake;

/// <summary>A message from the outbox, with what it was made from: its stored JSON, or the position of its premium.</summary>
internal sealed record WaitingMessage(object Message, DateTimeOffset CreatedAt, string? Body, long? PremiumPosition)
{
    /// <summary>The messages of the rows that a query gives, as created_at, type, body, first_position and last_position.</summary>
    public static async Task<List<WaitingMessage>> ReadAsync(NpgsqlConnection connection, string query, object[] parameters, CancellationToken cancellation)
    {
        var rows = await connection.QueryAsync(
            query,
            parameters,
            row => new Row(row.GetFieldValue<DateTimeOffset>(0), row.GetString(1), row.GetOrNull<string>(2), row.GetOrNull<long>(3), row.GetOrNull<long>(4)),
            cancellation);
        var messages = rows.Select(FromBody).OfType<WaitingMessage>().ToList();
        if (rows.FindAll(row => row.Body is null) is [_, ..] ranges)
        {
            messages.AddRange(await connection.QueryAsync(
                $"""
                SELECT found.*, {WarningRows.OfFoundPremium}, created_at
                FROM unnest($1, $2, $3) AS wanted (low, high, created_at),
                    LATERAL ({PolicyRows.SelectPremiums} WHERE position BETWEEN low AND high ORDER BY position) found
                """,
                [ranges.Select(range => range.First).ToArray(), ranges.Select(range => range.Last).ToArray(), ranges.Select(range => range.CreatedAt).ToArray()],
                FromPremium,
                cancellation));
        }

        return messages;
    }

    private static WaitingMessage? FromBody(Row row)
    {
        if (row.Body is not { } body)
            return null;

        object message = row.Type switch
        {
            nameof(PolicyEventRejected) => JsonOutput.Read<PolicyEventRejected>(body),
            nameof(ValuationCompleted) => JsonOutput.Read<ValuationCompleted>(body),
            _ => throw new InvalidDataException($"The outbox holds a message of the unknown type {row.Type}."),
        };
        return new WaitingMessage(message, row.CreatedAt, body, PremiumPosition: null);
    }

    private static WaitingMessage FromPremium(NpgsqlDataReader row)
    {
        var record = PolicyRows.ReadPremium(row);
        var warnings = row.GetFieldValue<string[]>(ChainedTable.Premiums.ColumnCount);
        var createdAt = row.GetFieldValue<DateTimeOffset>(ChainedTable.Premiums.ColumnCount + 1);
        return new WaitingMessage(Announcement(record, warnings), createdAt, Body: null, record.Position);
    }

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

    private sealed record Row(DateTimeOffset CreatedAt, string Type, string? Body, long First, long Last);
}
