using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using Npgsql;

namespace PolicyAdmin.LocalDatabase;

/// <summary>
/// A PostgreSQL server whose files are in one folder. It listens on a loopback port, since a socket's path may be only about
/// 100 bytes long, and asks for a random password that only the folder's owner can read. One caller at a time may use it.
/// </summary>
internal sealed class LocalPostgres
{
    private const string User = "policyadmin";
    private const string Log = "server.log";
    private const int StartAttempts = 20;

    private static readonly string[] Settings =
    [
        "listen_addresses=127.0.0.1", "unix_socket_directories=", "fsync=on", "timezone=UTC", "max_connections=300",
        // Sized so that loading or valuing a million policies needs no checkpoint and no sort on disk.
        "shared_buffers=1GB", "max_wal_size=4GB", "work_mem=32MB", "maintenance_work_mem=256MB",
        // Compiling a query over the audit views takes longer than running it.
        "jit=off",
    ];

    private readonly string _data;
    private readonly string _password;
    private readonly string[] _control;
    private int? _port;

    private LocalPostgres(string data, string password, string[] control)
    {
        _data = data;
        _password = password;
        _control = control;
    }

    private string PidFile => Path.Combine(_data, "postmaster.pid");

    /// <summary>The server of the cluster in <paramref name="folder"/>, which is made if it is absent.</summary>
    /// <param name="folder">The cluster's folder.</param>
    /// <param name="binaries">The folder of PostgreSQL's programs; by default they are searched for.</param>
    public static async Task<LocalPostgres> CreateAsync(string folder, string? binaries = null)
    {
        var data = Path.Combine(folder, "data");
        var passwordFile = Path.Combine(folder, "password");
        var exists = Directory.Exists(data);
        binaries ??= await PostgresBinaries.FindAsync(exists ? Number(await File.ReadAllTextAsync(Path.Combine(data, "PG_VERSION"))) : null);
        if (!exists)
            await InitializeAsync(binaries, folder, data, passwordFile);

        var password = (await File.ReadAllTextAsync(passwordFile)).Trim();
        string[] control = [.. await ServerAccount.TakeOverAsync(data), Path.Combine(binaries, "pg_ctl"), "--wait", "--timeout=900"];
        return new LocalPostgres(data, password, control);
    }

    public static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    public string ConnectionString(string database) => new NpgsqlConnectionStringBuilder
    {
        Host = "127.0.0.1",
        Port = _port ?? throw new InvalidOperationException("The server has not been started."),
        Username = User,
        Password = _password,
        Database = database,
        RequireAuth = "ScramSHA256",
        SslMode = SslMode.Disable,
        GssEncryptionMode = GssEncryptionMode.Disable,
    }.ConnectionString;

    /// <summary>Returns once the server answers, whether it had to be started or not. After a stop it comes back on the same port.</summary>
    public async Task StartAsync()
    {
        var keptPort = _port;
        var portBeforeCrash = Number(PidLines().ElementAtOrDefault(3));
        var failure = "";
        // Another program may take the port first, and the processes of a killed server need a moment to end.
        for (var attempt = 0; attempt < StartAttempts; attempt++)
        {
            if (await JoinRunningAsync())
                return;

            // Other processes may still be waiting for a server that crashed.
            _port = keptPort ?? (attempt < StartAttempts / 2 ? portBeforeCrash : null) ?? FreePort();
            var log = Path.Combine(_data, Log);
            File.Delete(log);
            var options = string.Join(' ', Settings.Append($"port={_port}").Select(setting => $"-c {setting}"));
            var start = await Tool.RunAsync([.. _control, "start", $"--log={Log}", $"--options={options}"], _data);
            if (start.Succeeded)
                return;

            failure = File.Exists(log) ? string.Join('\n', File.ReadLines(log).TakeLast(5)) : start.Error;
            await Task.Delay(250);
        }

        throw new LocalDatabaseException($"the private PostgreSQL server in {_data} did not start: {failure}");
    }

    /// <param name="immediate">Stop as a crash would, with no checkpoint.</param>
    public async Task StopAsync(bool immediate = false)
    {
        if (RunningPort() is null)
            return;
        var stop = await Tool.RunAsync([.. _control, "stop", immediate ? "--mode=immediate" : "--mode=fast"], _data);
        stop.OrThrow($"the private PostgreSQL server in {_data} did not stop");
    }

    // The cluster is made aside and moved into place, so that a command killed meanwhile leaves no half of one.
    private static async Task InitializeAsync(string binaries, string folder, string data, string passwordFile)
    {
        foreach (var abandoned in Directory.EnumerateDirectories(folder, "initdb-*"))
            await Tool.RunAsync(["rm", "-rf", abandoned]);

        var staging = Path.Combine(folder, $"initdb-{Guid.NewGuid():N}");
        var stagedData = Path.Combine(staging, "data");
        var stagedPassword = Path.Combine(staging, "password");
        var password = RandomNumberGenerator.GetHexString(48);
        PrivateFiles.CreateFolder(staging);
        PrivateFiles.Write(passwordFile, password);
        PrivateFiles.Write(stagedPassword, password);
        string[] initdb =
        [
            .. await ServerAccount.TakeOverAsync(staging), Path.Combine(binaries, "initdb"), $"--pgdata={stagedData}",
            "--encoding=UTF8", "--locale=C", "--data-checksums", "--auth=scram-sha-256", $"--username={User}", $"--pwfile={stagedPassword}",
        ];
        (await Tool.RunAsync(initdb)).OrThrow($"a private PostgreSQL cluster could not be made in {folder}");
        Directory.Move(stagedData, data);
        Directory.Delete(staging, recursive: true);
    }

    private static int? Number(string? text) => int.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number : null;

    private static bool IsPostgres(int processId)
    {
        try
        {
            using var process = Process.GetProcessById(processId);
            // Where nothing reaps orphans, as in many containers, a killed server stays listed, with no memory.
            return process.ProcessName == "postgres" && (!OperatingSystem.IsLinux() || process.WorkingSet64 > 0);
        }
        catch (Exception error) when (error is ArgumentException or InvalidOperationException)
        {
            return false;
        }
    }

    private async Task<bool> JoinRunningAsync()
    {
        while (RunningPort() is { } port)
        {
            _port = port;
            try
            {
                await using var connection = new NpgsqlConnection(ConnectionString("postgres") + ";Pooling=false");
                await connection.OpenAsync();
                return true;
            }
            catch (PostgresException error) when (error.SqlState == PostgresErrorCodes.CannotConnectNow)
            {
                // It is recovering or stopping, and either ends.
                await Task.Delay(100);
            }
            catch (PostgresException error)
            {
                throw new LocalDatabaseException($"the private PostgreSQL server in {_data} refused a connection: {error.MessageText}", error);
            }
            catch (NpgsqlException)
            {
                return false;
            }
        }

        return false;
    }

    private string[] PidLines()
    {
        try
        {
            return File.ReadAllLines(PidFile);
        }
        catch (FileNotFoundException)
        {
            return [];
        }
    }

    private int? RunningPort()
    {
        var lines = PidLines();
        if (Number(lines.FirstOrDefault()) is not { } processId)
            return null;
        if (IsPostgres(processId))
            return Number(lines.ElementAtOrDefault(3));

        // After a reboot the id may be some other program's, which PostgreSQL would take for a running server.
        // Only the id is replaced: the rest lets PostgreSQL check that no process of the old server still has its memory.
        if (processId != int.MaxValue)
            File.WriteAllLines(PidFile, [$"{int.MaxValue}", .. lines.Skip(1)]);
        return null;
    }
}
