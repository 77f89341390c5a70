using Microsoft.EntityFrameworkCore;
using Npgsql;
using PolicyAdmin.Persistence.Journal;

namespace PolicyAdmin.Persistence;

public enum SchemaState
{
    Empty,
    Older,
    Current,
    Newer,
}

/// <summary>Brings the database up to date, once, however many instances try together.</summary>
public sealed class Schema(Database database)
{
    private const long MigrationLock = 0x506F6C41646D696E;

    public static string Mismatch(bool isNewer) => isNewer
        ? "The database was migrated by a newer version of PolicyAdmin, so this one will not write to it. Upgrade the program."
        : "The database is not up to date. Run `policyadmin migrate`.";

    public async Task<SchemaState> StateAsync(CancellationToken cancellation)
    {
        await using var connection = await database.OpenForIntakeAsync(cancellation);
        return await StateAsync(connection, cancellation);
    }

    /// <summary>For writes outside the journal, which checks for itself, and before events are taken from a queue.</summary>
    public async Task RequireWritableAsync(CancellationToken cancellation)
    {
        if (await StateAsync(cancellation) is var state and not SchemaState.Current)
            throw new StoreUnavailableException(Mismatch(isNewer: state == SchemaState.Newer));
        if (database.IsReadOnly)
            throw new StoreUnavailableException("PostgreSQL is read-only.");
    }

    /// <summary>Applies the pending migrations and gives their names.</summary>
    /// <param name="installJobs">Installs the job scheduler's schema, which takes no lock of its own. It runs first, so a current ledger implies it.</param>
    /// <param name="cancellation">Stops the wait for another instance.</param>
    public async Task<IReadOnlyList<string>> MigrateAsync(Action<NpgsqlConnection> installJobs, CancellationToken cancellation)
    {
        // Unpooled, so that closing it frees the lock whatever happens.
        await using var connection = new NpgsqlConnection(new NpgsqlConnectionStringBuilder(database.ConnectionString) { Pooling = false, CommandTimeout = 0 }.ConnectionString);
        await connection.OpenAsync(cancellation);
        if (connection.PostgresParameters["server_encoding"] is var encoding and not "UTF8")
            throw new InputRefusedException("ConnectionStrings:Postgres", $"the database's encoding is {encoding}; expected UTF8");

        await connection.ExecuteAsync("SELECT pg_advisory_lock($1)", [MigrationLock], cancellation);
        var state = await StateAsync(connection, cancellation);
        if (state == SchemaState.Newer)
            throw new StoreUnavailableException(Mismatch(isNewer: true));

        installJobs(connection);
        if (state == SchemaState.Current)
            return [];

        // On the lock's own connection, so that no migration outlives the lock. The job installer changed its search path.
        await connection.ExecuteAsync("RESET search_path", [], cancellation);
        await using var context = database.NewContext();
        context.Database.SetDbConnection(connection);
        context.Database.SetCommandTimeout(0);
        var pending = await context.Database.GetPendingMigrationsAsync(cancellation);
        await context.Database.MigrateAsync(cancellation);
        return [.. pending];
    }

    private static async Task<SchemaState> StateAsync(NpgsqlConnection connection, CancellationToken cancellation)
    {
        if (!await connection.ExistsAsync("SELECT WHERE to_regclass('ledger.journal_head') IS NOT NULL", [], cancellation))
            return SchemaState.Empty;

        // A lost head is for verification to report, and must not keep it from starting.
        var versions = await connection.QueryAsync<int>("SELECT schema_version FROM ledger.journal_head", [], cancellation);
        return versions.FirstOrDefault(JournalTransaction.SchemaVersion) switch
        {
            < JournalTransaction.SchemaVersion => SchemaState.Older,
            > JournalTransaction.SchemaVersion => SchemaState.Newer,
            _ => SchemaState.Current,
        };
    }
}
