using Npgsql;

namespace PolicyAdmin.Persistence.Journal;

/// <summary>
/// The furthest point of the chain that this process has seen. What it keeps in memory, such as the catalog and the schedules' ids, is right only
/// while the database has that point. After a restore, or a move to a standby that was behind, it may not, and the process must then write no more.
/// </summary>
public sealed class SeenHistory(Database database)
{
    private readonly Lock _gate = new();
    private volatile Point _furthest = new(0, []);
    private volatile string? _loss;

    /// <summary>Says what is lost; null while nothing is. It never goes back to null.</summary>
    public string? Loss => _loss;

    /// <summary>Looks for a loss now.</summary>
    public async Task CheckAsync(CancellationToken cancellation)
    {
        await using var connection = await database.OpenForIntakeAsync(cancellation);
        await FollowAsync(connection, cancellation);
    }

    /// <summary>Moves up to the journal's head. Call it after reading anything that is kept in memory, on the same connection.</summary>
    internal async Task FollowAsync(NpgsqlConnection connection, CancellationToken cancellation)
    {
        // Taken before the head is read, so that the head cannot rightly be older. A standby can be, but nothing is written there.
        var seen = _furthest;
        var heads = await connection.QueryAsync<Point>(
            "SELECT position, hash FROM ledger.journal_head WHERE NOT pg_is_in_recovery()", [], cancellation);
        if (heads is [var head])
            await CompareAsync(connection, seen, head, cancellation);
    }

    /// <summary>For the holder of the journal's lock, who has read the head.</summary>
    /// <exception cref="StoreUnavailableException">The database lacks history that this process has seen.</exception>
    internal async Task RequireAsync(NpgsqlConnection connection, long position, byte[] hash, CancellationToken cancellation)
    {
        await CompareAsync(connection, _furthest, new Point(position, [.. hash]), cancellation);
        if (_loss is { } loss)
            throw new StoreUnavailableException(loss);
    }

    internal void Committed(long position, byte[] hash) => MoveTo(new Point(position, [.. hash]));

    private async Task CompareAsync(NpgsqlConnection connection, Point seen, Point head, CancellationToken cancellation)
    {
        var isKept = seen.Position == 0
            || (head.Position == seen.Position && head.Hash.SequenceEqual(seen.Hash))
            || await connection.ExistsAsync("SELECT FROM ledger.journal WHERE position = $1 AND hash = $2", [seen.Position, seen.Hash], cancellation);
        if (isKept)
        {
            MoveTo(head);
            return;
        }

        _loss ??= $"The database no longer has the journal up to position {seen.Position}, which this process has seen. A backup was restored, "
            + "or a standby that was behind was promoted. Start the program again, and ask the senders to send their latest events again.";
    }

    private void MoveTo(Point point)
    {
        lock (_gate)
        {
            if (point.Position > _furthest.Position)
                _furthest = point;
        }
    }

    private sealed record Point(long Position, byte[] Hash);
}
