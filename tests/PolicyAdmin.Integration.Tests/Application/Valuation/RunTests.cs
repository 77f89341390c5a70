using System.Security.Cryptography;
using PolicyAdmin.Application.Audit;
using PolicyAdmin.Application.Reports.Definitions;
using PolicyAdmin.Application.Valuation;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Valuation;
using PolicyAdmin.Integration.Tests.Support;
using static PolicyAdmin.Integration.Tests.Application.TestBook;

namespace PolicyAdmin.Integration.Tests.Application.Valuation;

public sealed class RunTests(Servers servers)
{
    [Fact]
    public async Task The_held_total_adds_up_each_policy_by_its_own_first_method()
    {
        await using var book = await servers.NewBookAsync();
        await book.ApplyAsync("""{"products": [{"code": "SAVE", "valuation": [{"from": "2000-01-01", "issuedFrom": "2021-01-01", "basis": "FLAT", "methods": ["fullPreliminaryTerm"]}]}]}""");
        await book.SendAsync(Issue("A"), Issue("B", 900, "2021-01-01"));

        await book.RunAsync("2022-06-30", chunkSize: 1);

        // Three tenths of 1,000, and one ninth of 900.
        var held = Assert.Single(Assert.Single(await book.Get<IRunReader>().TotalsByDateAsync(DateOnly.MaxValue, 1, default)).Tally.Held);
        Assert.Equal((2, 400m), (held.Policies, held.Reserve));
    }

