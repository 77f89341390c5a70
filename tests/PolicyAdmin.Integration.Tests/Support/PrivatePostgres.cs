using PolicyAdmin.Host.PrivateDatabase;

namespace PolicyAdmin.Integration.Tests.Support;

/// <summary>A PostgreSQL server that a test may crash and start again, on the same port and with the same data.</summary>
internal sealed class PrivatePostgres(TempFolder folder, LocalPostgres server) : IAsyncDisposable
{
    public string ConnectionString => server.ConnectionString("postgres");

    public static async Task<PrivatePostgres> StartNewAsync()
    {
        var folder = new TempFolder();
        PrivateFiles.CreateFolder(folder.Path);
        var postgres = new PrivatePostgres(folder, await LocalPostgres.CreateAsync(folder.Path));
        await postgres.StartAsync();
        return postgres;
    }

    public Task<string> NewDatabaseAsync() => Servers.NewDatabaseOnAsync(ConnectionString);

    public Task StartAsync() => server.StartAsync();

    /// <summary>Stops in immediate mode, so that the next start has to recover.</summary>
    public Task StopAsync() => server.StopAsync(immediate: true);

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        folder.Dispose();
    }
}
