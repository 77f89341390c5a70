using Microsoft.Playwright;
using PolicyAdmin.Application.Access;
using PolicyAdmin.Integration.Tests.Web.Api;

namespace PolicyAdmin.Integration.Tests.Web.Console;

[Collection(nameof(Site))]
public sealed class ShownOnPagesTests(Site site)
{
    [Fact]
    public async Task A_run_in_the_future_is_pointed_out_wherever_it_shows()
    {
        await site.PostAsync("/v1/events", RunningApi.Issue("far", "2150-01-01"));
        var page = await site.SignInAsync(Role.Auditor);
        var id = await site.ValueAsync("2152-12-31");
        var name = $"run {id} for 2152-12-31";

        foreach (var path in new[] { "runs", $"runs/{id}", $"runs/{id}/notes", $"runs/{id}/reserve?number=far", "policy?number=far", $"runs/1?from={id}" })
        {
            await page.GotoAsync($"/console/{path}");
            await page.SaysAsync($"{name} is in the future");
        }

        await page.Locator("#movement").SaysAsync("the movement runs backwards");
        await page.GotoAsync("/console");
        await page.SaysAsync("At the end of 2024-02-29");
        await page.Link(name).ClickAsync();
        await page.SaysAsync("more than a year ahead");
        await page.Locator("#downloads").SaysAsync("is in the future");
        var download = await page.APIRequest.GetAsync($"/console/runs/{id}/schedules.xlsx");
        Assert.StartsWith($"{name} is in the future", download.Headers["policyadmin-warning"], StringComparison.Ordinal);
    }

    [Fact]
    public async Task Control_characters_are_shown_as_codes_and_links_still_lead_to_their_policy()
    {
        await site.PostAsync("/v1/events", RunningApi.Issue(@"odd\u202e\u009b1", "2005-01-01"));
        var page = await site.SignInAsync(Role.Auditor);

        await page.FindPolicyAsync("odd\u202e");
        Assert.Equal("odd\u202e", await page.GetByLabel("Policy number").InputValueAsync());
        await page.Link(@"odd\u202e\u009b1").ClickAsync();

        await page.Locator("h1").SaysAsync(@"Policy odd\u202e\u009b1");
        Assert.DoesNotMatch("[\u202e\u009b\u203a]", await page.ContentAsync());
    }

    [Fact]
    public async Task A_quote_shows_what_was_understood()
    {
        var page = await site.SignInAsync(Role.Issuer);
        await page.GetByLabel("Product").SelectOptionAsync("END");
        await page.GetByLabel("Term, in years").FillAsync("30 tahun");
        await page.GetByLabel("Age at issue").First.FillAsync("30");
        await page.GetByLabel("Sum assured").FillAsync("10.000.000");
        await page.Keyboard.PressAsync("Enter");

        await page.Locator("#understood").SaysAsync("“10.000.000” was read as IDR 10,000,000");
        await page.Locator(".figures").SaysAsync("IDR 147,178.94");

        await page.GetByLabel("Sum assured").FillAsync("250.000");
        await page.Keyboard.PressAsync("Enter");
        await page.GetByRole(AriaRole.Alert).SaysAsync("may hold thousands");
    }
}
