using System.Text.RegularExpressions;
using PolicyAdmin.Integration.Tests.Application;
using PolicyAdmin.Integration.Tests.Support;

namespace PolicyAdmin.Integration.Tests.Host.Commands;

/// <summary>What the commands print of loans, annuities, cash values and changes. Quotes have the figures of reference/products.json.</summary>
public sealed partial class PlanOutputTests(Servers servers)
{
    [Theory]
    [InlineData("Credit life, 30 months", "| Gross single premium | 1,064,958.74 |", "| 1 | 415,333.91 |", "so year 3 has only 6 months.")]
    [InlineData("School plan that pays after a death", "| Year | Cash value | Paid-up sum |", "| 5 | 88,000,000.00 | 78,099,627.67 |", "| 9 | 95,000,000.00 | |")]
    [InlineData("Deferred, guaranteed, rising pension", "| Value of the benefits, for 1 a year | 12.15750866 |", "| 1 | 145,856,747.69 | 11,447,794.72 |", "| 10 | 1,879,775,756.08 | |")]
    public async Task A_quote_shows_its_cash_values_in_the_words_of_its_plan(string name, params string[] lines)
    {
        var quote = TestData.Reference("products.json").Single(row => (string?)row!["name"] == name)!["quote"]!;
        using var cli = new Cli();

        AssertPrinted(await cli.PipeAsync(quote.ToJsonString(), "quote", "-"), lines);
    }

    [Fact]
    public async Task A_policy_is_shown_with_its_terms_and_cash_value_on_the_day()
    {
        await using var book = await NewBookAsync();
        using var cli = new Cli(book.Database.ConnectionString);
        Task<CliResult> ShowAsync(string number, string date) => cli.RunAsync("policy", "show", number, "--as-of", date);

        // Of the loan's 912 days, 546 are left, and half of their premium comes back.
        AssertPrinted(
            await ShowAsync("K/LOAN", "2021-01-01"),
            "Cash value: EUR 273.00 at the end of 2021-01-01", "Term: 30 months, to 2022-07-01", "Loan rate: 12.5% a year", "Group: Bank A");
        AssertPrinted(await ShowAsync("K/LOAN", "2022-07-01"), "expired at the end of", "Cash value: None, since it is not in force");

        // The cash value is 80% of the premiums of 1,000, and after two of them it buys a sum of 1,600.
        AssertPrinted(await ShowAsync("K/SAVE", "2020-12-31"), "Sum assured: EUR 10,000.00", "Cash value: EUR 800.00");
        AssertPrinted(
            await ShowAsync("K/SAVE", "2021-06-01"),
            "Sum assured: EUR 1,600.00", "Changed: Made paid-up; it was issued for EUR 10,000.00", "Premium now: None (paid-up)");
        AssertPrinted(await ShowAsync("K/TERM", "2021-06-01"), "Changed: Reduced; it was issued for EUR 9,000.00", "Reduced premium: EUR 20.00 a year");
        AssertPrinted(await ShowAsync("K/SCHOOL", "2021-06-01"), "paying after a death at the end of", "Died: The insured");
        AssertPrinted(
            await ShowAsync("K/PENSION", "2021-06-01"),
            "First year's payments: EUR 1,200.00", "Term: For life", "Deferred: 1 year, to 2021-01-01", "Guaranteed: 5 years, to 2026-01-01");
    }

