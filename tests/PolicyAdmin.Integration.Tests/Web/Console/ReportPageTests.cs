using System.Globalization;
using PolicyAdmin.Application.Access;
using PolicyAdmin.Integration.Tests.Application;
using PolicyAdmin.Integration.Tests.Support;

namespace PolicyAdmin.Integration.Tests.Web.Console;

[Collection(nameof(Site))]
public sealed class ReportPageTests(Site site)
{
    [Fact]
    public async Task A_runs_summary_as_a_table_adds_up_to_the_audit_view()
    {
        var held = await Sql.ScalarAsync<decimal>(
            site.ConnectionString, "SELECT sum(reserve) FROM audit.reserves WHERE run_id = 2 AND held AND currency = 'IDR'");
        var page = await site.SignInAsync(await site.NewKeyAsync(Role.Auditor), "/console/runs/2");

        await page.Locator("#tables").GetByText("Summary", new() { Exact = true }).ClickAsync();

        await page.Locator("h1").SaysAsync("Summary of run 2, for 2024-02-29");
        var total = 0m;
        foreach (var row in await page.Rows("Summary").AllAsync())
        {
            if (await row.CellsAsync() is ["IDR", _, _, _, "yes", .., var reserve])
                total += decimal.Parse(reserve, CultureInfo.InvariantCulture);
        }

        Assert.Equal(held, total);
    }

    [Fact]
    public async Task A_long_report_goes_on_over_pages_with_each_row_once()
    {
        // The policies end before any date that the other tests value, and the product is never valued.
        var numbers = Enumerable.Range(0, 215).Select(number => $"paged-{number:000}").ToList();
        await site.PostAsync("/v1/catalog", """
            {"products": [{"code": "PAGED", "currency": "IDR", "benefit": "term", "pricing": [{"from": "1900-01-01", "basis": "SULT-5"}]}]}
            """);
        var issues = numbers.Select(number => TestBook.Issue(number, date: "1950-01-01", product: "PAGED", term: 1));
        await site.PostAsync("/v1/events", $"[{string.Join(',', issues)}]");
        var id = await site.ValueAsync("1950-06-30");
        var page = await site.SignInAsync(await site.NewKeyAsync(Role.Auditor), $"/console/runs/{id}");

        var seen = new List<string>();
        foreach (var first in new[] { 0, 10, 210 })
        {
            if (first > 0)
                await page.Link("More exceptions").ClickAsync();
            await page.Rows("Exceptions").First.SaysAsync(numbers[first]);
            seen.AddRange(await page.Rows("Exceptions").Locator("th").AllInnerTextsAsync());
        }

        Assert.Equal(numbers, seen);
        Assert.Equal(0, await page.Link("More exceptions").CountAsync());
    }
}
