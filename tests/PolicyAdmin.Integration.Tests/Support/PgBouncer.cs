using System.Diagnostics;
using Npgsql;

namespace PolicyAdmin.Integration.Tests.Support;

/// <summary>A PgBouncer on loopback in front of one database, with its default mode and pool size.</summary>
internal sealed class PgBouncer : IAsyncDisposable
{
    private readonly TempFolder _folder = new();
    private readonly ChildProcess _process;

    private PgBouncer(string database)
    {
        var (server, port) = (new NpgsqlConnectionStringBuilder(database), Ports.Next());
        ConnectionString = $"Host=127.0.0.1;Port={port};Database=book;Username=anyone;GSS Encryption Mode=Disable";
        var settings = _folder.Write("pgbouncer.ini", $"""
            [databases]
            book = host={server.Host} port={server.Port} dbname={server.Database} user={server.Username} password={server.Password}
            [pgbouncer]
            listen_addr = 127.0.0.1
            listen_port = {port}
            unix_socket_dir =
            auth_type = any

            """);
        string[] account = Environment.IsPrivilegedProcess ? ["--user=nobody"] : [];
        _process = new ChildProcess(new ProcessStartInfo(TestPrograms.System("pgbouncer"), [.. account, settings]));
    }

    public string ConnectionString { get; }

    public static async Task<PgBouncer> StartAsync(string database)
    {
        var bouncer = new PgBouncer(database);
        await bouncer._process.WaitUntilAsync(() => Task.FromResult(bouncer._process.Log.Contains("process up")), "PgBouncer has started");
        return bouncer;
    }

    public async ValueTask DisposeAsync()
    {
        await _process.DisposeAsync();
        _folder.Dispose();
    }
}
