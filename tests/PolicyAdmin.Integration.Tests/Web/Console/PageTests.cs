using System.Globalization;
using Microsoft.Playwright;
using Npgsql;
using PolicyAdmin.Application.Access;
using PolicyAdmin.Integration.Tests.Support;

namespace PolicyAdmin.Integration.Tests.Web.Console;

/// <summary>The figures of policy PA/2020/0001 are those of reference/on-a-date.json.</summary>
[Collection(nameof(Site))]
public sealed class PageTests(Site site)
{
    [Theory]
    [InlineData("", "policyadmin catalog apply")]
    [InlineData("", "Nothing needs attention")]
    [InlineData("/policies", "policyadmin import")]
    [InlineData("/runs", "policyadmin value")]
    [InlineData("/rejections", "nothing to fix")]
    [InlineData("/catalog", "policyadmin catalog apply")]
    [InlineData("/quote", "policyadmin catalog apply")]
    public void An_empty_page_says_what_to_do(string path, string advice) => Assert.Contains(advice, site.EmptyPages[path], StringComparison.Ordinal);

    [Fact]
    public async Task A_policy_is_found_and_its_reserve_is_explained()
    {
        var page = await site.SignInAsync(Role.Auditor);
        await page.FindPolicyAsync("PA/202");
        await page.Link("PA/2020/0001").ClickAsync();

        await page.SaysAsync("IDR 10,000,000.00");
        Assert.Equal(["2021-02-28", "IDR 244,416.29", "IDR 298,610.14", "Illinois", "2", "Run 1", "Explain"], await page.Rows("Reserve in each run").Filter(new() { HasText = "2021-02-28" }).CellsAsync());
        Assert.Equal(["91,152.00", "147,178.94"], (await page.Rows("Reserves by policy year").First.CellsAsync()).TakeLast(2));
        Assert.Equal(["30", "2050-02-28", "10,000,000.00", "10,000,000.00", "0.00"], (await page.Rows("Reserves by policy year").Last.CellsAsync()).Take(5));
        var thisYearEnds = DateTime.Parse((await page.Locator("tr[aria-current]").CellsAsync())[1], CultureInfo.InvariantCulture);
        Assert.InRange((thisYearEnds - DateTime.UtcNow).TotalDays, -0.1, 366);
        Assert.Contains("Illinois, Prospective. Marked: Today", await page.GetByRole(AriaRole.Img).GetAttributeAsync("alt"), StringComparison.Ordinal);

        await page.Link("Explain run 2").ClickAsync();
        await page.SaysAsync("is held at IDR 751,308.28");
        Assert.Equal(["Reserve, never below 0", "751,308.28", "799,434.80"], await page.Rows("The working").Last.CellsAsync());
    }

    [Fact]
    public async Task The_overview_and_a_run_agree_with_the_audit_views()
    {
        async Task<string> HeldAsync(int run) => (await Sql.ScalarAsync<decimal>(site.ConnectionString, $"SELECT sum(reserve) FROM audit.reserves WHERE run_id = {run} AND held AND currency = 'IDR'"))
            .ToString("N2", CultureInfo.InvariantCulture);
        var (opening, closing) = (await HeldAsync(1), await HeldAsync(2));
        var page = await site.SignInAsync(Role.Auditor);

        Assert.Equal(["IDR", "Illinois", closing], (await page.Rows("Totals").First.CellsAsync()).Take(3));
        await page.Link("Run 2").ClickAsync();
        await page.Rows("Held reserves by product").Filter(new() { HasText = "Total in IDR" }).SaysAsync(closing);
        await page.GetByLabel("From", new() { Exact = true }).SelectOptionAsync("1");
        await page.Button("Compare").ClickAsync();
        await page.WaitForURLAsync(address => address.Contains("from=1", StringComparison.Ordinal));
        await page.Rows("Movement in IDR").First.SaysAsync(opening);
        await page.Rows("Movement in IDR").Last.SaysAsync(closing);
        Assert.StartsWith($"Waterfall chart. Held reserve, IDR: Opening {opening};", await page.GetByRole(AriaRole.Img).First.GetAttributeAsync("alt"), StringComparison.Ordinal);

        var download = await page.RunAndWaitForDownloadAsync(() => page.Link("Reserves as CSV").ClickAsync());
        Assert.Equal("run-2-2024-02-29-reserves.csv", download.SuggestedFilename);
        Assert.Contains("PA/2020/0001,illinois,true,5,IDR,751308.28,751308.28", await File.ReadAllTextAsync(await download.PathAsync()), StringComparison.Ordinal);
        foreach (var link in await page.Locator("#downloads a").AllAsync())
        {
            var address = (await link.GetAttributeAsync("href"))!;
            var start = Path.GetExtension(address) switch { ".xlsx" => "^PK", ".parquet" => "^PAR1", _ => "^[a-zA-Z_]+," };
            Assert.Matches(start, await (await page.APIRequest.GetAsync(address)).TextAsync());
        }
    }

