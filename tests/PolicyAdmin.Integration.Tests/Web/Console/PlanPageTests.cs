using Microsoft.Playwright;
using PolicyAdmin.Application.Access;
using PolicyAdmin.Integration.Tests.Application;
using PolicyAdmin.Integration.Tests.Support;

namespace PolicyAdmin.Integration.Tests.Web.Console;

/// <summary>The pages of loans, annuities and changed policies. They have a book of their own, so that the other tests' totals stay.</summary>
public sealed class PlanPageTests(Servers servers)
{
    [Fact]
    public Task Each_kind_of_policy_has_its_terms_and_schedule() => BrowseAsync(async page =>
    {
        await page.GotoAsync("/console/policies");
        Assert.Equal(["EUR 1,600.00", "None (paid-up)"], (await page.Rows("Policies").Filter(new() { HasText = "K/SAVE" }).CellsAsync()).TakeLast(2));

        await page.Link("K/LOAN").ClickAsync();
        await page.SaysAsync("30 months, to 2022-07-01");
        Assert.Equal(["3", "2022-07-01"], (await page.Rows("Reserves by policy year").Last.CellsAsync()).Take(2));

        // After the death in year 2, the 2,000 of year 7 and the 4,000 at the end are certain.
        await page.GotoAsync("/console/policy?number=K/SCHOOL");
        await page.SaysAsync("Insured 1 died on 2021-06-01");
        Assert.Equal(["2", "2022-01-01", "6,000.00", "0.00"], await page.Rows("Reserves by policy year").First.CellsAsync());
        Assert.Equal(0, await page.Locator("main .warn").CountAsync());

        await page.GotoAsync("/console/runs/2/reserve?number=K/SCHOOL");
        await page.SaysAsync("None (after a death)");
        await page.GotoAsync("/console/runs/1/reserve?number=K/LOAN");
        Assert.Equal(["Reserve, never below the cash value", "273.00"], await page.Rows("The working").Last.CellsAsync());
        await page.GotoAsync("/console/runs/1/reserve?number=K/TERM");
        Assert.Equal(["Reserve, which may be negative", "−240.00"], await page.Rows("The working").Last.CellsAsync());

        await page.GotoAsync("/console/catalog");
        await page.SaysAsync("Limits: sum assured at least EUR 1,000; term 6 months to 240 months");

        await page.GotoAsync("/console/runs/2");
        await page.Rows("Movement in EUR").Filter(new() { HasText = "Alterations" }).SaysAsync("−320.00");
        await page.GotoAsync("/console/runs/1");
        await page.Link("By group").ClickAsync();
        Assert.Equal(
            ["EUR", "Bank A", "Prospective", "yes", "1", "50,000.00", "273.00"],
            await page.Rows("Summary by group").Filter(new() { HasText = "Bank A" }).CellsAsync());
    });

    [Fact]
    public Task The_quote_form_offers_what_the_product_takes() => BrowseAsync(async page =>
    {
        string[] labels = ["Or term, in months", "Loan rate", "Deferred years", "Illinois"];
        async Task<bool[]> ShownForAsync(string product)
        {
            await page.GetByLabel("Product").SelectOptionAsync(product);
            return await Task.WhenAll(labels.Select(label => page.GetByLabel(label).IsVisibleAsync()));
        }

        await page.GotoAsync("/console/quote");
        Assert.Equal([true, true, false, true], (IEnumerable<bool>)await ShownForAsync("K-LOAN"));
        Assert.Equal([false, false, true, false], (IEnumerable<bool>)await ShownForAsync("K-PENSION"));

        // Ten years of 1,200, bought in five.
        await page.GetByLabel("Sum assured").FillAsync("1200");
        await page.GetByLabel("Term, in years").FillAsync("15");
        await page.GetByLabel("Deferred years").FillAsync("5");
        await page.GetByLabel("Age at issue").First.FillAsync("30");
        await page.Button("Get the quote").ClickAsync();
        await page.Locator(".figures div").Filter(new() { HasText = "Gross annual premium" }).SaysAsync("EUR 2,400.00");
        Assert.Equal(0, await page.Locator("main .warn").CountAsync());

        // A field that holds a value stays in sight, since the refusal is about it.
        Assert.Equal([false, false, true, true], (IEnumerable<bool>)await ShownForAsync("K-SAVE"));
        await page.Button("Get the quote").ClickAsync();
        await page.GetByRole(AriaRole.Alert).SaysAsync("deferredYears needs the benefit annuity");
        await page.GetByLabel("Deferred years").FillAsync("");
        await page.Button("Get the quote").ClickAsync();
        await page.GetByText("The cash values at the end").ClickAsync();
        Assert.Equal(["2", "128.00", "128.00"], await page.Rows("Cash values").Nth(1).CellsAsync());
    });

    private async Task BrowseAsync(Func<IPage, Task> visit)
    {
        await using var book = await servers.NewBookAsync(PlanBook.Catalog);
        await book.SendAsync(PlanBook.Events);
        await book.RunAsync("2021-01-01");
        await book.RunAsync("2021-06-30");
        using var cli = new Cli(book.Database.ConnectionString) { Settings = { ["Valuation__Cron"] = "0 0 29 2 *" } };
        await using var service = await Service.StartAsync(cli);
        using var playwright = await Playwright.CreateAsync();
        await using var browser = await Chromium.LaunchAsync(playwright);
        var page = await browser.NewPageAsync(new() { BaseURL = service.Address.ToString(), JavaScriptEnabled = false });
        await page.GotoAsync("/");
        await page.GetByLabel("Key").FillAsync(await book.Keys.CreateAsync("reader", Role.Admin, default));
        await page.Button("Sign in").ClickAsync();
        await page.Button("Sign out").WaitForAsync();
        await visit(page);
    }
}
