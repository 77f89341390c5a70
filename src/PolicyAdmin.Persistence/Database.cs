using System.Net.Sockets;
using Microsoft.EntityFrameworkCore;
using Npgsql;
using PolicyAdmin.Core;
using PolicyAdmin.Persistence.Model;

namespace PolicyAdmin.Persistence;

/// <summary>The connections to one PostgreSQL database.</summary>
public sealed class Database : IAsyncDisposable
{
    private readonly Lazy<DbContextOptions<LedgerContext>> _options;
    private volatile bool _isSilent;

    /// <param name="connectionString">In Npgsql's form.</param>
    /// <param name="keepsOutbox">False where no broker will ever be told, so that the outbox does not grow for ever.</param>
    public Database(string connectionString, bool keepsOutbox = true)
    {
        // The watchdog knows this program's sessions by their name.
        var settings = new NpgsqlConnectionStringBuilder(connectionString);
        settings.ApplicationName ??= "policyadmin";
        (ConnectionString, KeepsOutbox) = (settings.ConnectionString, keepsOutbox);
        Source = NpgsqlDataSource.Create(ConnectionString);
        _options = new(() => LedgerContext.Options(Source));
    }

    public string ConnectionString { get; }

    internal bool KeepsOutbox { get; }

    internal NpgsqlDataSource Source { get; }

    /// <summary>
    /// Lets one writer of this process at a time ask for the journal's lock. Otherwise each waiting session of a frozen process
    /// would get the lock in turn, and waiting writers could take every connection from the readers.
    /// </summary>
    internal SemaphoreSlim JournalTurn { get; } = new(1);

    /// <summary>Set while the server neither answers nor refuses, so that new work fails at once and not after its own timeout.</summary>
    internal bool IsSilent { get => _isSilent; set => _isSilent = value; }

    /// <summary>The outage behind an exception, or null where it has another cause. The same work may be tried again after an outage.</summary>
    public static StoreUnavailableException? OutageOf(Exception? error) => error switch
    {
        null or OperationCanceledException => null,
        StoreUnavailableException outage => outage,

        // Connection, sign-in, missing database, rollback, resources, operator intervention; read-only standby, idle timeout, lock timeout.
        PostgresException { SqlState: ['0', '8', ..] or ['2', '8', ..] or ['3', 'D', ..] or ['4', '0', ..] or ['5', '3' or '7' or '8', ..] or "25006" or "25P03" or "55P03" } refusal =>
            new StoreUnavailableException($"PostgreSQL is not available: {refusal.MessageText}", error),
        PostgresException { SqlState: PostgresErrorCodes.UndefinedTable or PostgresErrorCodes.InvalidSchemaName } missing =>
            new StoreUnavailableException($"{Schema.Mismatch(isNewer: false)} ({missing.MessageText})", error),
        PostgresException => null,
        NpgsqlException or SocketException => new StoreUnavailableException($"PostgreSQL is out of reach: {error.Message}", error),
        _ => OutageOf(error.InnerException),
    };

    /// <summary>Whether a statement ran out of time or memory. That passes for an outage, but the same work may do it every time.</summary>
    public static bool IsOverrun(Exception error) => error.GetBaseException()
        is TimeoutException or PostgresException { SqlState: PostgresErrorCodes.QueryCanceled or PostgresErrorCodes.OutOfMemory or PostgresErrorCodes.ConfigurationLimitExceeded };

    public ValueTask<NpgsqlConnection> OpenAsync(CancellationToken cancellation) => IsSilent ? throw Silence() : Source.OpenConnectionAsync(cancellation);

    public LedgerContext NewContext() => IsSilent ? throw Silence() : new(_options.Value);

    public ValueTask DisposeAsync() => Source.DisposeAsync();

    /// <summary>Runs a query on a connection of its own.</summary>
    internal async Task<List<T>> QueryAsync<T>(string sql, object?[] parameters, Func<NpgsqlDataReader, T> read, CancellationToken cancellation)
    {
        await using var connection = await OpenAsync(cancellation);
        return await connection.QueryAsync(sql, parameters, read, cancellation);
    }

    private static StoreUnavailableException Silence() => new("PostgreSQL does not answer.");
}
