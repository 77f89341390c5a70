using System.IO.Compression;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Valuation;
using PolicyAdmin.Integration.Tests.Application;
using PolicyAdmin.Integration.Tests.Faults;
using PolicyAdmin.Integration.Tests.Support;

namespace PolicyAdmin.Integration.Tests.Compatibility;

/// <summary>Opens the dumps that <see cref="StoredBook"/> made with each release. A dump is never made again.</summary>
public sealed class UpgradeTests(Servers servers)
{
    public static TheoryData<string> Dumps => [.. Directory.GetFiles(StoredBook.Folder, "*.sql.gz").Select(path => Path.GetFileName(path))];

    [Theory]
    [MemberData(nameof(Dumps))]
    public async Task A_released_book_migrates_verifies_replays_and_goes_on_with_its_work(string name)
    {
        var (database, broker) = (await servers.NewDatabaseAsync(), await servers.NewVirtualHostAsync());
        await using var office = new Office(database, broker);
        var kept = JsonOutput.Read<Kept>(await RestoreAsync(name, database, office.Cli.Home));
        var hashes = await database.LinesAsync("SELECT run_id, result_hash FROM audit.runs WHERE status = 'completed'");

        (await office.Cli.RunAsync("migrate")).Succeeded();

        office.Cli.Home.Write("digest.txt", kept.Digest);
        Assert.True((bool)(await office.Cli.JsonAsync("audit", "verify", "--digest", "digest.txt"))["intact"]!);
        Assert.Equal(2, hashes.Count);
        foreach (var run in hashes.Select(line => line.Split(' ')))
            Assert.Equal(run[1], (string?)(await office.Cli.JsonAsync("audit", "replay", "--run", run[0]))["resultHash"]);

        await using var downstream = await AmqpClient.ConnectAsync(broker);
        await downstream.SubscribeAsync("PremiumCalculated");
        var service = office.Launch();
        await service.WaitForAsync("/health/ready");
        using var client = service.Client(kept.Key);
        Assert.Equal(
            await database.LinesAsync("SELECT policy_number, revision FROM audit.premiums"),
            (await downstream.TakeMessagesAsync("PremiumCalculated", (int)await database.CountAsync("audit.premiums")))
                .Select(premium => $"{premium["policyNumber"]} {premium["revision"]}").Order(StringComparer.Ordinal));

        var sameEngine = await database.CountAsync($"audit.runs WHERE run_id = 3 AND engine_version = '{Run.CurrentEngineVersion}'") == 1;
        Assert.Equal(sameEngine ? hashes[1][2..] : null, (string?)(await client.EndOfRunAsync(3, sameEngine ? "completed" : "failed"))["resultHash"]);
        Assert.All((await client.AskAsync("/v1/events", $"[{string.Join(',', kept.Events)}]")).Body.AsArray(), outcome => Assert.Equal("duplicate", (string?)outcome!["outcome"]));
        Assert.Contains("UNKNOWN", (await client.AskAsync("/v1/rejections")).Body.ToJsonString(), StringComparison.Ordinal);
        await client.StoreAsync([TestBook.Issue(StoredBook.Awaited)]);
        Assert.Equal("lapsed", (string?)(await client.AskAsync($"/v1/policies/{StoredBook.Awaited}")).Body["status"]);
    }

    /// <summary>Gives the comment in the dump's first line.</summary>
    internal static async Task<string> RestoreAsync(string name, string database, TempFolder folder)
    {
        using var dump = new StreamReader(new GZipStream(File.OpenRead(Path.Combine(StoredBook.Folder, name)), CompressionMode.Decompress));
        var comment = (await dump.ReadLineAsync())!["-- ".Length..];
        folder.Write("book.sql", await dump.ReadToEndAsync());
        await Sql.RowsAsync(database, "DO $$ BEGIN CREATE ROLE policyadmin_auditor NOLOGIN; EXCEPTION WHEN duplicate_object OR unique_violation THEN NULL; END $$");
        await PostgresClients.RunAsync(database, "psql", "--set=ON_ERROR_STOP=1", "--single-transaction", $"--file={folder["book.sql"]}");
        return comment;
    }
}
