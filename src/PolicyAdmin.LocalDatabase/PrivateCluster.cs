namespace PolicyAdmin.LocalDatabase;

/// <summary>
/// One command's lease on the PostgreSQL cluster in a folder. The first lease starts the server and the last stops it.
/// Leases are file locks, which end with their process: the next command takes over the server of one that was killed.
/// </summary>
public sealed class PrivateCluster : IAsyncDisposable
{
    private const string Gate = "gate.lock";
    private const string Leases = "leases.lock";

    private readonly string _folder;
    private readonly LocalPostgres _server;
    private FileStream? _lease;

    private PrivateCluster(string folder, LocalPostgres server, FileStream lease)
    {
        _folder = folder;
        _server = server;
        _lease = lease;
    }

    /// <summary>Makes the cluster and starts its server, as far as that is not done yet.</summary>
    /// <exception cref="LocalDatabaseException">PostgreSQL is not installed, or does not start.</exception>
    public static async Task<PrivateCluster> OpenAsync(string folder, CancellationToken cancellation)
    {
        folder = Path.GetFullPath(folder);
        PrivateFiles.CreateFolder(folder);
        using var gate = await LockAsync(folder, Gate, FileShare.None, cancellation);
        var server = await LocalPostgres.CreateAsync(folder);
        await server.StartAsync();
        return new PrivateCluster(folder, server, await LockAsync(folder, Leases, FileShare.Read, CancellationToken.None));
    }

    /// <summary>The way to one of the cluster's databases, which is created if it is absent.</summary>
    public async Task<string> ConnectionStringAsync(string database, CancellationToken cancellation)
    {
        using var gate = await LockAsync(_folder, Gate, FileShare.None, cancellation);
        await Databases.CreateIfAbsentAsync(_server.ConnectionString("postgres"), database, cancellation);
        return _server.ConnectionString(database);
    }

    /// <summary>Starts the server again, on the same port, if it has died.</summary>
    public async Task ReviveAsync(CancellationToken cancellation)
    {
        using var gate = await LockAsync(_folder, Gate, FileShare.None, cancellation);
        if (_lease is not null)
            await _server.StartAsync();
    }

    public async ValueTask DisposeAsync()
    {
        if (Interlocked.Exchange(ref _lease, null) is not { } lease)
            return;

        using var gate = await LockAsync(_folder, Gate, FileShare.None, CancellationToken.None);
        await lease.DisposeAsync();
        using var alone = TryLock(_folder, Leases, FileShare.None);
        if (alone is not null)
            await _server.StopAsync();
    }

    private static async Task<FileStream> LockAsync(string folder, string name, FileShare share, CancellationToken cancellation)
    {
        while (true)
        {
            if (TryLock(folder, name, share) is { } held)
                return held;
            await Task.Delay(50, cancellation);
        }
    }

    // Windows' sharing violation, and EWOULDBLOCK on Linux and on macOS.
    private static int HeldByAnother()
    {
        if (OperatingSystem.IsWindows())
            return unchecked((int)0x80070020);
        return OperatingSystem.IsLinux() ? 11 : 35;
    }

    private static FileStream? TryLock(string folder, string name, FileShare share)
    {
        try
        {
            return PrivateFiles.Open(Path.Combine(folder, name), FileMode.OpenOrCreate, FileAccess.Read, share);
        }
        catch (IOException error) when (error.HResult == HeldByAnother())
        {
            return null;
        }
    }
}
