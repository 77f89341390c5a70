using System.Net;
using PolicyAdmin.Integration.Tests.Faults;
using PolicyAdmin.Integration.Tests.Support;

namespace PolicyAdmin.Integration.Tests.Host.Jobs;

/// <summary>Runs under failure, and the defaults of Hangfire's PostgreSQL storage that would lose or double work.</summary>
public sealed class JobTests(Servers servers)
{
    [Fact]
    public async Task A_dead_workers_chunk_goes_before_fresh_ones_and_a_slow_workers_is_left_to_it()
    {
        var database = await servers.NewDatabaseAsync();
        await using var office = new Office(database);
        var (slow, doomed) = (office.Launch(), office.Launch("--only", "valuation"));
        var client = await office.ClientAsync(slow);
        await client.StoreAsync(Calls.Issues(0, 200));
        await doomed.WaitForAsync("/health/ready");

        long run, orphan;
        await using (await database.HoldAsync(Queries.BlockChunks))
        {
            run = await client.StartRunAsync();
            await database.UntilCountAsync(2, Queries.JobsInHand);
            orphan = await Sql.ScalarAsync<long>(database, $"SELECT id FROM {Queries.JobsInHand} WHERE process = {doomed.Id}");
            await doomed.SignalAsync("KILL");

            // By then the live worker has had its own job for longer than the lease, too.
            await database.UntilCountAsync(1, $"hangfire.jobqueue WHERE jobid = {orphan} AND fetchedat IS NULL");
            Assert.Equal(1, await database.CountAsync("hangfire.jobqueue WHERE fetchedat IS NOT NULL"));
        }

        Assert.Equal(200, (int)(await client.EndOfRunAsync(run))["policies"]!);
        var begun = (await Sql.RowsAsync(database, "SELECT jobid FROM hangfire.state WHERE name = 'Processing' ORDER BY id")).ConvertAll(row => (long)row[0]);
        Assert.Equal(orphan, begun[2]);
        Assert.Distinct(begun.Where(job => job != orphan));
    }

    [Fact]
    public async Task Health_names_a_run_on_which_nobody_works()
    {
        var database = await servers.NewDatabaseAsync();
        await using var office = new Office(database);
        var client = await office.ClientAsync(office.Launch("--only", "api"));
        await client.StartRunAsync();
        await client.UntilHealthAsync();

        await Sql.RowsAsync(database, "SET session_replication_role = replica; UPDATE ledger.journal SET recorded_at = recorded_at - interval '6 minutes'");
        await client.UntilHealthAsync("runStalled");

        office.Launch("--only", "valuation");
        await client.UntilHealthAsync();
    }

    [Fact]
    public async Task A_run_is_whole_or_absent_whichever_of_its_writes_fails()
    {
        var database = await servers.NewDatabaseAsync();
        await using var office = new Office(database);
        var client = await office.ClientAsync(office.Launch());
        await client.StoreAsync(Calls.Issues(0, 30));

        // A job would survive the rollback, so none may be made before the commit.
        await database.RefuseInsertsAsync("ledger.runs");
        Assert.Equal(HttpStatusCode.InternalServerError, (await client.AskAsync("/v1/valuations", """{"date": "2024-12-31"}""")).Status);
        Assert.Equal((0, 0), (await database.CountAsync("audit.runs"), await database.CountAsync("hangfire.job")));
        await Sql.RowsAsync(database, "DROP TRIGGER refuse ON ledger.runs");

        await database.RefuseInsertsAsync("ledger.run_chunks", "NEW.chunk = 2");
        var failed = await client.EndOfRunAsync(await client.StartRunAsync(), status: "failed");
        Assert.Matches("chunk 2 failed 3 times: .*refused by the test", (string?)failed["failure"]);
        Assert.Equal(2, await database.CountAsync("ledger.run_blocks"));
        Assert.Equal((0, 0), (await database.CountAsync("audit.reserves"), await database.CountAsync("audit.reserve_schedules")));
        Assert.Equal(HttpStatusCode.NotFound, (await client.AskAsync($"/v1/valuations/{failed["id"]}/reserves")).Status);
        Assert.Empty((await client.AskAsync("/v1/policies/P00000/reserves")).Body["items"]!.AsArray());
        await Sql.RowsAsync(database, "DROP TRIGGER refuse ON ledger.run_chunks");

        await database.RefuseInsertsAsync("ledger.run_chunks", "NEW.chunk = 2", error: "query_canceled");
        Assert.Matches("chunk 2 failed 13 times", (string?)(await client.EndOfRunAsync(await client.StartRunAsync(), status: "failed"))["failure"]);
        await Sql.RowsAsync(database, "DROP TRIGGER refuse ON ledger.run_chunks");

        await database.RefuseInsertsAsync("hangfire.job");
        var withoutJobs = await client.StartRunAsync();
        await Sql.RowsAsync(database, "DROP TRIGGER refuse ON hangfire.job");
        Assert.Equal(30, (int)(await client.EndOfRunAsync(withoutJobs))["policies"]!);
        Assert.Equal([$"{withoutJobs} 60"], await database.LinesAsync("SELECT run_id, count(*) FROM audit.reserves GROUP BY 1"));
    }
}
