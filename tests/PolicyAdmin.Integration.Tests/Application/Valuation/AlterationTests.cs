using System.Text;
using PolicyAdmin.Application.Reports.Definitions;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Intake;
using PolicyAdmin.Core.Valuation;
using PolicyAdmin.Integration.Tests.Support;
using static PolicyAdmin.Integration.Tests.Application.TestBook;

namespace PolicyAdmin.Integration.Tests.Application.Valuation;

/// <summary>Changes, deaths and floors in runs and movements, on the basis of <see cref="TestBook"/> where a reserve is the premiums paid.</summary>
public sealed class AlterationTests(Servers servers)
{
    private const string Products = """
        {"products": [
          {"code": "SCHOOL", "currency": "IDR", "benefit": "endowment", "paidAfterDeath": true, "cashValue": {"kind": "reserve", "shares": [0.5]},
           "pricing": [{"from": "2000-01-01", "basis": "FLAT"}], "valuation": [{"from": "2000-01-01", "basis": "FLAT"}]},
          {"code": "PENSION", "currency": "IDR", "benefit": "annuity", "annuity": {"guaranteedYears": 4},
           "pricing": [{"from": "2000-01-01", "basis": "FLAT"}], "valuation": [{"from": "2000-01-01", "basis": "YOUNG"}]}]}
        """;

    /// <summary>The opening run has 3 premiums of 100, and the closing run 4.</summary>
    public static TheoryData<string[], string[], string> Stories => new()
    {
        { [], [Change("P", "reduced", "2023-03-01", 600)], "ageing 0 0.00 100.00, alterations 0 -400.00 -160.00" },
        { [], [Change("P", "paidUp", "2022-09-01")], "ageing 0 0.00 100.00, alterations 0 -850.00 -250.00" },
        { [Change("P", "reduced", "2023-03-01", 600)], [], "ageing 0 0.00 100.00, alterations 0 -400.00 -160.00" },
        { [Change("P", "reduced", "2021-03-01", 600)], [], "ageing 0 0.00 60.00" },
        { [Change("P", "reduced", "2021-03-01", 600)], [Reverse("P", "P:reduced:2021-03-01")], "ageing 0 0.00 60.00, alterations 0 400.00 160.00" },
        { [], [Death("P", "2023-03-01")], "deaths 0 0.00 600.00, ageing 0 0.00 100.00" },
        { [Death("P", "2021-03-01")], [], "" },
        {
            [], [Change("P", "reduced", "2023-02-01", 600), Death("P", "2023-03-01")],
            "deaths 0 0.00 360.00, ageing 0 0.00 100.00, alterations 0 -400.00 -160.00"
        },
        {
            [], [Issue("P", 2000, product: "SCHOOL", revision: 1), Change("P", "reduced", "2021-02-01", 600)],
            "corrections 0 1000.00 300.00, ageing 0 0.00 200.00, alterations 0 -1400.00 -560.00"
        },
        { [Change("P", "paidUp", "2021-09-01")], [Issue("P", 2000, product: "SCHOOL", revision: 1)], "corrections 0 100.00 100.00" },
    };

    [Theory]
    [MemberData(nameof(Stories))]
    public async Task The_movement_gives_each_cause_its_own_step(string[] beforeOpening, string[] afterOpening, string steps)
    {
        await using var book = await NewBookAsync();
        await book.SendAsync([Issue("P", product: "SCHOOL"), .. beforeOpening]);
        var opening = await book.RunAsync("2022-06-30");
        await book.SendAsync(afterOpening);
        var closing = await book.RunAsync("2023-06-30");

        Assert.Equal(steps, await StepsAsync(book, opening, closing));
    }

