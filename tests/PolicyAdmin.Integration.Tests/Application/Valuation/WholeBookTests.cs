using System.Globalization;
using System.Text.Json.Nodes;
using PolicyAdmin.Actuarial;
using PolicyAdmin.Application.Audit;
using PolicyAdmin.Core;
using PolicyAdmin.Integration.Tests.Support;

namespace PolicyAdmin.Integration.Tests.Application.Valuation;

/// <summary>A book with every kind of policy, changed and with deaths, through the built program. The figures are those of projections.json.</summary>
public sealed class WholeBookTests(Servers servers)
{
    private const string YearEnd = "2025-12-31";

    private static readonly JsonArray Products = TestData.Reference("products.json");
    private static readonly JsonNode[] Cases = [.. TestData.Reference("projections.json").OfType<JsonNode>()];

    [Fact]
    public async Task It_is_imported_valued_explained_replayed_and_verified()
    {
        var projectionBasis = TestData.ReferenceFile("projections.json")["projectionBasis"]!.AsObject();
        await using var book = await servers.NewBookAsync(ReferenceBook.CatalogOf(Products, projectionBasis));
        using var cli = new Cli(book.Database.ConnectionString);
        var events = Cases.SelectMany(EventsOf).ToArray();
        new Random(1).Shuffle(events);
        (await cli.RunAsync("import", cli.Home.Write("book.jsonl", string.Join('\n', events)))).Succeeded();

        // The program makes the run that most cases are for, and this process the others.
        var yearEnd = (long)(await cli.JsonAsync("value", "--date", YearEnd))["id"]!;
        var runs = new Dictionary<string, long> { [YearEnd] = yearEnd };
        foreach (var date in Cases.Select(one => (string)one["date"]!).Except([YearEnd]))
            runs[date] = (await book.RunAsync(date, chunkSize: 5)).Id;

        foreach (var (index, one) in Cases.Index())
        {
            var run = await book.Runs.CompletedAsync(runs[(string)one["date"]!], default);
            var explained = await book.Get<Explanations>().ExplainAsync(run, $"C{index}", default);
            await AssertStoredAsync(book, run.Id, index);
            AssertExplained(JsonNode.Parse(JsonOutput.Write(explained))!, index);
        }

        var changed = Array.FindIndex(Cases, one => one["events"]!.AsArray().Count > 0);
        AssertExplained(await cli.JsonAsync("policy", "explain", $"C{changed}", "--run", $"{yearEnd}"), changed);
        await AssertExportsAreTheViewsAsync(book, cli, yearEnd);
        Assert.Empty(await book.LinesAsync("SELECT policy_number, reason FROM audit.run_notes"));
        Assert.Equal("identical", (string?)(await cli.JsonAsync("audit", "replay", "--run", $"{yearEnd}"))["verdict"]);
        foreach (var id in runs.Values)
            Assert.True((await book.Proofs.ReplayAsync(await book.Runs.CompletedAsync(id, default), default)).Matches);
        (await cli.RunAsync("audit", "verify")).Succeeded();
    }

    private static IEnumerable<string> EventsOf(JsonNode one, int index)
    {
        var (product, reference) = Products.Index().Single(item => (string?)item.Item!["name"] == (string?)one["policy"]);
        var later = one["events"]!.AsArray().Select((fields, place) =>
            JsonOutput.Write(ReferenceBook.Joined(fields!.AsObject(), new { eventId = $"C{index}:{place}", policyNumber = $"C{index}" })));
        return later.Append(ReferenceBook.IssueOf(reference!, product, $"C{index}", (string)one["issueDate"]!));
    }

    private static async Task AssertStoredAsync(Book book, long run, int index)
    {
        var expected = Cases[index]["expect"]!;
        var cashValue = (decimal?)expected["cashValue"];
        var sumAssured = (decimal?)expected["sumAssured"] ?? 100_000_000;
        var rows = from method in Enum.GetValues<ReserveMethod>().Select(method => method.JsonName()).Order(StringComparer.Ordinal)
                   let calculated = (decimal?)expected[method]
                   where calculated is not null
                   select $"{method} {calculated:F2} {Math.Max(calculated.Value, cashValue ?? 0):F2} {cashValue:F2} {sumAssured:F2}";

        Assert.Equal(
            rows,
            await book.LinesAsync($"""
                SELECT method, calculated, reserve, cash_value, sum_assured FROM audit.reserves
                WHERE run_id = {run} AND policy_number = 'C{index}' ORDER BY method COLLATE "C"
                """));
        var shown = await book.Policies.GetAsync($"C{index}", TestBook.Day((string)Cases[index]["date"]!), long.MaxValue, default);
        Assert.Equal((cashValue, sumAssured), (shown.CashValue, shown.SumAssured));
    }

    /// <summary>The steps that it shows give the reference value when they are redone.</summary>
    private static void AssertExplained(JsonNode explained, int index)
    {
        var expected = Cases[index]["expect"]!;
        var explanation = explained["explanation"]!;
        var s = (decimal)(int)explanation["daysElapsed"]! / (int)explanation["daysInYear"]!;

        Assert.Equal((decimal?)expected["cashValue"], Amount(explanation["cashValue"]));
        Assert.All(expected["presentValues"]!.AsObject(), value => Assert.Equal((decimal)value.Value!, Amount(explanation["presentValues"]![value.Key])));
        Assert.All(explanation["methods"]!.AsArray(), method =>
        {
            decimal Step(string name) => Amount(method![name]) ?? 0;

            var redone = method!["months"] is JsonArray months
                ? months.Sum(month => PresentValueOf(month!))
                : ((1 - s) * (Step("openingTerminalReserve") - Step("fixedExpenses"))) + (s * Step("closingTerminalReserve"))
                    + Step("unearnedPremium") - (Step("paymentsDue") - (s * Step("paymentsOfYear")));
            Assert.Equal((decimal)expected[(string)method["method"]!]!, decimal.Round(redone, 2));
        });
    }

    private static decimal PresentValueOf(JsonNode month)
    {
        decimal Flow(string name) => Amount(month["flows"]![name]) ?? 0;

        var atStart = Flow("survivalBenefits") + Flow("expenses") + Flow("commission") - Flow("premiums");
        return (atStart * (decimal)month["discountAtStart"]!)
            + (Flow("deathBenefits") * (decimal)month["discountOfClaims"]!)
            + (Flow("surrenders") * (decimal)month["discountAtEnd"]!);
    }

    private static async Task AssertExportsAreTheViewsAsync(Book book, Cli cli, long run)
    {
        (string Name, string Query)[] exports =
        [
            ("schedules", "run_id, policy_number, method, policy_year, currency, net_premium, terminal_reserve) FROM audit.reserve_schedules"),
            ("reserves", "run_id, valuation_date, policy_number, method, held::text, policy_year, currency, calculated, reserve) FROM audit.reserves"),
        ];
        foreach (var (name, query) in exports)
        {
            (await cli.RunAsync("export", name, "--run", $"{run}", "--out", $"{name}.csv")).Succeeded();
            var exported = File.ReadLines(Path.Combine(cli.Home.Path, $"{name}.csv")).Skip(1).Order().ToList();

            Assert.NotEmpty(exported);
            Assert.Equal((await book.LinesAsync($"SELECT concat_ws(',', {query} WHERE run_id = {run}")).Order(), exported);
        }
    }

    private static decimal? Amount(JsonNode? node) => node is null ? null : decimal.Parse((string)node!, CultureInfo.InvariantCulture);
}
