using System.Runtime.CompilerServices;
using PolicyAdmin.Application.Intake;

namespace PolicyAdmin.Persistence.Intake;

public sealed class WarningStore(Database database) : IWarningStore
{
    private const int PageSize = 1000;

    public async Task<IReadOnlyList<WarningCount>> CountAsync(CancellationToken cancellation) => await database.QueryAsync(
        $"""
        SELECT field, kind, events, last_at, policy_number,
            (SELECT text FROM ledger.event_warnings kept WHERE (kept.position, kept.field, kept.kind) = (last_position, counts.field, counts.kind) ORDER BY ordinal DESC LIMIT 1)
        FROM (
            SELECT field, kind, count(DISTINCT position) AS events, max(recorded_at) AS last_at, max(position) AS last_position
            FROM ledger.event_warnings GROUP BY field, kind ORDER BY events DESC, field, kind LIMIT {WarningCount.MostListed}) counts
        JOIN ledger.journal ON journal.position = last_position
        ORDER BY events DESC, field, kind
        """,
        [],
        row => new WarningCount(row.GetString(0), WarningRows.KindOf(row.GetString(1)), row.GetInt64(2), row.GetFieldValue<DateTimeOffset>(3), row.GetString(4), row.GetString(5)),
        cancellation);

    public async IAsyncEnumerable<WarnedEvent> ListAsync(string? field, long after, [EnumeratorCancellation] CancellationToken cancellation)
    {
        const string Positions = """
            SELECT DISTINCT position FROM ledger.event_warnings WHERE position > $1 AND ($3::text IS NULL OR field = $3) ORDER BY position LIMIT $2
            """;
        const string Events = """
            SELECT position, event_id, policy_number, actor, recorded_at,
                ARRAY(SELECT text FROM ledger.event_warnings WHERE position = wanted AND ($2::text IS NULL OR field = $2) ORDER BY ordinal)
            FROM unnest($1) wanted, LATERAL (SELECT * FROM ledger.journal WHERE position = wanted OFFSET 0) found ORDER BY position
            """;

        // PostgreSQL's text cannot hold a NUL, so no field has one.
        if (field?.Contains('\0', StringComparison.Ordinal) == true)
            yield break;
        await foreach (var positions in database.KeysAsync(Positions, after, [field], cancellation).Chunk(PageSize))
        {
            foreach (var warned in await database.QueryAsync(Events, [positions, field], Read, cancellation))
                yield return warned;
        }
    }

    private static WarnedEvent Read(Npgsql.NpgsqlDataReader row) =>
        new(row.GetInt64(0), row.GetString(1), row.GetString(2), row.GetString(3), row.GetFieldValue<DateTimeOffset>(4), row.GetFieldValue<string[]>(5));
}
