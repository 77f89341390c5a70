using Npgsql;
using PolicyAdmin.Persistence.Journal;

namespace PolicyAdmin.Persistence.Intake;

/// <summary>The warnings of stored events, to and from their rows.</summary>
internal static class WarningRows
{
    /// <summary>The first warnings of the event that the premium <c>found</c> prices. A correction that waited was priced later than its own position.</summary>
    public const string OfFoundPremium = $"""
        ARRAY(
            SELECT text FROM ledger.event_warnings kept
            WHERE NOT is_from_repeat AND kept.position = CASE WHEN found.revision = 0 THEN found.position ELSE coalesce(
                (SELECT (body::jsonb ->> 'eventPosition')::bigint FROM ledger.journal WHERE journal.position = found.position AND type = '{EntryTypes.WaitingRevisionPriced}'),
                found.position) END
            ORDER BY ordinal)
        """;

    public static async Task StoreAsync(JournalTransaction journal, IReadOnlyList<KeptWarning> warnings, CancellationToken cancellation)
    {
        if (warnings.Count == 0)
            return;

        T[] Column<T>(Func<KeptWarning, T> value) => [.. warnings.Select(value)];
        await journal.Connection.ExecuteAsync(
            "INSERT INTO ledger.event_warnings (recorded_at, position, ordinal, kind, field, text, is_from_repeat) SELECT $1, * FROM unnest($2, $3, $4, $5, $6, $7)",
            [
                journal.RecordedAt, Column(kept => kept.Position), Column(kept => kept.Ordinal), Column(kept => kept.Warning.Kind.JsonName()),
                Column(kept => kept.Warning.Field), Column(kept => kept.Warning.Text), Column(kept => kept.IsFromRepeat),
            ],
            cancellation);
    }

    /// <summary>Each event's warnings, in the order they were given.</summary>
    public static Task<List<KeptWarning>> ReadAsync(
        NpgsqlConnection connection, IEnumerable<RecordedEvent> events, CancellationToken cancellation) => connection.QueryAsync<KeptWarning>(
        """
        SELECT found.* FROM unnest($1) wanted,
        LATERAL (SELECT position, ordinal, kind, field, text, is_from_repeat FROM ledger.event_warnings WHERE position = wanted ORDER BY ordinal) found
        """,
        [events.Select(recorded => recorded.Position).ToArray()],
        cancellation);
}
