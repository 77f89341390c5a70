using PolicyAdmin.Core;
using PolicyAdmin.Core.Intake;
using PolicyAdmin.Core.Policies;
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
                UPDATE ledger.rejections SET closed_at = $1
                WHERE closed_at IS NULL AND (id = ANY($4) OR (event_id = ANY($2) AND (policy_number IS NULL OR policy_number = ($3::text[])[array_position($2, event_id)])))
                """,
                [journal.RecordedAt, stored.Select(one => one.EventId).ToArray(), stored.Select(one => one.PolicyNumber).ToArray(), batch.DuplicateInputs.ToArray()],
                cancellation);
        }

        if (batch.Rejections.Count == 0)
            return [];

        T[] Column<T>(Func<NewRejection, T> value) => [.. batch.Rejections.Select(value)];

        // A rejection that comes again while it is open shows its latest reasons, since the catalog may have been fixed in part.
        var added = await connection.QueryAsync(
            """
            WITH given AS (
                SELECT * FROM unnest($2, $3, $4, $5, $6, $7, $8, $9) WITH ORDINALITY AS given (id, outcome, event_id, policy_number, input, errors, actor, is_closed, place)),
            restated AS (
                UPDATE ledger.rejections SET outcome = given.outcome, errors = given.errors
                FROM given WHERE rejections.id = given.id AND closed_at IS NULL AND rejections.errors <> given.errors)
            INSERT INTO ledger.rejections (id, outcome, event_id, policy_number, input, errors, actor, recorded_at, closed_at)
            SELECT id, outcome, event_id, policy_number, input, errors, actor, $1, CASE WHEN is_closed THEN $1 END FROM given ORDER BY place
            ON CONFLICT (id) DO NOTHING
            RETURNING id
            """,
            [
                journal.RecordedAt, Column(one => one.Id), Column(one => one.Outcome.JsonName()), Column(one => one.Event.Reading.EventId),
                Column(one => one.Event.Reading.PolicyNumber), Column(one => one.Event.Incoming.Json.ToArray()), Column(one => JsonOutput.Write(one.Errors)),
                Column(one => one.Event.Incoming.Actor), Column(one => one.IsClosed),
            ],
            row => row.GetString(0),
            cancellation);
        return [.. batch.Rejections.IntersectBy(added, rejection => rejection.Id)];
    }
}
