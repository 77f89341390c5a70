using System.Net;
using Npgsql;
using PolicyAdmin.Integration.Tests.Faults;
using PolicyAdmin.Integration.Tests.Support;
using PolicyAdmin.Persistence;

namespace PolicyAdmin.Integration.Tests.Persistence.Connections;

/// <summary>How many connections an instance takes.</summary>
public sealed class PoolTests(Servers servers)
{
    private const string Ours = "pg_stat_activity WHERE datname = current_database() AND application_name = 'policyadmin'";

    [Fact]
    public async Task Two_busy_instances_fit_a_default_PgBouncer_and_every_reader_is_answered()
    {
        var database = await servers.NewDatabaseAsync();
        await using var bouncer = await PgBouncer.StartAsync(database);
        await using var office = new Office(bouncer.ConnectionString) { Cli = { Settings = { ["Valuation__Workers"] = null } } };
        var first = await office.ClientAsync(office.Launch());
        var second = await office.ClientAsync(office.Launch());
        await first.StoreAsync(Calls.Issues(0, 150));

        var run = first.HashOfNewRunAsync();
        var answers = await Task.WhenAll(Enumerable.Range(0, 750).Select(number => (number % 2 == 0 ? first : second).AskAsync($"/v1/policies/P{number % 150:D5}")));

        Assert.All(answers, answer => Assert.Equal(HttpStatusCode.OK, answer.Status));
        Assert.Equal(await run, await second.HashOfNewRunAsync());
        Assert.DoesNotContain("Answering 503", office.Logs);
    }

    [Fact]
    public async Task Stuck_readers_take_at_most_ten_connections_keep_no_event_out_and_the_log_says_why_they_got_503()
    {
        var database = await servers.NewDatabaseAsync();
        await using var office = new Office($"{database};Timeout=3");
        var service = office.Launch();
        var client = await office.ClientAsync(service);
        await client.StoreAsync([Calls.Issue(0)]);

        Task<Answer>[] readers;
        await using (await database.HoldAsync("LOCK ledger.run_notes"))
        {
            readers = [.. Enumerable.Range(0, 150).Select(_ => client.AskAsync("/v1/valuations"))];
            await Eventually.TrueAsync(() => readers.Count(reader => reader.IsCompleted) >= 140, "those with no connection have given up");
            Assert.InRange(await database.CountAsync(Ours), 5, 10);
            Assert.Equal(HttpStatusCode.Created, (await client.AskAsync("/v1/events", Calls.Issue(1))).Status);
            await client.UntilHealthAsync();
        }

        Assert.Equal([HttpStatusCode.OK, HttpStatusCode.ServiceUnavailable], (await Task.WhenAll(readers)).Select(answer => answer.Status).Distinct().Order());
        Assert.InRange(service.Log.Split('\n').Count(line => line.Contains("Answering 503: All of this instance's connections")), 1, 3);
    }

    [Fact]
    public async Task A_caller_waits_for_a_place_on_a_full_server()
    {
        var server = await servers.NewDatabaseAsync();
        var role = $"one_{Guid.NewGuid():N}";
        await Support.Sql.RowsAsync(server, $"CREATE ROLE {role} LOGIN PASSWORD 'test' CONNECTION LIMIT 1");
        var limited = new NpgsqlConnectionStringBuilder(server) { Username = role, Password = "test" }.ConnectionString;
        await using var database = new Database(limited);

        var other = await limited.HoldAsync("SELECT");
        var opening = database.OpenAsync(default).AsTask();
        await Task.Delay(500);
        Assert.False(opening.IsCompleted);
        await other.DisposeAsync();

        await using var connection = await opening;
        Assert.Equal(System.Data.ConnectionState.Open, connection.State);
    }
}
