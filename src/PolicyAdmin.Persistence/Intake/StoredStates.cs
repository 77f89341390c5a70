using Npgsql;
using PolicyAdmin.Core.Intake;
using PolicyAdmin.Core.Policies;
using PolicyAdmin.Persistence.Policies;

namespace PolicyAdmin.Persistence.Intake;

/// <summary>Reads what the book holds about the events of a batch.</summary>
internal static class StoredStates
{
    public static async Task<StoredState> ReadAsync(NpgsqlConnection connection, List<PreparedEvent> batch, long lastPosition, CancellationToken cancellation)
    {
        var (events, similar) = await FindAsync(connection, "ledger.journal", batch, cancellation);
        if (events.Count == 0)
            return new StoredState(lastPosition, 0, [], [], [], similar);

        var premiums = await connection.QueryAsync(
            $"SELECT found.* FROM unnest($1) wanted, LATERAL ({PolicyRows.SelectPremiums} WHERE policy_number = wanted OFFSET 0) found",
            [events.Select(recorded => recorded.Event.PolicyNumber).Distinct().ToArray()],
            PolicyRows.ReadPremium,
            cancellation);
        var firstReleaseThrough = batch.Exists(one => one.FirstReading is not null)
            ? (await connection.QueryAsync("SELECT first_release_through FROM ledger.journal_head", [], row => row.GetInt64(0), cancellation))[0]
            : 0;
        return new StoredState(lastPosition, firstReleaseThrough, events, premiums, await WarningRows.ReadAsync(connection, events, cancellation), similar);
    }

    /// <summary>In the journal, or a table with its columns: the events that have one of the batch's ids or policies, and the numbers that resemble its own.</summary>
    public static async Task<(List<RecordedEvent> Events, List<string> SimilarNumbers)> FindAsync(
        NpgsqlConnection connection, string journal, List<PreparedEvent> batch, CancellationToken cancellation)
    {
        var sent = batch.SelectMany(one => one.Events).ToList();
        var numbers = sent.Select(one => one.PolicyNumber).Distinct().ToList();

        // One probe of an index for each id. With ANY the planner may scan the journal instead, while its statistics lag behind an import.
        var events = await connection.QueryAsync(
            $"""
            SELECT found.* FROM unnest($1) wanted, LATERAL (SELECT {PolicyRows.EventColumns} FROM {journal} WHERE event_id = wanted OFFSET 0) found
            UNION
            SELECT found.* FROM unnest($2) wanted, LATERAL (SELECT {PolicyRows.EventColumns} FROM {journal} WHERE policy_number = wanted AND event_id IS NOT NULL OFFSET 0) found
            """,
            [sent.Select(one => one.EventId).ToArray(), numbers.ToArray()],
            PolicyRows.ReadEvent,
            cancellation);
        var issued = events.Where(recorded => recorded.Event.Type == EventType.PolicyIssued).Select(recorded => recorded.Event.PolicyNumber);
        string[] notIssued = [.. numbers.Except(issued)];
        return (events, notIssued.Length == 0 ? [] : await SimilarNumberRows.FindAsync(connection, journal, notIssued, long.MaxValue, cancellation));
    }
}
