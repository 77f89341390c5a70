using PolicyAdmin.Application.Audit;
using PolicyAdmin.Application.Policies;
using PolicyAdmin.Application.Reports.Definitions;
using PolicyAdmin.Application.Valuation;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Policies;
using PolicyAdmin.Core.Valuation;
using PolicyAdmin.Integration.Tests.Support;
using static PolicyAdmin.Integration.Tests.Application.TestBook;

namespace PolicyAdmin.Integration.Tests.Application.Reports;

public sealed class ReportTests(Servers servers)
{
    [Fact]
    public async Task The_movement_puts_each_change_in_its_step_and_adds_up()
    {
        await using var book = await servers.NewBookAsync();
        await book.ApplyAsync($$"""
            {"products": [{{Product("REBASED")}}, {{Product("BREAKS")}}, {{Product("MENDS").Replace("2000-01-01", "2023-01-01", StringComparison.Ordinal)}}]}
            """);
        await book.SendAsync(
            Issue("ages"), Issue("dies", 2000), Issue("lapses", 3000), Issue("surrenders", 4000), Issue("cancels", 5000), Issue("matures", 6000, term: 3),
            Issue("expires", 7000, product: "COVER", term: 3), Issue("breaks", 8000, product: "BREAKS", age: 60), Issue("postponed", 9000),
            Issue("corrected"), Issue("rebased", product: "REBASED"), Issue("converted", 500), Issue("mends", 10_000, product: "MENDS"),
            Issue("returns", 20_000), End("returns", "lapse", "2021-01-01"), Issue("foreseen", 100), End("foreseen", "lapse", "2021-01-01"), Reinstate("foreseen", "2023-02-01"),
            Issue("alive", 30_000), End("alive", "death", "2021-01-01"), Issue("extended", 40_000, term: 2));
        var opening = await book.RunAsync("2022-06-30");
        await book.AddEntryAsync("REBASED", "valuation", "2023-01-01", "TEN");
        await book.AddEntryAsync("BREAKS", "valuation", "2023-01-01", "YOUNG");
        await book.SendAsync(
            End("dies", "death", "2023-01-01"), End("lapses", "lapse", "2023-01-01"), End("surrenders", "surrender", "2023-01-01"), End("cancels", "cancellation", "2020-01-01"),
            Issue("postponed", 9000, "2024-01-01", revision: 1), Issue("corrected", 2000, revision: 1), Issue("rebased", 2000, product: "REBASED", revision: 1),
            Issue("converted", 50, product: "DOLLAR", revision: 1), Reinstate("returns", "2023-01-01"), Reverse("alive", "alive:death:2021-01-01"),
            Issue("extended", 40_000, revision: 1), Issue("new", 50_000, "2023-01-01"));
        var closing = await book.RunAsync("2023-06-30", chunkSize: 4);

        var lines = await book.ReportAsync(new MovementReport(), closing, from: opening);

        // The reserve is 3/10 at the opening and 4/10 at the close. At 10% it is 2000 × (s̈₃ + 1) / s̈₁₀ × (1 + 0.1 × 180/365) = 555.57, against 800.
        Assert.Equal(
            [
                "IDR opening 12 47500.00 16350.00", "IDR deaths -1 -2000.00 -600.00", "IDR lapses -1 -3000.00 -900.00", "IDR surrenders -1 -4000.00 -1200.00",
                "IDR cancellations -1 -5000.00 -1500.00", "IDR maturities -1 -6000.00 -6000.00", "IDR expiries -1 -7000.00 0.00", "IDR otherExits -1 -9000.00 -2700.00",
                "IDR becameExceptions -1 -8000.00 -2400.00", "IDR corrections -1 1500.00 450.00", "IDR ageing 0 0.00 500.00", "IDR changeOfBasis 0 0.00 -244.43",
                "IDR newBusiness 1 50000.00 5000.00", "IDR reinstatements 2 20100.00 8040.00", "IDR reversedTerminations 1 30000.00 12000.00",
                "IDR formerExceptions 1 10000.00 4000.00", "IDR otherEntries 1 40000.00 16000.00", "IDR closing 9 155100.00 46795.57",
                "USD corrections 1 50.00 20.00", "USD closing 1 50.00 20.00",
            ],
            lines.Where(line => line is not { Policies: 0, SumAssured: 0, Reserve: 0 }).Select(line => $"{line.Currency} {line.Step.JsonName()} {line.Policies} {line.SumAssured} {line.Reserve}"));
        foreach (var currency in lines.Concat(await book.ReportAsync(new MovementReport(), opening, from: closing)).Chunk(Enum.GetValues<MovementStep>().Length))
        {
            var steps = currency[..^1];
            Assert.Equal((currency[^1].Policies, currency[^1].SumAssured, currency[^1].Reserve), (steps.Sum(line => line.Policies), steps.Sum(line => line.SumAssured), steps.Sum(line => line.Reserve)));
        }
    }

