namespace PolicyAdmin.Persistence;

/// <summary>
/// Ends the sessions of instances that hold a lock and have gone quiet, because they are frozen or cut off; PostgreSQL's own timeouts
/// do not run in the middle of a statement. Its rounds also tell <see cref="Database"/> of a server that is silent or read-only, and empty the pools after a restart.
/// </summary>
public sealed class Watchdog : IAsyncDisposable
{
    // Only this program's sessions. The outbox's rows and the migration lock stop no intake, and are rightly held for longer.
    private const string Quiet = """
        SELECT a.pid AS process, a.state_change AS since, coalesce(progress.bytes_processed, 0) AS copied
        FROM pg_stat_activity a LEFT JOIN pg_stat_progress_copy progress USING (pid)
        WHERE a.datname = current_database() AND a.usename = current_user AND a.wait_event_type = 'Client'
            AND (a.application_name LIKE 'policyadmin%' OR a.application_name = current_setting('application_name'))
            AND a.state_change < clock_timestamp() - $1
            AND EXISTS (
                SELECT FROM pg_locks l LEFT JOIN pg_class c ON c.oid = l.relation LEFT JOIN pg_namespace n ON n.oid = c.relnamespace
                WHERE l.pid = a.pid AND l.granted AND l.mode <> 'AccessShareLock'
                    AND (n.nspname = 'hangfire' OR (n.nspname = 'ledger' AND c.relname = 'journal_head')
                        OR ((n.nspname = 'ledger' OR l.locktype = 'advisory') AND a.state_change < clock_timestamp() - 4 * $1)))
        """;

    private readonly Database _database;
    private readonly TimeSpan _patience;
    private readonly CancellationTokenSource _stop = new();
    private List<QuietSession> _suspects = [];
    private bool _wasAnswered;

    /// <param name="database">The database to watch, from now until this is disposed.</param>
    /// <param name="patience">How long a session or the server may be quiet.</param>
    public Watchdog(Database database, TimeSpan patience)
    {
        (_database, _patience) = (database, patience);
        _ = WatchAsync(_stop.Token);
    }

    /// <summary>Gives the server's process id for a session that was ended.</summary>
    public event Action<int>? Ended;

    /// <summary>Does not wait for the round in hand, which a silent server would drag out.</summary>
    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        _stop.Dispose();
    }

    private async Task WatchAsync(CancellationToken stop)
    {
        while (true)
        {
            await Task.Delay(_patience / 10, stop);
            try
            {
                _database.IsSilent = !await RoundAsync().WaitAsync(_patience, stop);
            }
            catch (TimeoutException)
            {
                // After a failover the idle connections may be silent for good.
                _database.IsSilent = true;
                _database.CloseIdleConnections();
            }
        }
    }

    /// <summary>Gives false where the server neither answered nor refused.</summary>
    private async Task<bool> RoundAsync()
    {
        try
        {
            await using var connection = await _database.WatchdogPool.OpenAsync(default);
            _database.NoteReadOnly(await connection.ExistsAsync("SELECT WHERE current_setting('transaction_read_only') = 'on'", [], default));
            var quiet = await connection.QueryAsync<QuietSession>(Quiet, [_patience], default);

            // It takes two like sightings, since a slow COPY also waits for its client now and then.
            foreach (var (process, since, _) in quiet.Intersect(_suspects))
            {
                const string End = "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE pid = $1 AND state_change = $2";
                if (await connection.QueryAsync<bool>(End, [process, since], default) is [true])
                    Ended?.Invoke(process);
            }

            _suspects = quiet;
            _wasAnswered = true;
            return true;
        }
        catch (Exception error)
        {
            // Those who need the database report its outage. If it has restarted, their idle connections are broken too.
            if (_wasAnswered)
                _database.CloseIdleConnections();
            _wasAnswered = false;
            return error.GetBaseException() is not TimeoutException;
        }
    }

    private sealed record QuietSession(int Process, DateTime Since, long Copied);
}
