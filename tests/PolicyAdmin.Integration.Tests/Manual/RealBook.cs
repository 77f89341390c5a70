using System.Text.Json;
using PolicyAdmin.Integration.Tests.Support;

namespace PolicyAdmin.Integration.Tests.Manual;

/// <summary>The database and broker that a reader uses for real work. Both start empty, so any use of them shows.</summary>
internal sealed record RealBook(string Postgres, string RabbitMq)
{
    public string SettingsFile => JsonSerializer.Serialize(new { ConnectionStrings = new { Postgres, RabbitMq } });

    public static async Task<RealBook> CreateAsync(Servers servers) =>
        new(await servers.NewDatabaseAsync(), await servers.NewVirtualHostAsync());

    public Task<long> CountTablesAsync() => Sql.ScalarAsync<long>(
        Postgres, "SELECT count(*) FROM pg_tables WHERE schemaname NOT IN ('pg_catalog', 'information_schema')");

    public async Task AssertUntouchedAsync()
    {
        Assert.Equal(0, await CountTablesAsync());

        // A service that connects to a broker declares this queue, and takes the events in it.
        await using var broker = await AmqpClient.ConnectAsync(RabbitMq);
        Assert.Null(await broker.QueueAsync(AmqpClient.Events));
    }
}
