using System.Collections.Concurrent;
using DotNet.Testcontainers.Configurations;
using Npgsql;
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
    private readonly Lazy<Task<BrokerAdmin>> _broker;

    public Servers()
    {
        _postgres = new(StartPostgresAsync);
        _broker = new(StartBrokerAsync);
    }

    /// <summary>The connection string of a new, empty database.</summary>
    public async Task<string> NewDatabaseAsync() => await NewDatabaseOnAsync(await _postgres.Value);

    /// <summary>The amqp URL of a new, empty virtual host.</summary>
    public async Task<string> NewVirtualHostAsync() => await (await _broker.Value).NewVirtualHostAsync();

    internal Task<BrokerAdmin> BrokerAdminAsync() => _broker.Value;

    public async ValueTask DisposeAsync() => await Task.WhenAll(_started.Select(server => server.DisposeAsync().AsTask()));

    internal static async Task<string> NewDatabaseOnAsync(string server)
    {
        var name = $"test_{Guid.NewGuid():N}";
        await Databases.CreateIfAbsentAsync(server, name, CancellationToken.None);
        // Each database has a pool of its own, and the idle connections of finished tests would fill the server.
        return new NpgsqlConnectionStringBuilder(server) { Database = name, ConnectionIdleLifetime = 10, ConnectionPruningInterval = 5 }.ConnectionString;
    }

    private static bool HasDockerEndpoint() =>
        Environment.GetEnvironmentVariable("DOCKER_HOST") is { Length: > 0 }
        || File.Exists("/var/run/docker.sock")
        || File.Exists($"{Environment.GetEnvironmentVariable("XDG_RUNTIME_DIR")}/docker.sock")
        || File.Exists($"{Environment.GetEnvironmentVariable("HOME")}/.docker/run/docker.sock");

    private async Task<string> StartPostgresAsync()
    {
        if (!UseDocker.Value)
            return Keep(await PrivatePostgres.StartNewAsync()).ConnectionString;

        var container = Keep(new PostgreSqlBuilder("postgres:18").WithCommand("-c", "max_connections=300").Build());
        await container.StartAsync();
        return container.GetConnectionString();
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
