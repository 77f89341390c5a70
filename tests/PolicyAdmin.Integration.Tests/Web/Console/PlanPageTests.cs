using Microsoft.Playwright;
using PolicyAdmin.Application.Access;
using PolicyAdmin.Integration.Tests.Application;
using PolicyAdmin.Integration.Tests.Host.Commands;
using PolicyAdmin.Integration.Tests.Support;

namespace PolicyAdmin.Integration.Tests.Web.Console;

/// <summary>The pages of loans, annuities, changes and estimates. They have books of their own, so that the other tests' totals stay.</summary>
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
        Assert.DoesNotContain("Cash flows", await page.InnerTextAsync("main"), StringComparison.Ordinal);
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

    [Fact]
    public async Task Estimates_are_shown_on_their_own_basis_and_with_no_schedule()
    {
        await using var book = await EstimateBook.NewAsync(servers);
        await BrowseAsync(book, async page =>
        {
            await SeeEstimatedPoliciesAsync(page);
            await SeeEstimatedRunsAsync(page);

            await page.GotoAsync("/console/catalog");
            await page.SaysAsync("on NOW: Best estimate (held); on FLAT: Prospective");
            await page.Link("NOW").First.ClickAsync();
            await page.Locator("#projection").SaysAsync("fixed expenses 50% higher");
            var chart = await page.GetByRole(AriaRole.Img).Last.GetAttributeAsync("alt");
            Assert.Contains("Value on the valuation date", chart, StringComparison.Ordinal);

            await page.GotoAsync("/console/quote");
            Assert.Equal(0, await page.GetByLabel("estimate").CountAsync());
        });
    }

    private static async Task SeeEstimatedPoliciesAsync(IPage page)
    {
        await page.GotoAsync("/console/policy?number=ONLY");
        await page.SaysAsync("only estimates, on NOW; the held one is Prudent estimate");
        Assert.Equal(0, await page.Locator("main img, #schedule").CountAsync());
        await page.Link("Explain run 1").ClickAsync();
        await page.SaysAsync("NOW, for the estimates");
        Assert.Equal(["Present value of expenses", "153.000000", "102.000000"], await page.Rows("The working").Nth(3).CellsAsync());
        Assert.DoesNotMatch(@"[αβπ]|V\(t|k and m", await page.InnerTextAsync("main"));
        await page.GetByText("Best estimate by month, in IDR").ClickAsync();
        Assert.Equal(
            ["120", "2030-01-01", "1.000000", "0.000000", "12,000.000000"],
            (await page.Rows("Best estimate by month").Last.CellsAsync()).Take(5));

        await page.GotoAsync("/console/policy?number=BOTH");
        await page.SaysAsync("On today's basis, FLAT; the held method is Best estimate. Estimates are on NOW;");
        await page.Link("Explain run 2").ClickAsync();
        Assert.Equal(["Reserve, never below 0", "2,982.00", "2,400.00"], await page.Rows("The working").Last.CellsAsync());
        await page.SaysAsync("By the other methods: Reserve =");
        Assert.DoesNotContain("Fixed expenses", await page.InnerTextAsync("main"), StringComparison.Ordinal);
    }

    private static async Task SeeEstimatedRunsAsync(IPage page)
    {
        await page.GotoAsync("/console/runs/1");
        await page.Locator("#downloads").SaysAsync("Cash flows");
        Assert.Equal(0, await page.Link("Schedules as CSV").CountAsync());
        await page.Link("Cash flows by year").First.ClickAsync();
        await page.Locator("h1").SaysAsync("Cash flows by year of run 1");
        Assert.Equal(
            ["IDR", "ONLY", "1", "2022-06-30", "1,200.00", "0.00", "0.00", "0.00", "12.00", "60.00", "1,128.00"],
            await page.Rows("Cash flows").First.CellsAsync());

        const string Missing = "has no cash flows for 1 of its 3 policies";
        await page.GotoAsync("/console/runs/2");
        await page.Locator("#downloads").SaysAsync(Missing);
        await page.Locator("#downloads").SaysAsync("are left out, since they have no schedule by policy year");
        var download = await page.APIRequest.GetAsync((await page.Link("Cash flows as CSV").GetAttributeAsync("href"))!);
        Assert.Contains(Missing, download.Headers["policyadmin-warning"], StringComparison.Ordinal);
    }

    private async Task BrowseAsync(Func<IPage, Task> visit)
    {
        await using var book = await servers.NewBookAsync(PlanBook.Catalog);
        await book.SendAsync(PlanBook.Events);
        await book.RunAsync("2021-01-01");
        await book.RunAsync("2021-06-30");
        await BrowseAsync(book, visit);
    }

    private static async Task BrowseAsync(Book book, Func<IPage, Task> visit)
    {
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
