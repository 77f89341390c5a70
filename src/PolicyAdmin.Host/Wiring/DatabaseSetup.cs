using Hangfire.PostgreSql;
using PolicyAdmin.Persistence;

namespace PolicyAdmin.Host.Wiring;

/// <summary>Makes the database ready for work. Every process starts here, so it also starts the watchdog.</summary>
internal sealed class DatabaseSetup(Schema schema, BookAddress address, Watchdog watchdog)
{
    public Watchdog Watchdog => watchdog;

    public Task<IReadOnlyList<string>> MigrateAsync(CancellationToken cancellation) =>
        schema.MigrateAsync(connection => PostgreSqlObjectsInstaller.Install(connection), cancellation);

    /// <summary>An empty or private database is migrated. An older one that others may be using is left to <c>migrate</c>.</summary>
    public async Task PrepareForCommandAsync(CancellationToken cancellation)
    {
        var state = await schema.StateAsync(cancellation);
        if (state == SchemaState.Older && !address.IsPrivate)
            throw new StoreUnavailableException(Schema.Mismatch(isNewer: false));
        if (state is SchemaState.Empty or SchemaState.Older)
            await MigrateAsync(cancellation);
    }
}