    /// <summary>Reports take a policy from the run's rows, and a replay from its events. A kind of event that changes the terms must reach both.</summary>
    [Fact]
    public async Task A_policy_read_back_from_a_run_has_the_terms_that_its_events_give_on_that_day()
    {
        await using var book = await servers.NewBookAsync();
        await book.SendAsync(
            Issue("corrected"), Issue("corrected", 2000, revision: 1),
            Issue("returns"), End("returns", "lapse", "2021-01-01"), Reinstate("returns", "2021-06-01"),
            Issue("alive"), End("alive", "death", "2021-01-01"), Reverse("alive", "alive:death:2021-01-01"),
            Issue("reduced"), Change("reduced", "reduced", "2021-01-01", 700),
            Issue("paid up"), Change("paid up", "paidUp", "2021-01-01", 200),
            Issue("dead"), Death("dead", "2021-01-01"));
        var run = await book.RunAsync("2022-06-30");
        var catalog = await book.Catalog.CurrentAsync(default);
        var histories = await book.Get<IPolicyStore>().ListAsync("", run.CutOff, pageSize: 100, default).ToListAsync();

        var stored = await book.Get<IReserveReader>().PoliciesAsync(run, "", default).ToListAsync();

        var kindsSent = histories.SelectMany(history => history.Events).Select(recorded => recorded.Event)
            .Where(sent => sent is not DatedEvent dated || dated.EffectiveDate <= run.Date).Select(sent => sent.Type);
        var inForce = histories.Where(history => history.On(run.Date, catalog).Status.IsInForce());
        Assert.Empty(Enum.GetValues<EventType>().Except(kindsSent));
        Assert.Equal(
            inForce.Select(history => history.HoldingOn(run.Date, catalog) with { Events = [] }),
            stored.Select(policy => policy.Holding with { Events = [] }));
    }

