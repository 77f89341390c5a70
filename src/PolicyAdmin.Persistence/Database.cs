using System.Net.Sockets;
using Microsoft.EntityFrameworkCore;
using Npgsql;
using PolicyAdmin.Persistence.Connections;
using PolicyAdmin.Persistence.Journal;
using PolicyAdmin.Persistence.Model;

namespace PolicyAdmin.Persistence;

/// <summary>
/// The connections to one PostgreSQL database. Intake, the job queue and the watchdog each have a small pool of their own,
/// so that slow reports can delay none of them. No code may wait for a connection while it holds one of the same pool.
/// </summary>
public sealed class Database : IAsyncDisposable
{
    private readonly ConnectionPool _general;
    private readonly ConnectionPool _intake;
    private readonly ConnectionPool _jobs;
    private readonly Lazy<DbContextOptions<LedgerContext>> _options;
    private volatile bool _isSilent;
    private volatile bool _isReadOnly;

    /// <param name="connectionString">In Npgsql's form.</param>
    /// <param name="keepsOutbox">False where no broker will ever be told, so that the outbox does not grow for ever.</param>
    public Database(string connectionString, bool keepsOutbox = true)
    {
        var settings = ConnectionSettings.WithDefaults(connectionString);
        ConnectionString = settings.ConnectionString;
        KeepsOutbox = keepsOutbox;
        History = new SeenHistory(this);
        _general = new ConnectionPool(settings);

        // One for the journal's only writer, and one for checking keys and health meanwhile.
        _intake = ConnectionPool.OfFixedSize(settings, 2);
        _jobs = ConnectionPool.OfFixedSize(settings, 3);
        WatchdogPool = ConnectionPool.OfFixedSize(settings, 1);
        _options = new(() => new DbContextOptionsBuilder<LedgerContext>(LedgerContext.Options(_general.Source)).AddInterceptors(_general.Interceptor()).Options);
    }

    public string ConnectionString { get; }

    /// <summary>Whether the server was last seen to refuse every write, as a standby does.</summary>
    public bool IsReadOnly => _isReadOnly;

    public SeenHistory History { get; }

    internal bool KeepsOutbox { get; }

    internal ConnectionPool WatchdogPool { get; }

    /// <summary>
    /// Lets one writer of this process at a time ask for the journal's lock. Otherwise each waiting session of a frozen process
    /// would get the lock in turn.
    /// </summary>
    internal SemaphoreSlim JournalTurn { get; } = new(1);

    /// <summary>Set while the server neither answers nor refuses, so that new work fails at once and not after its own timeout.</summary>
    internal bool IsSilent { get => _isSilent; set => _isSilent = value; }

    private ConnectionPool[] Pools => [_general, _intake, _jobs, WatchdogPool];

    /// <summary>The outage behind an exception, or null where it has another cause. The same work may be tried again after an outage.</summary>
    public static StoreUnavailableException? OutageOf(Exception? error) => error switch
    {
        null or OperationCanceledException => null,
        StoreUnavailableException outage => outage,
        PostgresException { SqlState: PostgresErrorCodes.UndefinedTable or PostgresErrorCodes.InvalidSchemaName } missing =>
            new StoreUnavailableException($"{Schema.Mismatch(isNewer: false)} ({missing.MessageText})", error),
        PostgresException refusal when refusal.IsAboutTheData() || refusal.IsAboutTheStatement() => null,
        PostgresException refusal => new StoreUnavailableException($"PostgreSQL is not available: {refusal.MessageText}", error),
        NpgsqlException when error.IsFullPool() => new StoreUnavailableException(
            "All of this instance's connections to PostgreSQL stayed busy. If that happens often, raise Maximum Pool Size.", error),
        NpgsqlException or SocketException => new StoreUnavailableException($"PostgreSQL is out of reach: {error.Message}", error),
        _ => OutageOf(error.InnerException),
    };

    /// <summary>Whether the work ran out of time or memory. That passes for an outage, but the same work may do it every time.</summary>
    public static bool IsOverrun(Exception error) => error.GetBaseException() switch
    {
        TimeoutException => !error.IsFullPool(),
        PostgresException refusal => refusal.IsOverrun(),
        _ => false,
    };

    public ValueTask<NpgsqlConnection> OpenAsync(CancellationToken cancellation) => IsSilent ? throw Silence() : _general.OpenAsync(cancellation);

    /// <summary>For Hangfire, which has no asynchronous calls.</summary>
    public NpgsqlConnection OpenForJobs() => _jobs.Open();

    public LedgerContext NewContext() => IsSilent ? throw Silence() : new(_options.Value);

    public async ValueTask DisposeAsync()
    {
        foreach (var pool in Pools)
            await pool.DisposeAsync();
    }

    /// <summary>For the journal's writer, and for the quick checks without which no event gets in.</summary>
    internal ValueTask<NpgsqlConnection> OpenForIntakeAsync(CancellationToken cancellation) => IsSilent ? throw Silence() : _intake.OpenAsync(cancellation);

    /// <summary>Runs a query through EF Core, and holds no connection afterwards.</summary>
    internal async Task<List<T>> ListAsync<T>(Func<LedgerContext, IQueryable<T>> query, CancellationToken cancellation)
    {
        await using var ledger = NewContext();
        return await query(ledger).ToListAsync(cancellation);
    }

    /// <summary>The same for SQL that LINQ cannot say. Each interpolated value becomes a parameter.</summary>
    internal Task<List<T>> ListAsync<T>(FormattableString sql, CancellationToken cancellation) =>
        ListAsync(ledger => ledger.Database.SqlQuery<T>(sql), cancellation);

    /// <summary>Runs plain SQL on a connection of its own.</summary>
    internal async Task<List<T>> QueryAsync<TRow, T>(string sql, object?[] parameters, Func<TRow, T> convert, CancellationToken cancellation)
    {
        await using var connection = await OpenAsync(cancellation);
        return await connection.QueryAsync(sql, parameters, convert, cancellation);
    }

    internal Task<List<T>> QueryAsync<T>(string sql, object?[] parameters, CancellationToken cancellation) =>
        QueryAsync(sql, parameters, (T row) => row, cancellation);

    internal async Task<T> ScalarAsync<T>(string sql, object?[] parameters, CancellationToken cancellation) =>
        (await QueryAsync<T>(sql, parameters, cancellation))[0];

    /// <summary>A session stays read-only, or not, as it began. So only a new one can show a change, and the old ones must then go.</summary>
    internal void NoteReadOnly(bool isReadOnly)
    {
        if (isReadOnly != _isReadOnly)
            CloseIdleConnections();
        else if (isReadOnly)
            WatchdogPool.Source.Clear();
        _isReadOnly = isReadOnly;
    }

    internal void CloseIdleConnections()
    {
        foreach (var pool in Pools)
            pool.Source.Clear();
    }

    private static StoreUnavailableException Silence() => new("PostgreSQL does not answer.");
}