    [Fact]
    public async Task A_run_is_explained_with_its_payments_floors_and_alterations()
    {
        await using var book = await NewBookAsync();
        await book.RunAsync("2021-01-01");
        await book.RunAsync("2021-06-30");
        using var cli = new Cli(book.Database.ConnectionString);
        Task<CliResult> ExplainAsync(string number, string run) => cli.RunAsync("policy", "explain", number, "--run", run);

        AssertPrinted(await ExplainAsync("K/LOAN", "1"), "| Rounded | 0.00 |", "| Cash value | 273.00 |", "| Reserve, not below the cash value | 273.00 |");
        AssertPrinted(await ExplainAsync("K/PENSION", "2"), "| This year's payments | 1,200.000000 |", "| Of those, due so far | 600.000000 |");

        // Eight premiums of 30 are to come, and no claim.
        AssertPrinted(await ExplainAsync("K/TERM", "1"), "| Reserve, with no floor | -240.00 |");

        // SAVE goes from 2,000 to 1,600 and TERM from −240 to −160. SCHOOL owes 6,000, of which 1,200 was held.
        AssertPrinted(
            await cli.RunAsync("report", "movement", "--from", "1", "--to", "2"),
            "| alterations | 0 | -11,400.00 | -320.00 |", "| deaths | 0 | 0.00 | 4,800.00 |");

        await book.TamperAsync("UPDATE ledger.run_block_details SET cash_values[1] = 30000 WHERE run_id = 1");
        var replay = await cli.RunAsync("audit", "replay", "--run", "1");
        Assert.Contains("| K/LOAN | prospective | cashValue | 300.00 | 273.00 | real |", Plain(replay.Output), StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_catalog_is_shown_with_features_limits_and_floors()
    {
        await using var book = await NewBookAsync();
        using var cli = new Cli(book.Database.ConnectionString);

        AssertPrinted(
            await cli.RunAsync("catalog", "show"),
            "at each policy's own rate", "50% of the unexpired premium", "25% at 3 years before the end", "Monthly in advance",
            "sum assured at least EUR 1,000", "term 6 months to 240 months", "never below the cash value", "may be negative");
    }

    [Fact]
    public async Task Estimates_are_shown_with_their_own_basis_present_values_and_months()
    {
        await using var book = await EstimateBook.NewAsync(servers);
        using var cli = new Cli(book.Database.ConnectionString);
        var hash = (await book.Catalog.CurrentAsync(default)).Bases["NOW"].Hash;

        var only = await cli.RunAsync("policy", "explain", "ONLY", "--run", "1");
        AssertPrinted(
            only,
            $"projection basis NOW with hash {hash}", "| Present value of expenses | 153.000000 | 102.000000 |",
            "| Present value of premiums | 9,600.000000 | 9,600.000000 |", "| Reserve, not below 0 | 3,033.00 | 2,982.00 |",
            "Months of bestEstimate, in IDR: the first 13 of 104; --json has all",
            "| 24 | 2022-01-01 | 1.00000000 | 0.000000 | 0.000000 | 0.000000 | 1.000000 | 60.000000 | 1,200.000000 |");
        Assert.DoesNotMatch(@"[αβπ]|\b[tsk] = |V\(t", only.Output);
        AssertPrinted(
            await cli.RunAsync("policy", "explain", "BOTH", "--run", "2"),
            "basis FLAT with hash", "projection basis NOW", "t = 1 completed year", "| Present value of commission | 480.000000 | |",
            "| V(t) | | 1,200.000000 |", "| Reserve, not below 0 | 2,982.00 | 2,400.00 |");
        AssertPrinted(
            await cli.RunAsync("policy", "show", "BOTH"),
            "| NOW | Best estimate (held) |", "| FLAT | Prospective |", "| Prudent margins | fixed expenses 50% higher |");

        const string Later = """
            {"bases": [{"code": "LATER", "like": "NOW", "projection": {"lapses": [0.2, 0.1], "expenseInflation": 0.03,
                        "claimsAt": "endOfMonth", "margins": {"mortality": 0.1, "lapses": -0.2, "interest": -0.005}}}],
             "products": [{"code": "BOTH", "valuation": [
               {"from": "2022-01-01", "basis": "FLAT", "projectionBasis": "LATER", "methods": ["bestEstimate"]}]}]}
            """;
        string[] later =
        [
            "| LATER | Yearly lapses | 20%, then 10% (by policy year)", "3% a year from the valuation date", "At the end of the month",
            "mortality 10% higher (lower for annuities and pure endowments); lapses 20% lower; interest 0.5 percentage points lower",
            "| Basis | Projection basis | Methods |", "| BOTH | valuation | 2022-01-01 | | FLAT | LATER | bestEstimate |",
        ];
        AssertPrinted(await cli.PipeAsync(Later, "catalog", "apply", "-"), later);
        AssertPrinted(await cli.RunAsync("catalog", "show"), [.. later, "| NOW | Yearly lapses | None |"]);
    }

    private static void AssertPrinted(CliResult result, params string[] lines)
    {
        var output = Plain(result.Succeeded().Output);
        Assert.All(lines, line => Assert.True(output.Contains(line, StringComparison.Ordinal), $"{line} is not in:\n{output}"));
    }

    private static string Plain(string output) => Spaces().Replace(output.Replace('│', '|'), " ");

    [GeneratedRegex(" +")]
    private static partial Regex Spaces();

    private async Task<Book> NewBookAsync()
    {
        var book = await servers.NewBookAsync(PlanBook.Catalog);
        await book.SendAsync(PlanBook.Events);
        return book;
    }
}