    [Fact]
    public async Task An_operator_starts_a_run_and_sees_its_progress_then_its_exceptions()
    {
        await site.PostAsync("/v1/catalog", Product("LATER", valuedFrom: "2100-01-01"));
        await site.PostAsync("/v1/events", $"[{Issue("unvalued", "LATER", issued: "2019-01-01", termYears: 1)}]");
        var page = await site.SignInAsync(Role.Operator);
        await page.Link("Runs").ClickAsync();
        await page.GetByLabel("Value at the end of").FillAsync("2019-06-30");

        // The run cannot store its chunk while this lock is held.
        await using (var connection = new NpgsqlConnection(site.ConnectionString + ";Pooling=false"))
        {
            await connection.OpenAsync();
            await using var hold = new NpgsqlCommand("BEGIN; LOCK ledger.run_chunks IN EXCLUSIVE MODE", connection);
            await hold.ExecuteNonQueryAsync();
            await page.Button("Start a run").ClickAsync();
            await page.SaysAsync("0 of 1 chunk valued");
        }

        await page.SaysAsync("These totals leave out 1 policy");
        await page.Rows("Exceptions").SaysAsync("unvalued");
    }

    [Fact]
    public async Task A_rejection_is_retried_once_the_catalog_is_mended_and_users_text_stays_text()
    {
        const string Number = "<b>A</b>/ 50%2F & #?+..";
        var lapse = $$"""{"type": "PolicyTerminated", "eventId": "<i>lapse</i>", "policyNumber": "{{Number}}", "effectiveDate": "2025-06-01", "reason": "lapse"}""";
        var page = await site.SignInAsync(Role.Operator);
        await site.PostAsync("/v1/events", $"[{Issue(Number, "NEW", issued: "2025-01-01", termYears: 10)}, {lapse}]");

        await page.ReloadAsync();
        await page.SaysAsync("1 event waits for a policy to be issued");
        await page.Link(Number).ClickAsync();
        await page.SaysAsync("This policy has not been issued");
        await page.Link("Overview").ClickAsync();
        await page.Link("See the reasons").ClickAsync();
        await page.SaysAsync("productCode: found \"NEW\", an unknown product");
        await page.Button("Retry all").ClickAsync();
        await page.SaysAsync("Tried 1: 0 closed, 1 still open.");

        await site.PostAsync("/v1/catalog", Product("NEW", valuedFrom: "1990-01-01"));
        await page.Button("Retry").ClickAsync();
        await page.SaysAsync("Tried 1: 1 closed, 0 still open.");
        await page.Link("Overview").ClickAsync();
        await page.SaysAsync("Nothing needs attention");
        await page.FindPolicyAsync(Number);
        await page.Locator("h1").SaysAsync($"Policy {Number} Lapsed");
        await page.SaysAsync("Event <i>lapse</i>");
        Assert.Equal(0, await page.Locator("main b, main i").CountAsync());
    }

    [Fact]
    public async Task A_basis_shows_its_rates_and_discount_factors()
    {
        var page = await site.SignInAsync(Role.Auditor);
        await page.Link("Catalog").ClickAsync();
        await page.Link("DM-5").First.ClickAsync();
        await page.GetByText("The ultimate rates by age").ClickAsync();
        await page.GetByText("The discount factors by year").ClickAsync();

        // De Moivre's q is 1 / (omega - x), and 1.05 to the power of -10 is 0.613913.
        Assert.Equal(["60", "0.025000", "0.023256"], await page.Rows("Mortality rates").Nth(60).CellsAsync());
        Assert.Equal(["10", "0.613913"], await page.Rows("Discount factors").Nth(10).CellsAsync());
    }