    [Fact]
    public async Task Every_known_policy_is_valued_out_of_force_or_an_exception()
    {
        await using var book = await servers.NewBookAsync();
        await book.AddEntryAsync("DOLLAR", "valuation", "2020-01-01", "YOUNG");
        await book.ApplyAsync($$"""{"products": [{{Product("LATE").Replace("2000-01-01", "2030-01-01", StringComparison.Ordinal)}}]}""");
        await book.SendAsync(
            Issue("valued"), Reinstate("valued", "2021-01-01"), Issue("future", date: "2023-01-01"), Issue("dead"), End("dead", "death", "2022-06-30"),
            Issue("old", product: "DOLLAR", age: 60), Issue("no entry", product: "LATE"), End("unissued", "lapse", "2021-01-01"),
            Issue("outlived", 5000, "1940-01-01", "LIFE", term: null));

        var run = await book.RunAsync("2022-06-30", chunkSize: 2);

        Assert.Equal(new ControlTotals(Known: 6, Valued: 2, OutOfForce: 2, Exceptions: 2, Warnings: 3), run.Control);
        Assert.Equal(["outlived 83 5000.00", "valued 3 300.00"], await book.LinesAsync("SELECT policy_number, policy_year, reserve FROM audit.reserves WHERE held ORDER BY 1"));
        Assert.Collection(
            await book.Get<IRunReader>().NotesAsync(run, NoteKind.Exception, 0, default).Select(note => $"policy {note.PolicyNumber}: {note.Reason}").ToListAsync(),
            note => Assert.StartsWith("policy no entry: product LATE has no valuation entry", note, StringComparison.Ordinal),
            note => Assert.StartsWith("policy old: basis YOUNG cannot value it", note, StringComparison.Ordinal));
        Assert.Collection(
            run.Warnings,
            warning => Assert.Contains("held at its sum assured", warning, StringComparison.Ordinal),
            warning => Assert.Contains("waiting for the policy", warning, StringComparison.Ordinal),
            warning => Assert.Contains("no lapse to reinstate", warning, StringComparison.Ordinal));
        Assert.Contains("was died", (await Assert.ThrowsAsync<NotFoundException>(() => book.Get<Explanations>().ExplainAsync(run, "dead", default))).Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Thousands_of_warnings_are_listed_once_each_from_any_place()
    {
        await using var book = await servers.NewBookAsync();
        var numbers = Enumerable.Range(0, 700).Select(number => $"P{number:D3}").ToList();
        string[] days = ["2021-01-01", "2021-02-01", "2021-03-01"];
        await book.SendAsync([.. numbers.SelectMany(number => days.Select(day => Reinstate(number, day)).Prepend(Issue(number)))]);

        var run = await book.RunAsync("2022-06-30", chunkSize: 300);

        var notes = await book.Get<IRunReader>().NotesAsync(run, NoteKind.Warning, 0, default).ToListAsync();
        Assert.Equal(numbers.SelectMany(number => days.Select(_ => number)), notes.Select(note => note.PolicyNumber));
        Assert.Distinct(notes);
        Assert.Equal(notes[7..], await book.Get<IRunReader>().NotesAsync(run, NoteKind.Warning, 7, default).ToListAsync());
    }

    [Fact]
    public async Task A_new_entry_applies_from_its_date_to_new_runs_and_touches_nothing_stored()
    {
        await using var book = await servers.NewBookAsync();
        await book.SendAsync(Issue("A"));
        await book.RunAsync("2022-01-01");
        await book.AddEntryAsync("SAVE", "valuation", "2022-01-01", "TEN");

        await book.RunAsync("2022-01-01");
        await book.RunAsync("2021-12-31");

        // At 10%: 1000 × (s̈₂ + 1) / s̈₁₀ = 3310 / 17.531167.
        Assert.Equal(
            ["1 False 300.00", "2 True 188.81", "3 True 200.00"],
            await book.LinesAsync("SELECT run_id, latest, reserve FROM audit.runs JOIN audit.reserves USING (run_id) WHERE held ORDER BY 1"));
        Assert.Equal(["FLAT 100.00"], await book.LinesAsync("SELECT basis_code, net_annual_premium FROM audit.premiums"));
    }

    [Fact]
    public async Task The_result_hash_is_that_of_the_sorted_rows_however_the_run_was_divided()
    {
        await using var book = await servers.NewBookAsync();
        await book.AddEntryAsync("DOLLAR", "valuation", "2020-01-01", "FLAT");
        await book.SendAsync(Issue("😀", 900), Issue("\uFFFD", 1800, product: "DOLLAR"), Issue("a", 2700), Issue("B", 3600));

        // Year 3 of 10: three tenths by net level premium, two ninths by full preliminary term.
        var lines = "B\tfullPreliminaryTerm\tIDR\t80000\nB\tprospective\tIDR\t108000\na\tfullPreliminaryTerm\tIDR\t60000\na\tprospective\tIDR\t81000\n"u8.ToArray()
            .Concat("\uFFFD\tprospective\tUSD\t54000\n😀\tfullPreliminaryTerm\tIDR\t20000\n😀\tprospective\tIDR\t27000\n"u8.ToArray()).ToArray();

        foreach (var chunkSize in new[] { 1, 3, 1000 })
        {
            var run = await book.RunAsync("2022-06-30", chunkSize);
            Assert.Equal(Convert.ToHexStringLower(SHA256.HashData(lines)), run.ResultHash);
            Assert.Equal(["7"], await book.LinesAsync($"SELECT count(*) FROM audit.reserves WHERE run_id = {run.Id}"));
            Assert.True((await book.Proofs.ReplayAsync(run, default)).Matches);
        }

        // The chunks that this process values, in its order; another process has the rest.
        await using var other = new Book(book.Settings, book.Database.ConnectionString);
        foreach (var own in new int[][] { [], [0], [1, 0], [0, 2, 3], [3, 2, 1, 0, 4] })
        {
            var run = await book.StartRunAsync("2022-06-30", chunkSize: 1);
            foreach (var chunk in own.Concat(Enumerable.Range(0, run.Chunks)))
                await (own.Contains(chunk) ? book : other).RunSteps.ValueChunkAsync(run.Id, chunk, default);
            Assert.Equal(Convert.ToHexStringLower(SHA256.HashData(lines)), (await book.FinishAsync(run)).ResultHash);
        }
    }

    [Fact]
    public async Task A_policy_whose_revisions_run_over_a_page_is_valued_once_on_the_last()
    {
        await using var book = await servers.NewBookAsync();
        await book.SendAsync([Issue("A"), .. Enumerable.Range(0, (2 * Valuer.PoliciesAtOnce) + 1).Select(revision => Issue("B", 10 + (10 * revision), revision: revision)), Issue("C")]);

        await book.RunAsync("2022-06-30", chunkSize: 50_000);

        Assert.Equal(["A 300.00", $"B {3 + (6 * Valuer.PoliciesAtOnce)}.00", "C 300.00"], await book.LinesAsync("SELECT policy_number, reserve FROM audit.reserves WHERE held ORDER BY 1"));
    }

    [Fact]
    public async Task A_run_shows_whole_or_not_at_all_though_each_step_is_taken_twice_at_once()
    {
        await using var book = await servers.NewBookAsync();
        await book.SendAsync(Enumerable.Range(0, 3000).Select(index => Issue($"P{index:0000}", age: 20 + (index % 40))));
        var (run, doomed) = (await book.StartRunAsync("2022-06-30", chunkSize: 1300), await book.StartRunAsync("2022-06-30", chunkSize: 1300));

        await Task.WhenAll(new[] { 0, 0, 1, 1 }.Select(chunk => Task.Run(() => book.RunSteps.ValueChunkAsync(run.Id, chunk, default))));
        await book.RunSteps.ValueChunkAsync(doomed.Id, 0, default);
        await book.RunSteps.FailAsync(doomed.Id, "out of luck", default);
        Assert.False(await book.RunSteps.CompleteIfWholeAsync(run.Id, default));
        Assert.Equal(["0 0"], await book.LinesAsync("SELECT (SELECT count(*) FROM audit.reserves), (SELECT count(*) FROM audit.reserve_schedules)"));

        await book.RunSteps.ValueChunkAsync(run.Id, 2, default);
        Assert.Single(await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => Task.Run(() => book.RunSteps.CompleteIfWholeAsync(run.Id, default)))), completed => completed);

        Assert.Equal([$"{run.Id} 3000 900000.00"], await book.LinesAsync("SELECT run_id, count(*), sum(reserve) FROM audit.reserves WHERE held GROUP BY 1"));
        Assert.Equal(["completed True", "failed False"], await book.LinesAsync("SELECT status, latest FROM audit.runs ORDER BY run_id"));
        Assert.Equal(["40"], await book.LinesAsync("SELECT count(DISTINCT id) FROM ledger.schedules"));
        Assert.Equal(6000, (await book.ReportAsync(new ReservesReport(), await book.Runs.CompletedAsync(run.Id, default))).Count);
        Assert.True((await book.Proofs.VerifyAsync(null, default)).Intact);
    }

