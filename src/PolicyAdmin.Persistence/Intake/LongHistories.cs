using Npgsql;
using PolicyAdmin.Persistence.Policies;

namespace PolicyAdmin.Persistence.Intake;

/// <summary>
/// Remembers the events of the policies that have many, so that each batch reads only those that came since the last.
/// It holds only what it has read from the journal, and uses that only while the chain still has the hash that it had then.
/// So a failed batch, another writer or a restored backup cannot make it wrong.
/// </summary>
/// <param name="journals">The journal, and any table with its columns that continues it.</param>
internal sealed class LongHistories(IReadOnlyList<string> journals)
{
    public const int FewestEvents = 100;

    private const int MostEventsKept = 100_000;

    private readonly BoundedCache<string, Remembered> _byPolicy = new(MostEventsKept);

    public IReadOnlyList<string> Journals => journals;

    /// <summary>The histories that it has of these policies, up to <paramref name="lastPosition"/>.</summary>
    public async Task<Dictionary<string, LongHistory>> FindAsync(
        NpgsqlConnection connection, IEnumerable<string> numbers, long lastPosition, CancellationToken cancellation)
    {
        var histories = new Dictionary<string, LongHistory>();
        foreach (var number in numbers)
        {
            if (_byPolicy.Find(number) is not { } remembered || remembered.Hash != await HashAsync(connection, remembered.Through, cancellation))
                continue;

            var later = await EventsSinceAsync(connection, number, remembered, lastPosition, cancellation);
            histories[number] = await RememberAsync(connection, number, remembered.History, later, lastPosition, cancellation);
        }

        return histories;
    }

    /// <summary>Remembers a policy's history, with the rest of its events up to <paramref name="lastPosition"/>.</summary>
    public async Task<LongHistory> RememberAsync(
        NpgsqlConnection connection, string number, LongHistory earlier, List<RecordedEvent> later, long lastPosition, CancellationToken cancellation)
    {
        var remembered = new Remembered(earlier.With(later), lastPosition, await HashAsync(connection, lastPosition, cancellation));
        return _byPolicy.Add(number, remembered, size: later.Count).History;
    }

    private static async Task<string?> HashAsync(NpgsqlConnection connection, long position, CancellationToken cancellation)
    {
        const string Query = "SELECT encode(hash, 'hex') FROM ledger.journal WHERE position <= $1 ORDER BY position DESC LIMIT 1";
        return (await connection.QueryAsync<string>(Query, [position], cancellation)).SingleOrDefault();
    }

    private async Task<List<RecordedEvent>> EventsSinceAsync(
        NpgsqlConnection connection, string number, Remembered remembered, long lastPosition, CancellationToken cancellation)
    {
        const string OfPolicy = "policy_number = $1";
        const string Since = "position > $2 AND position <= $3";

        // No index has both columns, so it searches by the one that gives fewer rows. OFFSET 0 keeps the planner to that choice.
        var (search, filter) = lastPosition - remembered.Through < remembered.History.Count ? (Since, OfPolicy) : (OfPolicy, Since);
        var queries = journals.Select(journal =>
            $"SELECT {PolicyRows.EventColumns} FROM (SELECT * FROM {journal} WHERE {search} OFFSET 0) found WHERE {filter} AND event_id IS NOT NULL");
        return await connection.EventsAsync(string.Join(" UNION ALL ", queries), [number, remembered.Through, lastPosition], cancellation);
    }

    private sealed record Remembered(LongHistory History, long Through, string? Hash);
}
