using System.Text.Json.Nodes;
using PolicyAdmin.Integration.Tests.Support;

namespace PolicyAdmin.Integration.Tests.Compatibility;

/// <summary>Opens a book into which release 0.1.0 imported files of tests/cases that it misread.</summary>
public sealed class MisreadBookTests(Servers servers)
{
    [Fact]
    public async Task A_run_of_engine_1_replays_explains_and_moves_by_its_own_rule()
    {
        using var cli = await OpenAsync();

        var run = await cli.JsonAsync("value", "--date", "2025-12-31");

        Assert.Equal("2", (string?)run["engineVersion"]);
        Assert.Equal("identical", (string?)(await cli.JsonAsync("audit", "replay", "--run", "1"))["verdict"]);
        Assert.Equal("identical", (string?)(await cli.JsonAsync("audit", "replay", "--run", "2"))["verdict"]);
        var explained = await cli.JsonAsync("policy", "explain", "UNTAKEN", "--run", "1");
        Assert.Equal(("91870.13", "inForce"), ((string?)explained["reserve"], (string?)explained["explanation"]!["policy"]!["status"]));
        Assert.Contains("cancelled", (await cli.RunAsync("policy", "explain", "UNTAKEN", "--run", "2")).Error, StringComparison.Ordinal);
        Assert.Equal(["cancellations -1 -91870.13"], await StepsAsync(cli, "1", "2"));
        Assert.Equal(["otherEntries 1 91870.13"], await StepsAsync(cli, "2", "1"));
        Assert.True((bool)(await cli.JsonAsync("audit", "verify"))["intact"]!);
    }

    [Fact]
    public async Task Its_events_are_duplicates_with_a_warning_until_they_are_corrected()
    {
        using var cli = await OpenAsync();
        cli.Settings["Intake__Strict"] = "true";
        var snake = File.ReadLines(TestData.Case("events.jsonl")).First();
        cli.Home.Write("snake.jsonl", snake);
        cli.Home.Write("fix.jsonl", snake.Replace("\"PolicyIssued\", \"eventId\": \"", "\"PolicyCorrected\", \"revision\": 1, \"eventId\": \"fix-", StringComparison.Ordinal));

        var again = await cli.JsonAsync("import", TestData.Case("events.jsonl"));
        var kept = await cli.JsonAsync("warnings", "list", "--field", "premiumYears");
        await cli.JsonAsync("import", "fix.jsonl");
        var corrected = await cli.JsonAsync("import", "snake.jsonl");

        // That release had rejected the policies NULL and MIDNIGHT.
        Assert.Equal((2, 9), ((int)again["accepted"]!["count"]!, (int)again["repeated"]!["count"]!));
        AssertOffersCorrection(again, "premiumYears: version 0.1.0 stored 30 (it left out premium_years), and the same input is now read as 10");
        AssertOffersCorrection(again, "premiumYear: is not a known field; did you mean premiumYears?");
        Assert.Equal("SNAKE", (string?)Assert.Single(kept["items"]!.AsArray())!["policyNumber"]);
        Assert.Equal(1, (int)corrected["repeated"]!["count"]!);
        Assert.Empty(corrected["warnings"]!.AsArray());
    }

    [Fact]
    public async Task Its_rows_are_duplicates_with_a_warning()
    {
        (string[] Arguments, int Rows, string Warning)[] files =
        [
            (["dates-from-1904.xlsx"], 1, "issueDate: version 0.1.0 stored 2016-02-28"),
            (["extra-mortality.csv"], 2, "insureds[0].mortalityPercent: version 0.1.0 stored 50"),
            (["tenor-in-months.csv"], 3, "termYears: version 0.1.0 stored 12"),
            (["currency-in-cell-format.xlsx"], 1, "sumAssured: "),
            (["status-column.csv"], 4, "exitDate: "),
            (["one-slip.csv"], 3, "sumAssured: "),
            (["one-slip.csv", "--decimal-mark", "comma"], 3, "sumAssured: version 0.1.0 stored 250"),
        ];
        using var cli = await OpenAsync();

        foreach (var (arguments, rows, warning) in files)
        {
            var again = await cli.JsonAsync(["import", TestData.Case(arguments[0]), .. arguments[1..]]);

            Assert.Equal(rows, (int)again["repeated"]!["count"]!);
            AssertOffersCorrection(again, warning);
        }

        Assert.Equal("lapsed", (string?)(await cli.JsonAsync("policy", "show", "S-2"))["status"]);
    }

    [Fact]
    public async Task Its_rows_are_duplicates_though_a_group_is_now_read_from_them()
    {
        using var cli = await OpenAsync();
        var lines = File.ReadAllLines(TestData.Case("extra-mortality.csv"));
        var withGroups = lines.Select((line, index) => $"{line},{(index == 0 ? "group" : "Bank A")}");

        var again = await cli.JsonAsync("import", cli.Home.Write("groups.csv", string.Join('\n', withGroups)));

        Assert.Equal(2, (int)again["repeated"]!["count"]!);
        AssertOffersCorrection(again, "group: version 0.1.0 stored");
    }

    private static void AssertOffersCorrection(JsonNode import, string warning) => Assert.Contains(
        import["warnings"]!.AsArray().Select(text => (string)text!),
        text => text.Contains(warning, StringComparison.Ordinal) && text.Contains("PolicyCorrected", StringComparison.Ordinal));

    private static async Task<IEnumerable<string>> StepsAsync(Cli cli, string from, string to) =>
        (await cli.JsonAsync("report", "movement", "--from", from, "--to", to))["items"]!.AsArray()
            .Where(line => (string?)line!["step"] is not ("opening" or "closing") && (string?)line["reserve"] != "0.00")
            .Select(line => $"{line!["step"]} {line["policies"]} {line["reserve"]}");

    private async Task<Cli> OpenAsync()
    {
        var database = await servers.NewDatabaseAsync();
        var cli = new Cli(database);
        await UpgradeTests.RestoreAsync("Misread/0.1.0.sql.gz", database, cli.Home);
        (await cli.RunAsync("migrate")).Succeeded();
        return cli;
    }
}
