using System.Reflection;
using System.Text.Json.Nodes;
using PolicyAdmin.Application;
using PolicyAdmin.Application.Catalog;
using PolicyAdmin.Application.Policies;
using PolicyAdmin.Application.Reports.Definitions;
using PolicyAdmin.Application.Valuation;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Audit;
using PolicyAdmin.Core.Estimates;
using PolicyAdmin.Core.Valuation;
using PolicyAdmin.Integration.Tests.Support;
using static PolicyAdmin.Integration.Tests.Application.TestBook;

namespace PolicyAdmin.Integration.Tests.Application.Valuation;

/// <summary>
/// Nobody dies, and on HALF half of the policies lapse each year for nothing. So an endowment of 1,000 that has two premiums of 100 left,
/// the first of them due tomorrow, expects 100 and 50, and then pays 500.
/// </summary>
public sealed class EstimateTests(Servers servers)
{
    private const string Estimates = """
        {"bases": [{"code": "HALF", "like": "FLAT", "projection": {"lapses": [0.5]}},
                   {"code": "REAL", "mortality": {"kind": "table", "name": "SULT"}, "interest": {"kind": "curve", "spotRates": [0.05, 0.06]},
                    "expenses": {"renewal": {"perPolicy": 7, "ofPremium": 0.03}}, "projection": {"lapses": [0.07], "expenseInflation": 0.03}}],
         "products": [
          {"code": "SAVE", "valuation": [{"from": "2001-01-01", "basis": "HALF", "methods": ["bestEstimate"], "floor": "none"}]},
          {"code": "LIFE", "valuation": [{"from": "2001-01-01", "basis": "FLAT", "projectionBasis": "REAL", "methods": ["prospective", "bestEstimate"]}]}]}
        """;

    [Fact]
    public async Task Cash_flows_do_not_depend_on_the_chunks_or_their_order_and_a_replay_checks_them()
    {
        await using var book = await NewBookAsync(Enumerable.Range(1, 40).Select(index =>
            Issue($"L{index}", 1000.01m * index * index, $"{2000 + (index / 2)}-{1 + (index % 12):00}-{1 + (index % 28):00}", "LIFE", 20 + index, term: null)));
        var whole = await book.RunAsync("2025-06-17");
        var split = await book.StartRunAsync("2025-06-17", chunkSize: 7);
        foreach (var chunk in Enumerable.Range(0, split.Chunks).Reverse().Append(2))
            await book.RunSteps.ValueChunkAsync(split.Id, chunk, default);
        split = await book.FinishAsync(split);

        var flows = await book.ReportAsync(new CashFlowsReport(), whole);
        Assert.True(flows.Count > 600);
        Assert.Equal(flows, await book.ReportAsync(new CashFlowsReport(), split));
        Assert.Equal(whole.ResultHash, split.ResultHash);
        Assert.Empty(await book.LinesAsync("SELECT chunk FROM ledger.run_chunk_flows"));
        Assert.True((await book.Proofs.ReplayAsync(split, default)).Matches);

        await book.TamperAsync("UPDATE ledger.run_cash_flows SET months = overlay(months PLACING '[[9' FROM 1 FOR 2)");
        var replay = await book.Proofs.ReplayAsync(split, default);
        Assert.Equal((ReplayVerdict.Different, "LIFE 1 premiums"), (replay.Verdict, replay.CashFlowDifferences!.Select(one => $"{one.ProductCode} {one.Month} {one.Flow}").Single()));
    }

