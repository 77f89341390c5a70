using PolicyAdmin.Persistence.Journal;

namespace PolicyAdmin.Persistence.Intake;

internal static class RejectionRows
{
    /// <summary>Closes the rejections that the batch settles, keeps its own, and gives those that had not been seen before.</summary>
    public static async Task<IReadOnlyList<NewRejection>> StoreAsync(JournalTransaction journal, IntakeBatch batch, CancellationToken cancellation)
    {
        var connection = journal.Connection;
        if (await connection.ExistsAsync("SELECT FROM ledger.rejections WHERE closed_at IS NULL", [], cancellation))
        {
            // Another policy's event that shares an id is not made good by this one, and must stay in sight.
            var stored = batch.Entries.Select(entry => entry.Event).OfType<PolicyEvent>().ToList();
            await connection.ExecuteAsync(
                """
                UPDATE ledger.rejections SET closed_at = $1 WHERE number = ANY(ARRAY(
                    SELECT number FROM unnest($4) wanted, LATERAL (SELECT number, closed_at FROM ledger.rejections WHERE id = wanted OFFSET 0) found
                    WHERE closed_at IS NULL
                    UNION
                    SELECT number FROM unnest($2, $3) AS taken (its_id, its_number),
                    LATERAL (SELECT number, policy_number FROM ledger.rejections WHERE event_id = its_id AND closed_at IS NULL OFFSET 0) found
                    WHERE policy_number IS NULL OR policy_number = its_number))
                """,
                [journal.RecordedAt, stored.Select(one => one.EventId).ToArray(), stored.Select(one => one.PolicyNumber).ToArray(), batch.DuplicateInputs.ToArray()],
                cancellation);
        }

        if (batch.Rejections.Count == 0)
            return [];

        T[] Column<T>(Func<NewRejection, T> value) => [.. batch.Rejections.Select(value)];

        // A rejection that comes again while it is open shows its latest reasons, since the catalog may have been fixed in part.
        // The last SELECT sees the table as it was before the statement.
        var added = await connection.QueryAsync<string>(
            """
            WITH given AS (
                SELECT * FROM unnest($2, $3, $4, $5, $6, $7, $8, $9) WITH ORDINALITY AS given (id, outcome, event_id, policy_number, input, errors, actor, is_closed, place)),
            kept AS (
                INSERT INTO ledger.rejections (id, outcome, event_id, policy_number, input, errors, actor, recorded_at, closed_at)
                SELECT id, outcome, event_id, policy_number, input, errors, actor, $1, CASE WHEN is_closed THEN $1 END FROM given ORDER BY place
                ON CONFLICT (id) DO UPDATE SET outcome = excluded.outcome, errors = excluded.errors
                WHERE rejections.closed_at IS NULL AND rejections.errors <> excluded.errors)
            SELECT id FROM given WHERE NOT EXISTS (SELECT FROM ledger.rejections earlier WHERE earlier.id = given.id OFFSET 0)
            """,
            [
                journal.RecordedAt, Column(one => one.Id), Column(one => one.Outcome.JsonName()), Column(one => one.Event.Reading.EventId),
                Column(one => one.Event.Reading.PolicyNumber), Column(one => one.Event.Incoming.Json.ToArray()), Column(one => JsonOutput.Write(one.Errors)),
                Column(one => one.Event.Incoming.Actor), Column(one => one.IsClosed),
            ],
            cancellation);
        return [.. batch.Rejections.IntersectBy(added, rejection => rejection.Id)];
    }
}
