using Npgsql;
using PolicyAdmin.Integration.Tests.Support;

namespace PolicyAdmin.Integration.Tests.Faults;

/// <summary>The steps of "Backup and restore" in docs/operations.md, from the private cluster of a running service to another server.</summary>
public sealed class BackupTests
{
    [Fact]
    public async Task A_dump_taken_during_a_run_restores_verifies_replays_and_finishes_the_run()
    {
        await using var target = await PrivatePostgres.StartNewAsync();
        var restored = await target.NewDatabaseAsync();
        await using var office = new Office(postgres: null);
        var service = office.Launch();
        var client = await office.ClientAsync(service);
        var home = office.Cli.Home;
        var original = new NpgsqlConnectionStringBuilder
        {
            ["Host"] = "127.0.0.1",
            ["Port"] = (await File.ReadAllLinesAsync(home["postgres/data/postmaster.pid"]))[3],
            ["Username"] = "policyadmin",
            ["Password"] = await File.ReadAllTextAsync(home["postgres/password"]),
            ["Database"] = "policyadmin",
        }.ConnectionString;
        string hash;
        try
        {
            await client.StoreAsync(Calls.Issues(0, 30));
            hash = await client.HashOfNewRunAsync();
            home.Write("digest.txt", (await office.Cli.RunAsync("audit", "digest")).Succeeded().Output);

            // This lock lets the dump read, and keeps the second run from storing a chunk.
            await using (await original.HoldAsync("LOCK ledger.run_chunks IN SHARE MODE"))
            {
                await client.StartRunAsync();
                await PostgresClients.RunAsync(original, "pg_dump", "--format=custom", $"--file={home["book.dump"]}");
            }
        }
        finally
        {
            await service.StopAsync();
        }

        await PostgresClients.RunAsync(restored, "psql", "--command=CREATE ROLE policyadmin_auditor NOLOGIN");
        await PostgresClients.RunAsync(restored, "pg_restore", "--no-owner", "--single-transaction", home["book.dump"]);

        office.Cli.Settings["ConnectionStrings__Postgres"] = restored;
        Assert.True((bool)(await office.Cli.JsonAsync("audit", "verify", "--digest", "digest.txt"))["intact"]!);
        Assert.Equal(hash, (string?)(await office.Cli.JsonAsync("audit", "replay", "--run", "1"))["resultHash"]);
        Assert.Equal(["1 completed", "2 running"], await restored.LinesAsync("SELECT run_id, status FROM audit.runs"));
        Assert.Equal(60, await Sql.ScalarAsync<long>(restored, "SET ROLE policyadmin_auditor; SELECT count(*) FROM audit.reserves"));
        await Assert.ThrowsAsync<PostgresException>(() => Sql.RowsAsync(restored, "DELETE FROM ledger.journal"));

        var heir = await office.ClientAsync(office.Launch());
        await heir.StoreAsync(Calls.Issues(30, 1));
        Assert.Equal(hash, (string?)(await heir.EndOfRunAsync(2))["resultHash"]);
    }
}
