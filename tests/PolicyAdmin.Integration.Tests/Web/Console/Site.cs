using System.Text;
using System.Text.Json.Nodes;
using Microsoft.Playwright;
using PolicyAdmin.Application.Access;
using PolicyAdmin.Host.Wiring;
using PolicyAdmin.Integration.Tests.Support;

namespace PolicyAdmin.Integration.Tests.Web.Console;

/// <summary>The one service and the one Chromium of the console's tests, with the sample book and two runs. Its PostgreSQL is its own, so that a test may stop it.</summary>
[CollectionDefinition(nameof(Site))]
public sealed class Site : IAsyncLifetime, ICollectionFixture<Site>
{
    private readonly Dictionary<string, string> _emptyPages = [];
    private Cli? _cli;
    private Service? _service;
    private IPlaywright? _playwright;
    private IBrowser? _browser;
    private string _adminKey = "";

    public string ConnectionString { get; private set; } = "";

    /// <summary>The text of each page before anything was loaded, by its path.</summary>
    public IReadOnlyDictionary<string, string> EmptyPages => _emptyPages;

    internal PrivatePostgres Postgres { get; private set; } = null!;

    internal Service Service => _service!;

    public async ValueTask InitializeAsync()
    {
        Postgres = await PrivatePostgres.StartNewAsync();
        ConnectionString = await Postgres.NewDatabaseAsync();

        // No nightly run may come between the tests' own.
        _cli = new Cli(ConnectionString) { Settings = { ["Valuation__Cron"] = "0 0 29 2 *" } };
        _service = await Service.StartAsync(_cli);
        _playwright = await Playwright.CreateAsync();
        _browser = await Chromium.LaunchAsync(_playwright);

        var page = await SignInAsync(_adminKey = await NewKeyAsync(Role.Admin));
        foreach (var path in new[] { "", "/policies", "/runs", "/rejections", "/catalog", "/quote" })
        {
            await page.GotoAsync($"/console{path}");
            _emptyPages[path] = await page.InnerTextAsync("main");
        }

        await PostAsync("/v1/catalog", Sample("catalog.json"));
        await PostAsync("/v1/events", $"[{string.Join(',', Sample("book.jsonl").Split('\n', StringSplitOptions.RemoveEmptyEntries))}]");
        await ValueAsync("2021-02-28");
        await ValueAsync("2024-02-29");
    }

    public async Task<string> NewKeyAsync(Role role, string? name = null)
    {
        await using var book = new Book(Settings.Load(), ConnectionString);
        return await book.Keys.CreateAsync(name ?? $"{Guid.NewGuid():N}", role, CancellationToken.None);
    }

    /// <summary>A window with no cookies and no JavaScript, in place of the last test's.</summary>
    public async Task<IPage> NewPageAsync()
    {
        foreach (var earlier in _browser!.Contexts.ToList())
            await earlier.CloseAsync();
        var page = await _browser.NewPageAsync(new() { BaseURL = Service.Address.ToString(), JavaScriptEnabled = false });
        page.SetDefaultTimeout((float)Eventually.Deadline.TotalMilliseconds / 3);
        return page;
    }

    public async Task<IPage> SignInAsync(Role role) => await SignInAsync(await NewKeyAsync(role));

    public async Task<IPage> SignInAsync(string key, string at = "/")
    {
        var page = await NewPageAsync();
        await page.GotoAsync(at);
        await page.GetByLabel("Key").FillAsync(key);
        await page.Button("Sign in").ClickAsync();
        await page.Button("Sign out").WaitForAsync();
        return page;
    }

    public async Task<JsonNode> PostAsync(string route, string json)
    {
        using var client = Service.Client(_adminKey);
        using var content = new StringContent(json, Encoding.UTF8, "application/json");
        using var response = await client.PostAsync(route, content);
        var answer = await response.Content.ReadAsStringAsync();
        Assert.True(response.IsSuccessStatusCode, answer);
        return JsonNode.Parse(answer)!;
    }

    public async Task<long> ValueAsync(string date)
    {
        var id = (long)(await PostAsync("/v1/valuations", $$"""{"date": "{{date}}"}"""))["id"]!;
        await Eventually.TrueAsync(() => Sql.ScalarAsync<bool>(ConnectionString, $"SELECT status = 'completed' FROM audit.runs WHERE run_id = {id}"), "the run is completed", () => Service.Log);
        return id;
    }

    /// <summary>Puts another instance in the service's place, on another port and with a home folder of its own.</summary>
    public async Task ReplaceServiceAsync()
    {
        await Service.DisposeAsync();
        using var old = _cli!;
        _cli = new Cli(ConnectionString) { Settings = { ["Valuation__Cron"] = old.Settings["Valuation__Cron"] } };
        _service = await Service.StartAsync(_cli);
    }

    public async ValueTask DisposeAsync()
    {
        await (_browser?.DisposeAsync() ?? default);
        _playwright?.Dispose();
        await (_service?.DisposeAsync() ?? default);
        _cli?.Dispose();
        await (Postgres?.DisposeAsync() ?? default);
    }

    private static string Sample(string name)
    {
        using var reader = new StreamReader(typeof(Settings).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