    [Fact]
    public async Task A_run_that_has_lost_the_flows_of_a_chunk_is_not_completed()
    {
        await using var book = await NewBookAsync([Issue("A"), Issue("B")]);
        var run = await book.StartRunAsync("2027-12-31", chunkSize: 1);
        foreach (var chunk in Enumerable.Range(0, run.Chunks))
            await book.RunSteps.ValueChunkAsync(run.Id, chunk, default);
        await book.TamperAsync("DELETE FROM ledger.run_chunk_flows WHERE chunk = 1");

        var error = await Assert.ThrowsAsync<InvalidOperationException>(() => book.RunSteps.CompleteIfWholeAsync(run.Id, default));

        Assert.Contains("2 policies have a bestEstimate, and 1 have flows", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_worker_that_another_overtakes_at_the_end_of_a_run_does_not_miss_the_flows()
    {
        await using var book = await NewBookAsync([Issue("A")]);
        var run = await book.StartRunAsync("2027-12-31");
        await book.RunSteps.ValueChunkAsync(run.Id, 0, default);
        var writer = DispatchProxy.Create<IRunWriter, OvertakenWriter>();
        ((OvertakenWriter)writer).Book = book;
        var overtaken = new RunSteps(
            writer, book.Get<IRunReader>(), book.Get<IPolicyStore>(), book.Get<ICatalogStore>(), book.Get<IScheduleSource>(), book.Get<BookCalendar>());

        Assert.False(await overtaken.CompleteIfWholeAsync(run.Id, default));
        Assert.Equal(RunStatus.Completed, (await book.Runs.GetAsync(run.Id, default)).Status);
    }

    [Fact]
    public async Task The_program_reports_splits_and_exports_the_cash_flows_and_a_what_if_leaves_no_trace()
    {
        await using var book = await NewBookAsync([
            Issue("A"), InGroup(Issue("B", 900, "2021-01-01", term: 9), "bank"), Issue("C", product: "COVER")]);
        await book.RunAsync("2027-12-31");
        using var cli = new Cli(book.Database.ConnectionString);
        cli.Settings["Valuation__ChunkSize"] = "2";
        const string Traces = "SELECT (SELECT count(*) FROM audit.journal), (SELECT count(*) FROM audit.runs), (SELECT count(*) FROM ledger.outbox)";
        var before = await book.LinesAsync(Traces);

        var byYear = await cli.JsonAsync("report", "cash-flows", "--run", "1", "--by", "year");
        (await cli.RunAsync("export", "cash-flows", "--by", "year", "--split", "group", "--out", "flows.csv")).Succeeded();
        var whatIf = await cli.JsonAsync("what-if", "--run", "1", "--shock", "lapses=-50%");
        var refused = await cli.RunAsync("what-if", "--run", "1", "--shock", "lapses=15");

        Assert.Equal(["1 2028-12-31 200.00", "2 2029-12-31 100.00", "3 2030-12-31 -950.00"], Lines(byYear["items"], "year", "through", "net"));
        Assert.Contains("no cash flows for 1 of its 3 policies", (string?)byYear["warnings"]!.AsArray()[^1], StringComparison.Ordinal);
        Assert.Equal(
            ["100.00", "50.00", "-500.00", "bank 100.00", "bank 50.00", "bank -450.00"],
            File.ReadLines(Path.Combine(cli.Home.Path, "flows.csv")).Skip(1).Select(line => line.Split(',')).Select(cells => $"{cells[3]} {cells[^1]}".Trim()));
        Assert.Equal("bestEstimate 2 650.00 1075.00 1075.00", Lines(whatIf["totals"], "method", "policies", "base", "reserve", "calculated")[0]);
        Assert.Equal((1, true), (refused.ExitCode, refused.Error.Contains("15% more is 0.15", StringComparison.Ordinal)));
        Assert.Equal(before, await book.LinesAsync(Traces));

        var byIssue = await book.ReportAsync(new CashFlowsReport(FlowPeriod.Year, FlowSplit.IssueYear), await book.Runs.CompletedAsync(1, default));
        Assert.Equal([(2020, -350m), (2021, -300m)], byIssue.GroupBy(row => row.IssueYear ?? 0).Select(rows => (rows.Key, rows.Sum(row => row.Net))));
    }

    [Fact]
    public async Task The_movement_of_a_held_estimate_ages_on_the_old_basis_and_then_changes_it()
    {
        await using var book = await NewBookAsync([Issue("A"), Issue("B"), Change("B", "reduced", "2028-06-01", 400)]);
        var opening = await book.RunAsync("2027-12-31");
        await book.ApplyAsync("""
            {"products": [{"code": "SAVE", "valuation": [{"from": "2028-01-01", "basis": "HALF", "projectionBasis": "TEN", "methods": ["bestEstimate"], "floor": "none"}]}]}
            """);
        var closing = await book.RunAsync("2028-12-31");

        var lines = await book.ReportAsync(new MovementReport(), closing, opening);

        // With one premium left and no lapse after it, 1,000 − 100 on HALF, and 1,000/1.1 − 100 on TEN.
        Assert.Equal(
            [(MovementStep.Opening, 700m), (MovementStep.Ageing, 1100m), (MovementStep.Alterations, -540m), (MovementStep.ChangeOfBasis, -127.27m), (MovementStep.Closing, 1132.73m)],
            lines.Where(line => line.Reserve != 0).Select(line => (line.Step, line.Reserve)));
        Assert.Equal(["TEN"], (await book.ReportAsync(new SummaryReport(), closing)).Select(row => row.BasisCode));
        Assert.Empty(await book.ReportAsync(new SchedulesReport(), closing));
    }

    private static string InGroup(string issue, string group) => JsonOutput.Write(ReferenceBook.Joined(JsonNode.Parse(issue)!.AsObject(), new { group }));

    private static List<string> Lines(JsonNode? rows, params string[] fields) =>
        [.. rows!.AsArray().Select(row => string.Join(' ', fields.Select(field => row![field])))];

    private async Task<Book> NewBookAsync(IEnumerable<string> events)
    {
        var book = await servers.NewBookAsync();
        await book.ApplyAsync(Estimates);
        await book.SendAsync(events);
        return book;
    }

    /// <summary>The real writer, but another worker completes the run just before its results are read back.</summary>
    public class OvertakenWriter : DispatchProxy
    {
        internal Book Book { get; set; } = null!;

        protected override object? Invoke(MethodInfo? targetMethod, object?[]? args) =>
            targetMethod!.Name == nameof(IRunWriter.ReadBackAsync) ? ReadBackAsync((Run)args![0]!) : targetMethod.Invoke(Book.Get<IRunWriter>(), args);

        private async Task<StoredResults> ReadBackAsync(Run run)
        {
            Assert.True(await Book.RunSteps.CompleteIfWholeAsync(run.Id, default));
            return await Book.Get<IRunWriter>().ReadBackAsync(run, default);
        }
    }
}
