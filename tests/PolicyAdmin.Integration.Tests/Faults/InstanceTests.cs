using System.Net;
using PolicyAdmin.Integration.Tests.Support;
using PolicyAdmin.Persistence;
using PolicyAdmin.Persistence.Intake;

namespace PolicyAdmin.Integration.Tests.Faults;

/// <summary>Several instances on one database: starting, sharing the work, stopping and being outdated.</summary>
public sealed class InstanceTests(Servers servers)
{
    private const long MigrationLock = 0x506F6C41646D696E;

    [Fact]
    public async Task Four_instances_migrate_once_and_share_intake_and_a_run_by_their_duties()
    {
        var (database, url) = (await servers.NewDatabaseAsync(), await servers.NewVirtualHostAsync());
        await using var office = new Office(database, url);
        Service api, intake, valuation, both;
        await using (await database.HoldAsync($"SELECT pg_advisory_lock({MigrationLock})"))
        {
            (api, intake, valuation) = (office.Launch("--only", "api"), office.Launch("--only", "intake"), office.Launch("--only", "valuation"));
            both = office.Launch("--only", "intake", "--only", "valuation");
            await database.UntilCountAsync(4, Queries.WaitingForLocks);
        }

        await Task.WhenAll(new[] { api, intake, valuation, both }.Select(service => service.WaitForAsync("/health/ready")));
        Assert.DoesNotContain("policyadmin migrate", office.Logs);
        Assert.DoesNotContain("already exists", office.Logs);
        Assert.Equal((1, 1), (await database.CountAsync("ledger.journal_head"), await database.CountAsync("hangfire.schema")));
        var client = await office.ClientAsync(api);
        Assert.NotEqual(HttpStatusCode.OK, (await (await office.ClientAsync(intake)).AskAsync("/v1/valuations")).Status);

        // A process has one session at a time waiting for the journal, so two such sessions are two processes.
        await using var upstream = await AmqpClient.ConnectAsync(url);
        await Eventually.TrueAsync(async () => await upstream.QueueAsync(AmqpClient.Events) is { ConsumerCount: 2 }, "two instances consume");
        var sent = 0;
        await using (await database.HoldAsync(Queries.LockJournal))
        {
            await Eventually.TrueAsync(
                async () =>
                {
                    await upstream.SendAsync(Calls.Issues((sent += 50) - 50, 50));
                    return await database.CountAsync(Queries.WaitingForLocks) == 2;
                },
                "both consumers have events in hand");
        }

        await database.UntilCountAsync(sent, "audit.events");
        long run;
        await using (await database.HoldAsync(Queries.BlockChunks))
        {
            run = await client.StartRunAsync();
            await database.UntilCountAsync(2, Queries.JobsInHand);
        }

        var shared = await client.EndOfRunAsync(run);
        Assert.Equal(
            new[] { $"{valuation.Id}", $"{both.Id}" }.Order(StringComparer.Ordinal),
            await database.LinesAsync("SELECT DISTINCT split_part(data ->> 'ServerId', ':', 2) FROM hangfire.state WHERE name = 'Processing'"));

        Assert.All(await Task.WhenAll(valuation.StopAsync(), both.StopAsync()), exitCode => Assert.Equal(0, exitCode));
        office.Cli.Settings["Valuation__ChunkSize"] = null;
        var alone = await office.Cli.JsonAsync("value", "--date", Calls.ValuationDate);
        Assert.Equal((sent, 1, (string?)shared["resultHash"]), ((int)alone["policies"]!, (int)alone["chunks"]!, (string?)alone["resultHash"]));
    }

    [Fact]
    public async Task SIGTERM_finishes_the_request_the_batch_and_the_chunk_in_hand()
    {
        var (database, url) = (await servers.NewDatabaseAsync(), await servers.NewVirtualHostAsync());
        await using var office = new Office(database, url);
        var service = office.Launch();
        var client = await office.ClientAsync(service);
        await client.StoreAsync(Calls.Issues(0, 30));
        await using var upstream = await AmqpClient.ConnectAsync(url);
        await upstream.WaitForConsumerAsync();

        Task<Answer> request;
        await using (await database.HoldAsync(Queries.BlockChunks))
        {
            await client.StartRunAsync();
            await database.UntilCountAsync(1, Queries.WaitingForLocks);
            await using (await database.HoldAsync($"{Queries.LockJournal}; LOCK ledger.api_keys"))
            {
                await upstream.SendAsync(Calls.Issue(30));
                request = client.AskAsync("/v1/events", Calls.Issue(31));
                await database.UntilCountAsync(3, Queries.WaitingForLocks);
                await service.SignalAsync("TERM");
                await Eventually.TrueAsync(async () => await Record.ExceptionAsync(() => client.AskAsync("/health/live")) is HttpRequestException, "the service takes no new requests");
            }
        }

        Assert.Equal(HttpStatusCode.Created, (await request).Status);
        Assert.Equal(0, await service.WaitForExitAsync());
        Assert.Equal(32, await database.CountAsync("audit.events"));
        await upstream.AssertNothingIsLeftAsync();
        Assert.Equal(1, await database.CountAsync("ledger.run_chunks"));
        Assert.Equal(0, await database.CountAsync("hangfire.jobqueue WHERE fetchedat IS NOT NULL"));
    }

    [Fact]
    public async Task A_program_older_than_its_database_writes_nothing_and_a_running_one_makes_way()
    {
        const string State = "SELECT position, (SELECT count(*) FROM ledger.api_keys WHERE revoked_at IS NULL), (SELECT count(*) FROM ledger.outbox) FROM ledger.journal_head";
        var database = await servers.NewDatabaseAsync();
        await using var office = new Office(database);
        var service = office.Launch();
        var client = await office.ClientAsync(service);
        await client.StoreAsync(Calls.Issues(0, 1));
        var before = await database.LinesAsync(State);

        Task<Answer> request;
        await using (var migration = await database.HoldAsync("UPDATE ledger.journal_head SET schema_version = schema_version + 1"))
        {
            request = client.AskAsync("/v1/events", Calls.Issue(1));
            await database.UntilCountAsync(1, Queries.WaitingForLocks);
            await using var commit = new Npgsql.NpgsqlCommand("COMMIT", migration);
            await commit.ExecuteNonQueryAsync();
        }

        Assert.Equal(HttpStatusCode.ServiceUnavailable, (await request).Status);
        Assert.Equal(3, await service.WaitForExitAsync());
        Assert.Contains("Upgrade the program", service.Log);
        string[][] writers = [["serve", "--urls", "http://127.0.0.1:0"], ["migrate"], ["value", "--date", Calls.ValuationDate], ["keys", "revoke", "tests"]];
        foreach (var refusal in await Task.WhenAll(writers.Select(office.Cli.RunAsync)))
            Assert.True(refusal.ExitCode == 3 && refusal.Error.Contains("Upgrade the program"), $"{refusal.ExitCode}: {refusal.Error}");
        await using var outdated = new Database(database);
        Assert.Equal(0, (await new Outbox(outdated).RelayAsync((_, _) => Task.FromResult<IReadOnlyList<int>>([]), default)).Tried);
        Assert.Equal(before, await database.LinesAsync(State));
    }
}