    [Fact]
    public async Task A_history_holds_the_policys_own_rows_of_each_completed_run_as_the_view_does()
    {
        await using var book = await servers.NewBookAsync();
        await book.AddEntryAsync("DOLLAR", "valuation", "2020-01-01", "FLAT");
        await book.SendAsync(Enumerable.Range(0, 1200).Select(index => Issue($"P{index:0000}", 900 * (index + 1), product: index % 7 == 0 ? "DOLLAR" : "SAVE")));
        await book.RunAsync("2022-06-30", chunkSize: 2000);
        var afterFirst = await book.Get<IPolicyStore>().PositionAsync(default);
        await book.SendAsync(Issue("P0001", 9000, revision: 1), End("P0002", "lapse", "2023-01-01"));
        await book.RunSteps.ValueChunkAsync((await book.StartRunAsync("2023-06-30")).Id, 0, default);
        await book.RunAsync("2023-06-30");

        async Task<IEnumerable<string>> HistoryAsync(string number, long knownAt = long.MaxValue) => (await book.Get<IReserveReader>().HistoryAsync(number, knownAt, default))
            .Select(row => $"{row.RunId} {row.Method.JsonName()} {row.Held} {row.PolicyYear} {row.Currency} {row.Calculated} {row.Reserve}");

        // Three tenths and two ninths of 1,800; then four tenths and three ninths of 9,000.
        string[] first = ["1 prospective True 3 IDR 540.00 540.00", "1 fullPreliminaryTerm False 3 IDR 400.00 400.00"];
        Assert.Equal([.. first, "3 prospective True 4 IDR 3600.00 3600.00", "3 fullPreliminaryTerm False 4 IDR 3000.00 3000.00"], await HistoryAsync("P0001"));
        Assert.Equal(first, await HistoryAsync("P0001", afterFirst));
        foreach (var number in new[] { "A", "P0000", "P0002", "P0987", "P0988", "P0999", "P1199", "Z" })
        {
            Assert.Equal(
                await book.LinesAsync($"SELECT run_id, method, held, policy_year, currency, calculated, reserve FROM audit.reserves WHERE policy_number = '{number}' ORDER BY 1, 3 DESC"),
                await HistoryAsync(number));
        }
    }

    [Fact]
    public async Task The_summary_groups_by_currency_product_basis_method_and_issue_year()
    {
        await using var book = await servers.NewBookAsync();
        await book.SendAsync(Issue("A", 900), Issue("B", 1800, "2020-03-01"), Issue("C", 2700, "2021-01-01"), Issue("D", 90, product: "DOLLAR"));

        var rows = await book.ReportAsync(new SummaryReport(), await book.RunAsync("2022-06-30"));

        Assert.Equal(
            [
                "IDR SAVE FLAT Prospective 2020 2 2700.00 810.00", "IDR SAVE FLAT Prospective 2021 1 2700.00 540.00",
                "IDR SAVE FLAT FullPreliminaryTerm 2020 2 2700.00 600.00", "IDR SAVE FLAT FullPreliminaryTerm 2021 1 2700.00 300.00",
                "USD DOLLAR FLAT Prospective 2020 1 90.00 27.00", "USD DOLLAR FLAT FullPreliminaryTerm 2020 1 90.00 20.00",
            ],
            rows.Select(row => $"{row.Currency} {row.ProductCode} {row.BasisCode} {row.Method} {row.IssueYear} {row.Policies} {row.SumAssured} {row.Reserve}"));
    }

    [Fact]
    public async Task An_explanation_can_be_redone_on_paper_and_shows_only_what_the_run_knew()
    {
        await using var book = await servers.NewBookAsync();
        await book.SendAsync(Issue("A", 9000).Replace("\"termYears\"", "\"paymentsPerYear\":4,\"termYears\"", StringComparison.Ordinal));
        var run = await book.RunAsync("2022-05-01");
        await book.SendAsync(Issue("A", 1, revision: 1));

        var explained = await book.Get<Explanations>().ExplainAsync(run, "A", default);

        // Two years of 900 and two quarters of 225 have been paid; by full preliminary term, one year of 1000 and two quarters of 250.
        var why = explained.Explanation;
        Assert.Equal((2250m, 3, 120, 365, 2, "A:0"), (explained.Reserve, why.PolicyYear, why.DaysElapsed, why.DaysInYear, why.InstalmentsDue, Assert.Single(why.Events).EventId));
        Assert.Equal((await book.Catalog.CurrentAsync(default)).Bases["FLAT"].Hash, why.BasisHash);
        var method = why.Methods[1];
        Assert.Equal((900m, 0m, 1000m, 171.232877m, 1500m), (method.NetLevelPremium, method.FirstYearPremium, method.RenewalPremium, method.UnearnedPremium, method.Reserve));
        Assert.Equal("(1 − 120/365) × 1000.000000 + 120/365 × 2000.000000 + 1000.000000 × (2/4 − 120/365)", method.Formula);
    }
}
