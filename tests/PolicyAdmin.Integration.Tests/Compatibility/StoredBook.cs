using System.IO.Compression;
using System.Text.Json.Nodes;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Policies;
using PolicyAdmin.Host.Wiring;
using PolicyAdmin.Integration.Tests.Application;
using PolicyAdmin.Integration.Tests.Faults;
using PolicyAdmin.Integration.Tests.Support;
using PolicyAdmin.Integration.Tests.Web.Api;

namespace PolicyAdmin.Integration.Tests.Compatibility;

/// <summary>What a user would have kept outside the database. It stands as a comment in a dump's first line.</summary>
internal sealed record Kept(string Key, string Digest, IReadOnlyList<string> Events);

/// <summary>Makes the dump of a book that holds one of everything, with work left undone: a run half way, an unsent outbox, a waiting event and a rejection.</summary>
public sealed class StoredBook(Servers servers)
{
    public const string Awaited = "AWAITED";

    private const string EveryKind = """
        {"bases": [{"code": "EVERY", "zillmerRate": 0.03, "interest": {"kind": "curve", "spotRates": [0.03, 0.035, 0.04]},
           "expenses": {"initial": {"perPolicy": "5", "ofPremium": 0.3, "ofSumAssured": 0.001}, "renewal": {"perPolicy": "1", "ofPremium": 0.04}},
           "mortality": [{"riskClass": "smoker", "kind": "gompertz", "b": 0.00005, "c": 1.1}, {"sex": "female", "kind": "weibull", "shape": 6.3, "scale": 84},
                         {"kind": "makeham", "a": 0.0002, "b": 0.000003, "c": 1.12}]}],
         "products": [{"code": "EVERY", "currency": "JPY", "benefit": "endowment", "status": "lastSurvivor", "pricing": [{"from": "1990-01-01", "basis": "EVERY"}],
           "valuation": [{"from": "1990-01-01", "basis": "EVERY",
                          "methods": ["grossPremium", "prospective", "fullPreliminaryTerm", "illinois", "commissioners", "newJersey", "canadian", "zillmer"]}]}]}
        """;

    public static string Folder => Snapshot.PathOf("tests/PolicyAdmin.Integration.Tests/Compatibility");

    [Fact(Explicit = true)]
    public async Task Make_a_dump_of_this_version()
    {
        await using var book = await servers.NewBookAsync(await Calls.SampleCatalogAsync());
        await book.ApplyAsync(TestBook.Catalog);
        await book.ApplyAsync(EveryKind);
        var events = Events();
        Assert.All(await book.SendAsync(events), outcome => Assert.Empty(outcome.Errors));
        Assert.NotEmpty((await book.SendAsync(TestBook.Issue("REFUSED", product: "UNKNOWN")))[0].Errors);
        await book.RunAsync("2023-12-31", chunkSize: 10);
        await book.RunAsync(Calls.ValuationDate);

        await using var office = new Office(book.Database.ConnectionString);
        var key = await office.Cli.AdminKeyAsync();
        var service = office.Launch("--only", "api");
        await service.WaitForAsync("/health/ready");
        using var client = service.Client(key);
        await book.RunSteps.ValueChunkAsync(await client.StartRunAsync(), 0, default);
        await service.StopAsync();

        var kept = new Kept(key, (await office.Cli.RunAsync("audit", "digest")).Succeeded().Output, events);
        await PostgresClients.RunAsync(book.Database.ConnectionString, "pg_dump", "--no-owner", $"--file={office.Cli.Home["book.sql"]}");
        await using var file = new FileStream(Path.Combine(Folder, $"{typeof(Settings).Assembly.GetName().Version!.ToString(3)}.sql.gz"), FileMode.CreateNew);
        await using var dump = new StreamWriter(new GZipStream(file, CompressionLevel.SmallestSize));
        await dump.WriteLineAsync($"-- {JsonNode.Parse(JsonOutput.Write(kept))!.ToJsonString()}");

        // Older versions of psql do not know these two commands.
        foreach (var line in File.ReadLines(office.Cli.Home["book.sql"]).Where(line => !line.StartsWith("\\restrict", StringComparison.Ordinal) && !line.StartsWith("\\unrestrict", StringComparison.Ordinal)))
            await dump.WriteLineAsync(line);
    }

    private static List<string> Events()
    {
        // Characters of three bytes each, in no order that compresses.
        var random = new Random(1);
        string Text(int length) => new([.. Enumerable.Range(0, length).Select(_ => (char)random.Next(0x4E00, 0x9FFF))]);

        using var samples = new StreamReader(typeof(Settings).Assembly.GetManifestResourceStream("book.jsonl")!);
        var atTheLimits = new
        {
            type = "PolicyIssued",
            eventId = Text(EventReader.LongestEventId),
            policyNumber = Text(EventReader.LongestPolicyNumber),
            productCode = "EVERY",
            issueDate = "2020-02-29",
            sumAssured = "999999999999999",
            termYears = 30,
            premiumYears = 20,
            paymentsPerYear = 12,
            insureds = Enumerable.Range(0, 4).Select(life => new
            {
                birthDate = $"198{life}-01-31",
                sex = life == 1 ? "female" : "male",
                riskClass = life == 0 ? "smoker" : Text(CatalogChange.LongestCode),
                mortalityPercent = 100 + (life / 3.0),
                reference = Text(200),
            }),
        };
        return
        [
            .. samples.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries),
            JsonOutput.Write(atTheLimits),
            TestBook.Issue("CORRECTED", 2000, revision: 1), TestBook.Issue("CORRECTED"),
            TestBook.End("CORRECTED", "death", "2021-01-01"), TestBook.Reverse("CORRECTED", "CORRECTED:death:2021-01-01"),
            TestBook.End(Awaited, "lapse", "2021-01-01"),
        ];
    }
}