    [Fact]
    public async Task Halves_round_away_from_zero_in_the_program_and_in_the_views_alike()
    {
        await using var book = await servers.NewBookAsync();
        await book.SendAsync(Issue("A", 0.05m, term: 2), Issue("MAX", 9_999_999_999_999.99m, term: 2));

        var run = await book.RunAsync("2020-06-30");

        Assert.Equal(
            ["A 0.03 0.03 0.03 0.03", "MAX 5000000000000.00 5000000000000.00 5000000000000.00 5000000000000.00"],
            await book.LinesAsync("""
                SELECT policy_number, net_annual_premium, reserve, net_premium, terminal_reserve
                FROM audit.premiums JOIN audit.reserves USING (policy_number) JOIN audit.reserve_schedules USING (policy_number, method, policy_year) WHERE held ORDER BY 1
                """));
        Assert.Equal(5_000_000_000_000.03m, run.Totals.Single(total => total.Method == "prospective").Reserve);
    }

    [Fact]
    public async Task The_gross_premium_reserve_uses_the_charged_premium_and_is_held_at_no_less_than_zero()
    {
        await using var book = await servers.NewBookAsync(TestBook.Catalog
            .Replace("USD", "IDR", StringComparison.Ordinal)
            .Replace("\"rate\": 0}},", "\"rate\": 0}, \"expenses\": {\"renewal\": {\"perPolicy\": 5, \"ofSumAssured\": 0.002, \"ofPremium\": 0.1}}},", StringComparison.Ordinal)
            .Replace("\"prospective\", \"fullPreliminaryTerm\"", "\"grossPremium\"", StringComparison.Ordinal));
        await book.SendAsync(Issue("priced"), Issue("charged").Replace("\"termYears\"", "\"chargedAnnualPremium\":200,\"termYears\"", StringComparison.Ordinal));

        var run = await book.RunAsync("2022-06-30");

        // G = (1000 + 9 × 7) / (1 + 9 × 0.9) = 116.81. In year 3, seven premiums and seven expenses of 7 are still to come: 1049 − 6.3 G.
        Assert.Equal(["charged -211.00 0.00", "priced 313.10 313.10"], await book.LinesAsync("SELECT policy_number, calculated, reserve FROM audit.reserves ORDER BY 1"));
        Assert.Equal(["180.00 -211.00"], await book.LinesAsync("SELECT net_premium, terminal_reserve FROM audit.reserve_schedules WHERE policy_number = 'charged' AND policy_year = 3"));
        Assert.Equal(313.10m, Assert.Single(run.Totals).Reserve);
        Assert.Equal([(-211m, 0m)], (await book.Get<IReserveReader>().HistoryAsync("charged", long.MaxValue, default)).Select(row => (row.Calculated, row.Reserve)));
        var why = Assert.Single((await book.Get<Explanations>().ExplainAsync(run, "charged", default)).Explanation.Methods);
        Assert.Equal((-384m, 7m, -211m, 180m, true), (why.OpeningTerminalReserve, why.FixedExpenses, why.ClosingTerminalReserve, why.PremiumOfYear, why.Floored));
    }

    [Theory]
    [InlineData("\"rate\": 0}, \"expenses\": {\"renewal\": {\"perPolicy\": 500000}}},", "600000000000.00 600001000000.00")]
    [InlineData("\"rate\": 0}, \"expenses\": {\"renewal\": {\"perPolicy\": 0}}},", "600000000000.00 600000000000.00")]
    public async Task Large_policies_with_large_expenses_are_valued(string basis, string expected)
    {
        await using var book = await servers.NewBookAsync(TestBook.Catalog
            .Replace("USD", "IDR", StringComparison.Ordinal)
            .Replace("\"rate\": 0}},", basis, StringComparison.Ordinal)
            .Replace("fullPreliminaryTerm", "grossPremium", StringComparison.Ordinal));
        await book.SendAsync(Issue("A", 1_000_000_000_000, term: 5).Replace("\"termYears\"", "\"chargedAnnualPremium\":200000000000,\"termYears\"", StringComparison.Ordinal));

        await book.RunAsync("2022-06-30");

        // Three of five premiums are paid, and two years' expenses are still to come.
        Assert.Equal([expected], await book.LinesAsync("SELECT string_agg(reserve::text, ' ' ORDER BY held DESC) FROM audit.reserves"));
    }
}
