namespace PolicyAdmin.Persistence.Intake;

public sealed class WarningStore(Database database) : IWarningStore
{
    private const int PageSize = 1000;

    public async Task<IReadOnlyList<WarningCount>> CountAsync(CancellationToken cancellation)
    {
        var counts = await database.ListAsync<CountRow>(
            $"""
            SELECT field, kind, events, last_at, policy_number, (
                SELECT text FROM ledger.event_warnings kept
                WHERE (kept.position, kept.field, kept.kind) = (last_position, counts.field, counts.kind)
                ORDER BY ordinal DESC LIMIT 1) AS text
            FROM (
                SELECT field, kind, count(DISTINCT position) AS events, max(recorded_at) AS last_at, max(position) AS last_position
                FROM ledger.event_warnings GROUP BY field, kind ORDER BY events DESC, field, kind LIMIT {WarningCount.MostListed}) counts
            JOIN ledger.journal ON journal.position = last_position
            ORDER BY events DESC, field, kind
            """,
            cancellation);
        return counts.ConvertAll(row => new WarningCount(
            row.Field, Enum.Parse<WarningKind>(row.Kind, ignoreCase: true), row.Events, row.LastAt, row.PolicyNumber, row.Text));
    }

    public IAsyncEnumerable<WarnedEvent> ListAsync(string? field, long after, CancellationToken cancellation)
    {
        // PostgreSQL's text cannot hold a NUL, so no field has one.
        if (field?.Contains('\0', StringComparison.Ordinal) == true)
            return AsyncEnumerable.Empty<WarnedEvent>();

        var positions = Paging.KeysAsync(after, (last, count) => database.ListAsync<long>(
            $"""
            SELECT DISTINCT position FROM ledger.event_warnings
            WHERE position > {last} AND ({field}::text IS NULL OR field = {field}) ORDER BY position LIMIT {count}
            """,
            cancellation));
        return positions.Chunk(PageSize).SelectMany<long[], WarnedEvent>(async (page, _) => await database.ListAsync<WarnedEvent>(
            $"""
            SELECT position, event_id, policy_number, actor, recorded_at, ARRAY(
                SELECT text FROM ledger.event_warnings
                WHERE position = wanted AND ({field}::text IS NULL OR field = {field}) ORDER BY ordinal) AS warnings
            FROM unnest({page}) wanted, LATERAL (SELECT * FROM ledger.journal WHERE position = wanted OFFSET 0) found
            ORDER BY position
            """,
            cancellation));
    }

    private sealed record CountRow(string Field, string Kind, long Events, DateTimeOffset LastAt, string PolicyNumber, string Text);
}
