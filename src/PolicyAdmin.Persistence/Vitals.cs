namespace PolicyAdmin.Persistence;

/// <summary>The times that monitoring watches, all by the database's clock. Those of a run are null until one is completed.</summary>
public sealed class Vitals(Database database)
{
    private const string LastCompletedRun = """
        FROM (SELECT position, run_id FROM ledger.run_endings WHERE status = 'completed' ORDER BY position DESC LIMIT 1) ending
        JOIN ledger.journal ended ON ended.position = ending.position
        JOIN ledger.runs ON runs.id = ending.run_id
        JOIN ledger.journal started ON started.position = runs.position
        """;

    public Task<TimeSpan?> OutboxAgeAsync(CancellationToken cancellation) =>
        ReadAsync("SELECT greatest(clock_timestamp() - (SELECT created_at FROM ledger.outbox ORDER BY id LIMIT 1), interval '0')", cancellation);

    public Task<TimeSpan?> LastRunDurationAsync(CancellationToken cancellation) => ReadAsync($"SELECT ended.recorded_at - started.recorded_at {LastCompletedRun}", cancellation);

    public Task<TimeSpan?> LastRunAgeAsync(CancellationToken cancellation) => ReadAsync($"SELECT clock_timestamp() - ended.recorded_at {LastCompletedRun}", cancellation);

    private async Task<TimeSpan?> ReadAsync(string query, CancellationToken cancellation) =>
        await database.QueryAsync(query, [], row => row.GetTimeSpan(0), cancellation) is [var time] ? time : null;
}
