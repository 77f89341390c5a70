namespace PolicyAdmin.Persistence;

/// <param name="HasRefusedMessages">Whether messages that the broker refused wait to be tried again.</param>
/// <param name="RunsIdleFor">How long the unfinished runs have stored nothing; null where there are none.</param>
public sealed record WaitingWork(bool HasRefusedMessages, TimeSpan? RunsIdleFor);

/// <summary>The times that monitoring watches, all by the database's clock. Those of a run are null until one is completed.</summary>
public sealed class Vitals(Database database)
{
    private const string LastCompletedRun = """
        FROM (SELECT position, run_id FROM ledger.run_endings WHERE status = 'completed' ORDER BY position DESC LIMIT 1) ending
        JOIN ledger.journal ended ON ended.position = ending.position
        JOIN ledger.runs ON runs.id = ending.run_id
        JOIN ledger.journal started ON started.position = runs.position
        """;

    public Task<TimeSpan?> OutboxAgeAsync(CancellationToken cancellation) => ReadAsync(
        """
        SELECT greatest(
            clock_timestamp() - (SELECT created_at FROM ledger.outbox ORDER BY id LIMIT 1),
            clock_timestamp() - (SELECT min(created_at) FROM ledger.refused_messages),
            interval '0')
        """,
        cancellation);

    /// <summary>The work that waits in the database. Health asks for it, so it must not queue behind reports.</summary>
    public async Task<WaitingWork> WaitingWorkAsync(CancellationToken cancellation)
    {
        // Runs take turns, so only the latest step of any of them counts.
        const string Query = """
            SELECT EXISTS (SELECT FROM ledger.refused_messages) AS has_refused_messages, (
                SELECT clock_timestamp() - recorded_at FROM ledger.journal WHERE position = (
                    SELECT greatest(min(position), (SELECT max(position) FROM ledger.run_chunks))
                    FROM ledger.runs WHERE NOT EXISTS (SELECT FROM ledger.run_endings WHERE run_id = id) HAVING count(*) > 0)) AS runs_idle_for
            """;
        await using var connection = await database.OpenForIntakeAsync(cancellation);
        return (await connection.QueryAsync<WaitingWork>(Query, [], cancellation))[0];
    }

    public Task<TimeSpan?> LastRunDurationAsync(CancellationToken cancellation) => ReadAsync($"SELECT ended.recorded_at - started.recorded_at {LastCompletedRun}", cancellation);

    public Task<TimeSpan?> LastRunAgeAsync(CancellationToken cancellation) => ReadAsync($"SELECT clock_timestamp() - ended.recorded_at {LastCompletedRun}", cancellation);

    // Plain SQL, because a gauge gives up after two seconds, and starting EF Core can take half of that.
    private async Task<TimeSpan?> ReadAsync(string query, CancellationToken cancellation) =>
        (await database.QueryAsync<TimeSpan?>(query, [], cancellation)).SingleOrDefault();
}
