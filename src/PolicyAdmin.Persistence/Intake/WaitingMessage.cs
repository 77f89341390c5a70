using Npgsql;
using PolicyAdmin.Contracts;
using PolicyAdmin.Persistence.Policies;

namespace PolicyAdmin.Persistence.Intake;

/// <summary>A message from the outbox, with what it was made from: its stored JSON, or the position of its premium.</summary>
internal sealed record WaitingMessage(object Message, DateTimeOffset CreatedAt, string? Body, long? PremiumPosition)
{
    /// <summary>The messages of the rows that a query gives, as created_at, type, body, first_position and last_position.</summary>
    public static async Task<List<WaitingMessage>> ReadAsync(NpgsqlConnection connection, string query, object[] parameters, CancellationToken cancellation)
    {
        var rows = await connection.QueryAsync<Row>(query, parameters, cancellation);
        var messages = rows.Select(FromBody).OfType<WaitingMessage>().ToList();
        if (rows.FindAll(row => row.Body is null) is [_, ..] ranges)
        {
            T[] Column<T>(Func<Row, T> value) => [.. ranges.Select(value)];
            messages.AddRange(await connection.QueryAsync(
                $"""
                SELECT found.*, {WarningRows.OfFoundPremium} AS warnings, created_at
                FROM unnest($1, $2, $3) AS wanted (low, high, created_at),
                    LATERAL ({PolicyRows.SelectPremiums} WHERE position BETWEEN low AND high ORDER BY position) found
                """,
                [Column(range => range.FirstPosition), Column(range => range.LastPosition), Column(range => range.CreatedAt)],
                (PremiumRow row) => new WaitingMessage(Announcement(row), row.CreatedAt, Body: null, row.Premium.Position),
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

    private static PremiumCalculated Announcement(PremiumRow row)
    {
        var record = row.Premium;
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
            Warnings = [.. row.Warnings.Union(premium.Warnings())],
        };
    }

    private sealed record Row(DateTimeOffset CreatedAt, string Type, string? Body, long? FirstPosition, long? LastPosition);

    private sealed record PremiumRow(PremiumRecord Premium, string[] Warnings, DateTimeOffset CreatedAt);
}
