using System.Collections.Concurrent;
using System.Net;
using System.Text.RegularExpressions;
using PolicyAdmin.Integration.Tests.Web.Console;
using static PolicyAdmin.Integration.Tests.Web.Pipeline.ProxiedService;

namespace PolicyAdmin.Integration.Tests.Web.Pipeline;

[Collection(nameof(ProxiedService))]
public sealed partial class ProxiedConsoleTests(ProxiedService proxied)
{
    [Theory]
    [InlineData(Passing.Unchanged)]
    [InlineData(Passing.DecodedWithoutPrefix)]
    public async Task Every_link_stays_under_the_prefix_and_answers(Passing passing)
    {
        var window = await proxied.SignInAsync(passing, "/");
        using var client = proxied[passing].Client();
        client.DefaultRequestHeaders.Add("Cookie", (await window.Context.CookiesAsync()).Select(cookie => $"{cookie.Name}={cookie.Value}"));

        var visited = await CrawlAsync(client);

        string[] expected =
        [
            "/console/console.css", "/console/policy", "/console/basis", "/console/rejections", "/console/runs/1/reserve",
            "/console/runs/1/reserves.xlsx", "/console/api/scalar.js", "/jobs/recurring",
        ];
        Assert.Empty(expected.Select(path => Prefix + path).Except(visited.Select(address => address.AbsolutePath)));
    }

    [Fact]
    public async Task Signing_in_and_the_forms_lead_to_the_right_page()
    {
        var page = await proxied.SignInAsync(Passing.DecodedWithoutPrefix, "/console/policy?number=B%2F%2F1%2F%2F%2F2");
        await page.Locator("h1").SaysAsync("Policy B//1///2");

        await page.Link("Policies").First.ClickAsync();
        await page.FindPolicyAsync("Q\" href=\"/x");
        await page.Locator("h1").SaysAsync("Policy Q\" href=\"/x");

        await page.GotoAsync($"{Prefix}/console/runs/2");
        await page.Button("Compare").ClickAsync();
        await page.WaitForURLAsync(new Regex($@"{Prefix}/console/runs/2\?from=\d+#movement$"));

        await page.Link("Runs").First.ClickAsync();
        await page.Locator("[name=date]").FillAsync("2010-01-01");
        await page.Locator("[name=date]").PressAsync("Enter");
        await page.WaitForURLAsync(new Regex($@"{Prefix}/console/runs/\d+$"));

        await page.Link("Rejections").First.ClickAsync();
        await page.Button("Retry all").ClickAsync();
        await page.WaitForURLAsync(new Regex($@"{Prefix}/console/rejections\?tried=1"));

        await page.Button("Sign out").ClickAsync();
        await page.SaysAsync("No key yet?");
        await page.GotoAsync($"{Prefix}/console");
        await page.SaysAsync("No key yet?");
    }

    [Fact]
    public async Task The_session_is_secure_keeps_to_the_prefix_and_ignores_that_of_a_service_at_the_root()
    {
        var page = await proxied.SignInAsync(Passing.Unchanged, "/console");
        var session = Assert.Single(await page.Context.CookiesAsync(), cookie => cookie.Name.Contains("session", StringComparison.Ordinal));
        Assert.Equal((Prefix, true), (session.Path, session.Secure));

        await page.Context.AddCookiesAsync([new() { Name = "policyadmin_session", Value = "other", Domain = session.Domain, Path = "/" }]);
        await page.ReloadAsync();

        await page.Locator("h1").SaysAsync("Overview");
    }

    [Fact]
    public async Task The_example_passes_on_the_host_so_that_the_first_cookie_is_secure_too()
    {
        using var client = proxied[Passing.Unchanged].Client();
        client.DefaultRequestHeaders.Host = "policies.example.com";

        using var response = await client.GetAsync($"{Prefix}/console/sign-in");

        Assert.Contains($"; path={Prefix}; secure", Assert.Single(response.Headers.GetValues("Set-Cookie")), StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_scripts_of_the_dashboard_and_the_API_browser_keep_to_the_prefix()
    {
        var page = await proxied.SignInAsync(Passing.Unchanged, "/jobs/recurring");
        var asked = new ConcurrentQueue<string>();
        page.Request += (_, request) => asked.Enqueue(request.Url);
        var home = $"{new Uri(proxied[Passing.Unchanged].Address, Prefix)}/";

        var statistics = await page.WaitForResponseAsync(response => response.Request.Method == "POST");
        Assert.Equal(($"{home}jobs/stats", 200), (statistics.Url, statistics.Status));

        await page.GotoAsync($"{Prefix}/console/api");
        await page.Locator("body").SaysAsync($"{home}health/live");
        Assert.Contains($"{home}openapi/v1.json", asked);
        Assert.All(asked.Where(url => url.StartsWith("http", StringComparison.Ordinal)), url => Assert.StartsWith(home, url, StringComparison.Ordinal));
    }

    /// <summary>Follows every link and redirect from the bare prefix, and gives the addresses that answered.</summary>
    private static async Task<HashSet<Uri>> CrawlAsync(HttpClient client)
    {
        var start = new Uri(client.BaseAddress!, Prefix);
        var found = new HashSet<Uri> { start };
        var waiting = new Queue<Uri>(found);
        while (waiting.TryDequeue(out var address))
        {
            using var response = await client.GetAsync(address);
            Assert.True((int)response.StatusCode is 200 or 301 or 302, $"{address} answered {response.StatusCode}.");
            foreach (var (link, isForm) in await LinksAsync(response))
            {
                var target = new Uri(address, link);
                Assert.True(target.AbsoluteUri.StartsWith($"{start}/", StringComparison.Ordinal), $"{address} leads to {target}.");
                if (!isForm && found.Add(target))
                    waiting.Enqueue(target);
            }
        }

        return found;
    }

    private static async Task<IEnumerable<(string Link, bool IsForm)>> LinksAsync(HttpResponseMessage response)
    {
        if (response.Headers.Location is { } location)
            return [(location.OriginalString, false)];
        if (response.Content.Headers.ContentType?.MediaType != "text/html")
            return [];

        return LinkAttribute().Matches(await response.Content.ReadAsStringAsync())
            .Select(match => (Link: WebUtility.HtmlDecode(match.Groups["link"].Value), IsForm: match.Groups["form"].Success))
            .Where(one => !NotOurs().IsMatch(one.Link));
    }

    [GeneratedRegex("""\s(href|src|(?<form>action|data-url|data-ajax))="(?<link>[^"]*)(?=")""")]
    private static partial Regex LinkAttribute();

    /// <summary>Inline pictures, and the dashboard's links to its makers.</summary>
    [GeneratedRegex(@"^data:|^https://(www|docs)\.hangfire\.io/")]
    private static partial Regex NotOurs();
}
