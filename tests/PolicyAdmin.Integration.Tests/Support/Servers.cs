using System.Collections.Concurrent;
using DotNet.Testcontainers.Configurations;
using Npgsql;
using PolicyAdmin.Host.Wiring;
using PolicyAdmin.Integration.Tests.Support;
using PolicyAdmin.LocalDatabase;
using Testcontainers.PostgreSql;
using Testcontainers.RabbitMq;

[assembly: AssemblyFixture(typeof(Servers))]

namespace PolicyAdmin.Integration.Tests.Support;

/// <summary>
/// The PostgreSQL and RabbitMQ that all tests share, each started when it is first asked for: in containers where a Docker
/// engine answers and POLICYADMIN_TEST_SERVERS is not "private", else as local processes. A test class takes it in its constructor.
/// </summary>
public sealed class Servers : IAsyncDisposable
{
    private static readonly Lazy<bool> UseDocker = new(() =>
        TestPrograms.Folder is null && Environment.GetEnvironmentVariable("POLICYADMIN_TEST_SERVERS") != "private"
        && HasDockerEndpoint() && TestcontainersSettings.OS.DockerEndpointAuthConfig is not null);

    private readonly ConcurrentBag<IAsyncDisposable> _started = [];
    private readonly Lazy<Task<string>> _postgres;
    private readonly Lazy<Task<string>> _template;
    private readonly Lazy<Task<BrokerAdmin>> _broker;

    public Servers()
    {
        _postgres = new(StartPostgresAsync);
        _template = new(MakeTemplateAsync);
        _broker = new(StartBrokerAsync);
    }

    /// <summary>The connection string of a new, empty database.</summary>
    public async Task<string> NewDatabaseAsync() => await NewDatabaseOnAsync(await _postgres.Value);

    /// <summary>The connection string of a new database with the schema and no data. Copying one is much quicker than migrating it.</summary>
    public async Task<string> NewMigratedDatabaseAsync()
    {
        var (server, name) = (await _postgres.Value, NewName());
        await Sql.RowsAsync($"{server};Command Timeout=300", $"CREATE DATABASE {name} TEMPLATE {await _template.Value}");
        return AddressOf(server, name);
    }

    /// <summary>The amqp URL of a new, empty virtual host.</summary>
    public async Task<string> NewVirtualHostAsync() => await (await _broker.Value).NewVirtualHostAsync();

    internal Task<BrokerAdmin> BrokerAdminAsync() => _broker.Value;

    public async ValueTask DisposeAsync() => await Task.WhenAll(_started.Select(server => server.DisposeAsync().AsTask()));

    internal static async Task<string> NewDatabaseOnAsync(string server)
    {
        var name = NewName();
        await Databases.CreateIfAbsentAsync(server, name, CancellationToken.None);
        return AddressOf(server, name);
    }

    private static string NewName() => $"test_{Guid.NewGuid():N}";

    // Each database has a pool of its own, and the idle connections of finished tests would fill the server.
    private static string AddressOf(string server, string name) =>
        new NpgsqlConnectionStringBuilder(server) { Database = name, ConnectionIdleLifetime = 10, ConnectionPruningInterval = 5 }.ConnectionString;

    private static bool HasDockerEndpoint() =>
        Environment.GetEnvironmentVariable("DOCKER_HOST") is { Length: > 0 }
        || File.Exists("/var/run/docker.sock")
        || File.Exists($"{Environment.GetEnvironmentVariable("XDG_RUNTIME_DIR")}/docker.sock")
        || File.Exists($"{Environment.GetEnvironmentVariable("HOME")}/.docker/run/docker.sock");

    private async Task<string> StartPostgresAsync()
    {
        if (!UseDocker.Value)
        {
            // Otherwise autovacuum visits the database of every finished test once a minute.
            var server = Keep(await PrivatePostgres.StartNewAsync()).ConnectionString;
            await Sql.RowsAsync(server, "ALTER SYSTEM SET autovacuum_naptime = '1h'");
            await Sql.RowsAsync(server, "SELECT pg_reload_conf()");
            return server;
        }

        var container = Keep(new PostgreSqlBuilder("postgres:18").WithCommand("-c", "max_connections=300").Build());
        await container.StartAsync();
        return container.GetConnectionString();
    }

    private async Task<string> MakeTemplateAsync()
    {
        var (server, database) = (await _postgres.Value, await NewDatabaseAsync());
        await using (var book = new Book(Settings.Load(), database))
            await book.MigrateAsync(default);

        // A database cannot be copied while anyone is connected to it.
        var name = new NpgsqlConnectionStringBuilder(database).Database!;
        await Sql.RowsAsync(server, $"ALTER DATABASE {name} ALLOW_CONNECTIONS false");
        await Sql.RowsAsync(server, $"SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = '{name}'");
        return name;
    }

    private async Task<BrokerAdmin> StartBrokerAsync()
    {
        if (!UseDocker.Value)
            return Keep(await PrivateRabbitMq.StartNewAsync()).Admin;

        const int ManagementPort = 15672;
        var container = Keep(new RabbitMqBuilder("rabbitmq:4.2-management").WithPortBinding(ManagementPort, assignRandomHostPort: true).Build());
        await container.StartAsync();
        var admin = new BrokerAdmin(new Uri(container.GetConnectionString()), container.GetMappedPublicPort(ManagementPort));
        await Eventually.TrueAsync(admin.AnswersAsync, "RabbitMQ's management API answers");
        return admin;
    }

    private T Keep<T>(T server)
        where T : IAsyncDisposable
    {
        _started.Add(server);
        return server;
    }
}
