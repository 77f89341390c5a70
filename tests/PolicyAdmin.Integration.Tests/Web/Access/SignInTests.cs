using Microsoft.Playwright;
using PolicyAdmin.Application.Access;
using PolicyAdmin.Host.Wiring;
using PolicyAdmin.Integration.Tests.Support;
using PolicyAdmin.Integration.Tests.Web.Console;

namespace PolicyAdmin.Integration.Tests.Web.Access;

[Collection(nameof(Site))]
public sealed class SignInTests(Site site)
{
    private const string CountRuns = "SELECT count(*) FROM audit.runs";

    [Fact]
    public async Task Without_a_key_every_page_leads_to_signing_in()
    {
        var page = await site.NewPageAsync();
        foreach (var path in new[] { "/", "/console/policy?number=00001", "/console/runs/1", "/console/runs/1/reserves.csv", "/console/catalog", "/console/quote", "/console/unknown" })
            Assert.Equal("/console/sign-in", new Uri((await page.APIRequest.GetAsync(path)).Url).AbsolutePath);

        await page.GotoAsync("/");
        await page.GetByLabel("Key").FillAsync("pa_wrong");
        await page.Keyboard.PressAsync("Enter");
        await page.GetByRole(AriaRole.Alert).SaysAsync("unknown or revoked");
    }

    [Theory]
    [InlineData("/console/policy?number=PA%2F2020%2F0001", "Policy PA/2020/0001")]
    [InlineData("/console/sign-in?next=/health/live", "Overview")]
    public async Task Signing_in_goes_on_only_to_a_page_of_the_console(string start, string heading) =>
        await (await site.SignInAsync(await site.NewKeyAsync(Role.Auditor), start)).Locator("h1").SaysAsync(heading);

    [Fact]
    public async Task The_cookie_hides_the_key_counts_for_nothing_on_the_api_and_goes_on_signing_out()
    {
        var key = await site.NewKeyAsync(Role.Admin);
        var page = await site.SignInAsync(key);

        var cookie = Assert.Single(await page.Context.CookiesAsync(), cookie => cookie.Name == "policyadmin_session");
        Assert.Equal((true, SameSiteAttribute.Lax, false), (cookie.HttpOnly, cookie.SameSite, cookie.Secure));
        Assert.DoesNotContain(key[^20..], cookie.Value, StringComparison.Ordinal);
        Assert.Equal(401, (await page.APIRequest.GetAsync("/v1/policies")).Status);

        await page.Button("Sign out").ClickAsync();
        await page.SaysAsync("No key yet?");
        await page.GotoAsync("/console/runs");
        await page.SaysAsync("No key yet?");
    }

    [Fact]
    public async Task Cookies_are_secure_under_any_name_but_loopback()
    {
        using var client = site.Service.Client();
        client.DefaultRequestHeaders.Host = "policies.example";
        using var response = await client.GetAsync("/console/sign-in");
        Assert.Contains("; secure", Assert.Single(response.Headers.GetValues("Set-Cookie")), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Revoking_the_key_ends_the_session_at_once()
    {
        var page = await site.SignInAsync(await site.NewKeyAsync(Role.Auditor, "leaver"));
        await using var book = new Book(Settings.Load(), site.ConnectionString);
        await book.Keys.RevokeAsync("leaver", CancellationToken.None);

        await page.ReloadAsync();
        await page.SaysAsync("No key yet?");
    }

    [Fact]
    public async Task A_ticket_holds_for_twelve_hours_and_only_as_it_was_given()
    {
        await using var book = new Book(Settings.Load(), site.ConnectionString);
        Sessions After(double hours) => new(book.Get<IKeyStore>(), book.Keys, new ShiftedClock(TimeSpan.FromHours(hours)));
        var ticket = (await After(0).StartAsync(await site.NewKeyAsync(Role.Auditor, "reader"), CancellationToken.None))!;
        var adminId = (await site.NewKeyAsync(Role.Admin)).Split('_')[1];

        Assert.Equal("reader", (await After(11.5).FindAsync(ticket, CancellationToken.None))?.Name);
        Assert.Null(await After(12.1).FindAsync(ticket, CancellationToken.None));
        foreach (var changed in new[] { "", ".", ticket[..20], ticket[..^4], adminId + ticket[12..], $"000000000000{ticket[12..]}", $"{ticket[..60]}{(ticket[60] == 'A' ? 'B' : 'A')}{ticket[61..]}" })
            Assert.Null(await After(0).FindAsync(changed, CancellationToken.None));
    }

    [Fact]
    public async Task A_form_needs_its_own_sessions_token_and_origin()
    {
        var othersToken = await (await site.SignInAsync(Role.Operator)).TokenAsync();
        var key = await site.NewKeyAsync(Role.Operator);
        var page = await site.SignInAsync(key);
        var runs = await Sql.ScalarAsync<long>(site.ConnectionString, CountRuns);

        Assert.Equal(400, await page.SendFormAsync("/console/runs", "date=2020-01-01"));
        Assert.Equal(400, await page.SendFormAsync("/console/runs", $"date=2020-01-01&token={othersToken}"));
        Assert.Equal(302, await page.SendFormAsync("/console/runs", $"date=2020-01-01&token={await page.TokenAsync()}", site: "same-site"));
        Assert.Equal(422, await page.SendFormAsync("/console/runs", $"date=2020-02-30&token={await page.TokenAsync()}"));
        Assert.Equal(400, await page.SendFormAsync("/console/sign-in", $"key={key}"));
        Assert.Equal(runs, await Sql.ScalarAsync<long>(site.ConnectionString, CountRuns));
    }

    [Fact]
    public async Task An_auditor_changes_nothing()
    {
        var page = await site.SignInAsync(Role.Auditor);
        await page.GotoAsync("/console/runs");

        Assert.Equal(["Sign out"], await page.GetByRole(AriaRole.Button).AllInnerTextsAsync());
        Assert.Equal(403, await page.SendFormAsync("/console/runs", $"date=2020-01-01&token={await page.TokenAsync()}"));
        Assert.Equal(403, await page.SendFormAsync("/console/rejections", $"token={await page.TokenAsync()}"));
    }

    [Fact]
    public async Task An_issuer_sees_only_the_quote_and_API_pages()
    {
        var page = await site.SignInAsync(Role.Issuer);

        await page.Locator("h1").SaysAsync("Quote");
        Assert.Equal(["Quote", "API"], await page.Locator("nav a").AllInnerTextsAsync());
        foreach (var path in new[] { "policies", "policy?number=00001", "runs", "runs/1", "runs/1/notes", "runs/1/reserve?number=00001", "runs/1/reserves.csv", "rejections", "catalog", "basis?code=DM-5" })
            Assert.Equal(403, (await page.APIRequest.GetAsync($"/console/{path}")).Status);
    }

    [Fact]
    public async Task An_outage_gives_a_plain_page_and_the_session_goes_on_with_another_instance()
    {
        var page = await site.SignInAsync(Role.Auditor);
        await site.Postgres.StopAsync();
        try
        {
            Assert.Equal(503, (await page.ReloadAsync())?.Status);
            await page.SaysAsync("The database is not available");
        }
        finally
        {
            await site.Postgres.StartAsync();
            await site.ReplaceServiceAsync();
        }

        await page.GotoAsync($"{site.Service.Address}console");
        await page.Locator("h1").SaysAsync("Overview");
    }

    private sealed class ShiftedClock(TimeSpan shift) : TimeProvider
    {
        public override DateTimeOffset GetUtcNow() => base.GetUtcNow() + shift;
    }
}
