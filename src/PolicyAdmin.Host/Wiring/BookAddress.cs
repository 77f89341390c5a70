using PolicyAdmin.LocalDatabase;

namespace PolicyAdmin.Host.Wiring;

/// <summary>Where the book is: on the server that the settings name, or in the private cluster, which runs until this is disposed.</summary>
internal sealed class BookAddress(Settings settings, string connectionString, PrivateCluster? cluster = null) : IAsyncDisposable
{
    public Settings Settings => settings;

    public string ConnectionString => connectionString;

    public bool IsPrivate => cluster is not null;

    /// <summary>The database need not be up or migrated.</summary>
    public static async Task<BookAddress> FindAsync(Settings settings, CancellationToken cancellation, string privateDatabase = "policyadmin")
    {
        if (settings.Postgres is { } connectionString)
            return new BookAddress(settings, connectionString);

        var cluster = await PrivateCluster.OpenAsync(Path.Combine(settings.Home, "postgres"), cancellation);
        try
        {
            return new BookAddress(settings, await cluster.ConnectionStringAsync(privateDatabase, cancellation), cluster);
        }
        catch
        {
            await cluster.DisposeAsync();
            throw;
        }
    }

    /// <summary>Nobody else looks after the private cluster.</summary>
    public Task ReviveAsync(CancellationToken cancellation) => cluster?.ReviveAsync(cancellation) ?? Task.CompletedTask;

    public ValueTask DisposeAsync() => cluster?.DisposeAsync() ?? ValueTask.CompletedTask;
}