    [Fact]
    public async Task An_annuitant_past_the_limit_is_an_exception_and_a_guarantee_ends_with_its_last_payment()
    {
        await using var book = await NewBookAsync();
        await book.SendAsync(
            Issue("old", product: "PENSION", age: 45, term: null), Issue("dead", product: "PENSION", term: null), Death("dead", "2021-03-01"));

        var opening = await book.RunAsync("2022-06-30");
        var closing = await book.RunAsync("2025-01-01");

        Assert.Equal(["1 dead 1000.00", "1 old 2000.00"], await book.LinesAsync("SELECT run_id, policy_number, reserve FROM audit.reserves ORDER BY 2"));
        Assert.StartsWith(
            "2 exception old an annuitant has outlived the last age of basis YOUNG",
            Assert.Single(await book.LinesAsync("SELECT * FROM audit.run_notes")),
            StringComparison.Ordinal);
        Assert.Equal("deaths -1 -1000.00 -1000.00, becameExceptions -1 -1000.00 -2000.00", await StepsAsync(book, opening, closing));
    }

    [Fact]
    public async Task Each_floor_gives_the_same_reserve_in_the_view_the_totals_and_the_history()
    {
        await using var book = await NewBookAsync();
        await book.SendAsync(Issue("P", product: "SCHOOL").Replace("\"termYears\"", "\"chargedAnnualPremium\": 150, \"termYears\"", StringComparison.Ordinal));
        var runs = new List<Run>();
        foreach (var floor in new[] { "none", "zero", "cashValue" })
        {
            await book.ApplyAsync($$"""
                {"products": [{"code": "SCHOOL", "valuation": [{"from": "2000-01-01", "basis": "FLAT", "methods": ["grossPremium"], "floor": "{{floor}}"}]}]}
                """);
            runs.Add(await book.RunAsync("2022-06-30"));
        }

        // Seven premiums of 150 are still to come, and the cash value is half of three net premiums.
        decimal[] reserves = [-50, 0, 150];
        Assert.Equal(
            ["-50.00 -50.00 ", "-50.00 0.00 ", "-50.00 150.00 150.00"],
            await book.LinesAsync("SELECT calculated, reserve, cash_value FROM audit.reserves ORDER BY run_id"));
        Assert.Equal(reserves, runs.Select(run => Assert.Single(run.Totals).Reserve));
        Assert.Equal(reserves, (await book.Policies.ReservesAsync("P", long.MaxValue, default)).Rows.Select(row => row.Reserve));
        Assert.Equal("changeOfBasis 0 0.00 200.00", await StepsAsync(book, runs[0], runs[2]));
        foreach (var run in runs)
            Assert.True((await book.Proofs.ReplayAsync(run, default)).Matches);
    }

    [Fact]
    public async Task A_dry_run_judges_a_change_by_an_issue_of_an_earlier_batch()
    {
        await using var book = await NewBookAsync();
        await using var dryRun = await book.Intake.BeginDryRunAsync(default);
        Task<IReadOnlyList<EventOutcome>> CheckAsync(string json) =>
            dryRun.CheckAsync([new IncomingEvent(Encoding.UTF8.GetBytes(json), "test")], Task.CompletedTask, default);
        await CheckAsync(Issue("P", product: "SCHOOL"));

        Assert.Empty((await CheckAsync(Change("P", "paidUp", "2022-09-01")))[0].Warnings);
        Assert.Contains(
            "is not below that of 2023-01-01, 150.00",
            Assert.Single((await CheckAsync(Change("P", "reduced", "2023-01-01", 200)))[0].Warnings),
            StringComparison.Ordinal);
    }

    private static async Task<string> StepsAsync(Book book, Run opening, Run closing) => string.Join(
        ", ",
        from line in await book.ReportAsync(new MovementReport(), closing, opening)
        where !MovementReport.IsTotal(line) && line is not { Policies: 0, SumAssured: 0, Reserve: 0 }
        select $"{line.Step.JsonName()} {line.Policies} {line.SumAssured} {line.Reserve}");

    private async Task<Book> NewBookAsync()
    {
        var book = await servers.NewBookAsync();
        await book.ApplyAsync(Products);
        return book;
    }
}
