using PolicyAdmin.LocalDatabase;

namespace PolicyAdmin.Integration.Tests.Support;

/// <summary>A PostgreSQL server that a test may crash and start again, on the same port and with the same data.</summary>
internal sealed class PrivatePostgres(TempFolder folder, LocalPostgres server) : IAsyncDisposable
{
    public string ConnectionString => server.ConnectionString("postgres");

    /// <summary>The server's log since its last start.</summary>
    public string Log => File.ReadAllText(folder["data/server.log"]);

    public static Task<PrivatePostgres> StartNewAsync() => StartInAsync(new TempFolder());

    /// <summary>A standby with the data that this server has now. It follows no primary, so it shows what reading from one would miss.</summary>
    public async Task<PrivatePostgres> StartStandbyAsync()
    {
        var copy = new TempFolder();
        await server.StopAsync();
        Assert.True((await Tool.RunAsync(["cp", "-pR", folder["data"], folder["password"], copy.Path])).Succeeded);
        Assert.True((await Tool.RunAsync(["cp", "-p", copy["data/PG_VERSION"], copy["data/standby.signal"]])).Succeeded);
        await StartAsync();
        return await StartInAsync(copy);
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

    private static async Task<PrivatePostgres> StartInAsync(TempFolder folder)
    {
        PrivateFiles.CreateFolder(folder.Path);
        var postgres = new PrivatePostgres(folder, await LocalPostgres.CreateAsync(folder.Path, await TestPrograms.PostgresFolderAsync()));
        await postgres.StartAsync();
        return postgres;
    }
}
