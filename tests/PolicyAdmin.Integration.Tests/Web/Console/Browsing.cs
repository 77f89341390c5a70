using Microsoft.Playwright;

namespace PolicyAdmin.Integration.Tests.Web.Console;

/// <summary>Finds things as a user does: by their role and their words.</summary>
internal static class Browsing
{
    public static ILocator Button(this IPage page, string name) => page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    public static ILocator Link(this IPage page, string name) => page.GetByRole(AriaRole.Link, new() { Name = name, Exact = true });

    public static ILocator Rows(this IPage page, string table) => page.GetByRole(AriaRole.Region, new() { Name = table, Exact = true }).Locator("tbody tr");

    public static Task SaysAsync(this ILocator part, string text) => Assertions.Expect(part).ToContainTextAsync(text);

    public static Task SaysAsync(this IPage page, string text) => page.Locator("main").SaysAsync(text);

    public static async Task<IReadOnlyList<string>> CellsAsync(this ILocator row)
    {
        await row.WaitForAsync(new() { State = WaitForSelectorState.Attached });
        return [.. (await row.Locator("th, td").AllTextContentsAsync()).Select(cell => cell.Trim())];
    }

    public static async Task FindPolicyAsync(this IPage page, string number)
    {
        await page.GetByLabel("Policy number").FillAsync(number);
        await page.Button("Find").ClickAsync();
    }

    /// <summary>Sends a form from the window's session, with its cookies.</summary>
    public static async Task<int> SendFormAsync(this IPage page, string path, string fields, string site = "same-origin") => (await page.APIRequest.PostAsync(path, new()
    {
        Data = fields,
        Headers = new Dictionary<string, string> { ["Content-Type"] = "application/x-www-form-urlencoded", ["Sec-Fetch-Site"] = site },
        MaxRedirects = 0,
    })).Status;

    public static Task<string> TokenAsync(this IPage page) => page.Locator("[name=token]").First.InputValueAsync();
}
