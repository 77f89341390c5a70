using System.Globalization;
using System.Runtime.Versioning;
using Npgsql;
using PolicyAdmin.Integration.Tests.Support;
using PolicyAdmin.LocalDatabase;

namespace PolicyAdmin.Integration.Tests.LocalDatabase;

[UnsupportedOSPlatform("windows")]
public sealed class PrivateClusterTests : IDisposable
{
    private readonly TempFolder _parent = new();

    private string Folder => _parent[$"Ann's \"data\", $HOME; ü {new string('x', 120)}"];

    private string PidFile => Path.Combine(Folder, "data", "postmaster.pid");

    public void Dispose() => _parent.Dispose();

    [Fact]
    public async Task Under_a_closed_parent_and_an_awkward_path_it_is_durable_and_lets_only_its_owner_in()
    {
        await using var cluster = await OpenAsync();
        var database = await cluster.ConnectionStringAsync("My \"book\"", default);

        var settings = await Sql.RowsAsync(database, """
            select datname::text, datcollate::text, current_setting('server_encoding'), current_setting('fsync'), current_setting('synchronous_commit'),
                current_setting('listen_addresses'), current_setting('unix_socket_directories')
            from pg_database where datname = current_database()
            """);
        Assert.Equal(["My \"book\"", "C", "UTF8", "on", "on", "127.0.0.1", ""], Assert.Single(settings));

        var guess = new NpgsqlConnectionStringBuilder(database) { Password = "policyadmin" }.ConnectionString;
        Assert.Equal(PostgresErrorCodes.InvalidPassword, (await Assert.ThrowsAsync<PostgresException>(() => Sql.RowsAsync(guess, "select 1"))).SqlState);
        const UnixFileMode Owner = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;
        Assert.All(Directory.GetFileSystemEntries(Folder), entry => Assert.Equal(UnixFileMode.None, File.GetUnixFileMode(entry) & ~Owner));
    }

    [Fact]
    public async Task Commands_that_start_together_share_one_server_and_the_last_to_leave_stops_it()
    {
        var leases = await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => Task.Run(OpenAsync)));
        var database = Assert.Single((await Task.WhenAll(leases.Select(lease => lease.ConnectionStringAsync("book", default)))).Distinct());

        await Task.WhenAll(leases[..3].Select(lease => lease.DisposeAsync().AsTask()));
        Assert.Equal(1, await Sql.ScalarAsync<int>(database, "select 1"));

        await leases[3].DisposeAsync();
        Assert.False(File.Exists(PidFile));
    }

    [Fact]
    public async Task A_server_left_running_is_taken_over_and_one_that_was_killed_recovers_its_data()
    {
        var abandoned = await StartWithoutLeaseAsync();
        await Sql.RowsAsync(abandoned, "create table kept as select 42 as answer");
        await using (var heir = await OpenAsync())
            Assert.Equal(abandoned, await heir.ConnectionStringAsync("postgres", default));
        Assert.False(File.Exists(PidFile));

        await Sql.RowsAsync(await StartWithoutLeaseAsync(), "update kept set answer = 43");
        var lines = await File.ReadAllLinesAsync(PidFile);
        await ChildProcess.SignalAsync(int.Parse(lines[0], CultureInfo.InvariantCulture), "KILL");
        // As after a reboot, the dead server's process id is now that of another program.
        await File.WriteAllLinesAsync(PidFile, [$"{Environment.ProcessId}", .. lines[1..]]);

        await using var cluster = await OpenAsync();
        Assert.Equal(43, await Sql.ScalarAsync<int>(await cluster.ConnectionStringAsync("postgres", default), "select answer from kept"));
    }

    [Fact]
    public async Task Missing_programs_are_named_with_the_way_to_install_them()
    {
        var none = await Assert.ThrowsAsync<LocalDatabaseException>(() => PostgresBinaries.ChooseAsync([_parent.Path], version: null));
        Assert.Contains("apt-get install postgresql", none.Message);

        Directory.CreateDirectory(Path.Combine(Folder, "data"));
        await File.WriteAllTextAsync(Path.Combine(Folder, "data", "PG_VERSION"), "99\n");
        Assert.Contains("made by PostgreSQL 99", (await Assert.ThrowsAsync<LocalDatabaseException>(OpenAsync)).Message);
    }

    private Task<PrivateCluster> OpenAsync() => PrivateCluster.OpenAsync(Folder, default);

    private async Task<string> StartWithoutLeaseAsync()
    {
        PrivateFiles.CreateFolder(Folder);
        var server = await LocalPostgres.CreateAsync(Folder);
        await server.StartAsync();
        return server.ConnectionString("postgres");
    }
}