    [Fact]
    public async Task A_quote_names_every_fault_and_then_gives_the_premium()
    {
        var page = await site.SignInAsync(Role.Issuer);
        await page.GetByLabel("Product").SelectOptionAsync("END");
        await page.GetByLabel("Sum assured").FillAsync("12.34.56");
        await page.GetByLabel("Term, in years").FillAsync("30");
        await page.Keyboard.PressAsync("Enter");
        await page.GetByRole(AriaRole.Alert).SaysAsync("Sum assured: found \"12.34.56\"");
        await page.GetByRole(AriaRole.Alert).SaysAsync("Life 1, age: is required");

        await page.GetByLabel("Sum assured").FillAsync("10,000,000");
        await page.GetByLabel("Age at issue").First.FillAsync("30");
        await page.Keyboard.PressAsync("Enter");
        await page.SaysAsync("Endowment for IDR 10,000,000.00");
        await page.Locator(".figures div").Filter(new() { HasText = "Net annual premium" }).SaysAsync("IDR 147,178.94");
        await page.GetByText("The reserves and premiums by policy year").ClickAsync();
        Assert.Equal(["91,152.00", "147,178.94"], (await page.Rows("Reserves by policy year").First.CellsAsync()).TakeLast(2));
    }

    [Fact]
    public async Task Every_page_fits_a_phone_shows_its_charts_and_loads_nothing_from_elsewhere()
    {
        var page = await site.SignInAsync(Role.Admin);
        var (requested, complaints) = (new List<string>(), new List<string>());
        page.Request += (_, request) => requested.Add(request.Url);
        page.Console += (_, message) => complaints.Add(message.Text);
        await page.SetViewportSizeAsync(360, 740);

        (string Path, int Charts)[] pages =
            [("", 2), ("/policies", 0), ("/policy?number=00001", 1), ("/runs", 0), ("/runs/2", 2), ("/runs/2/reserve?number=00001", 0), ("/rejections", 0), ("/catalog", 0), ("/basis?code=SSSM-5-LOADED", 2), ("/quote", 0)];
        foreach (var (path, charts) in pages)
        {
            var response = (await page.GotoAsync($"/console{path}"))!;
            Assert.StartsWith("default-src 'none';", response.Headers["content-security-policy"], StringComparison.Ordinal);
            var seen = await page.EvaluateAsync<int[]>("[document.documentElement.scrollWidth, [...document.images].filter(image => image.naturalWidth > 0 && image.alt).length]");
            Assert.Equal((path, 200, 360, charts), (path, response.Status, seen[0], seen[1]));
        }

        Assert.Empty(complaints);
        Assert.All(requested.Where(url => !url.StartsWith("data:", StringComparison.Ordinal)), url => Assert.StartsWith($"{site.Service.Address}console", url, StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_wrong_address_gives_a_page_with_the_cause()
    {
        var page = await site.SignInAsync(Role.Auditor);
        (string Path, int Status, string Cause)[] addresses =
        [
            ("policy?number=none", 404, "There is no policy none"), ("runs/999", 404, "There is no run 999"), ("runs/2?from=x", 422, "expected a whole number"),
            ("runs/1/reserve?number=PA%2F2025%2F0008", 404, "did not value"), ("runs/1/reserves.pdf", 404, "no such file"), ("policies?starting=%00", 422, "null character"),
        ];
        foreach (var (path, status, cause) in addresses)
        {
            var response = await page.APIRequest.GetAsync($"/console/{path}");
            Assert.Equal((path, status, "text/html; charset=utf-8"), (path, response.Status, response.Headers["content-type"]));
            Assert.Contains(cause, await response.TextAsync(), StringComparison.Ordinal);
        }
    }

    private static string Product(string code, string valuedFrom) => $$"""
        {"products": [{"code": "{{code}}", "name": "<b>Cover</b>", "currency": "IDR", "benefit": "term",
          "pricing": [{"from": "1990-01-01", "basis": "SULT-5"}], "valuation": [{"from": "{{valuedFrom}}", "basis": "SULT-5", "methods": ["prospective"]}]}]}
        """;

    private static string Issue(string number, string product, string issued, int termYears) => $$"""
        {"type": "PolicyIssued", "eventId": "issue-{{product}}", "policyNumber": "{{number}}", "productCode": "{{product}}", "issueDate": "{{issued}}",
         "sumAssured": "1000", "termYears": {{termYears}}, "insureds": [{"age": 40}]}
        """;
}
