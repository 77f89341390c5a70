using Microsoft.Playwright;
using PolicyAdmin.Application.Access;
using PolicyAdmin.Integration.Tests.Application;
using PolicyAdmin.Integration.Tests.Support;
using PolicyAdmin.Integration.Tests.Web.Console;

namespace PolicyAdmin.Integration.Tests.Web.Pipeline;

/// <summary>The ways in which nginx can pass a request on.</summary>
public enum Passing
{
    /// <summary>As deploy/nginx.conf does.</summary>
    Unchanged,
    DecodedWithoutPrefix,
    DecodedWithPrefix,
}

/// <summary>One service with a path base and a book of awkward policy numbers, behind an nginx of each kind.</summary>
[CollectionDefinition(nameof(ProxiedService))]
public sealed class ProxiedService(Servers servers) : IAsyncLifetime, ICollectionFixture<ProxiedService>
{
    internal const string Prefix = "/policyadmin";

    /// <summary>Numbers that keep their meaning when a proxy decodes them.</summary>
    internal static readonly string[] ClearNumbers =
        ["PA/2020/0001", "PA%2F2020%2F0001", "PA%252F2020", "50%", "A B/C+D", "1.2/..3", "é?#/x", "events/7", "Q\" href=\"/x"];

    /// <summary>Pairs of numbers whose paths are the same once nginx has decoded and tidied them.</summary>
    internal static readonly (string Plain, string Other)[] Twins =
    [
        ("B/1/2", "B//1///2"), ("C/1", "C/./1"), ("D/1", "/D/1"), ("E", "E/"), ("F/1", "F/1/events"), ("G/1", "G/./X/../1"),
    ];

    internal static readonly string[] Numbers =
        [.. ClearNumbers, .. Twins.SelectMany(pair => new[] { pair.Plain, pair.Other }), ".", "..", "H/../E"];

    private readonly Dictionary<Passing, Nginx> _proxies = [];
    private Cli? _cli;
    private IPlaywright? _playwright;
    private IBrowser? _browser;

    internal Service Service { get; private set; } = null!;

    internal string Key { get; private set; } = "";

    internal Nginx this[Passing passing] => _proxies[passing];

    public async ValueTask InitializeAsync()
    {
        await using var book = await servers.NewBookAsync();
        await book.SendAsync([.. Numbers.Select(number => TestBook.Issue(number)), TestBook.Issue("refused", product: "NONE")]);
        await book.SendAsync(TestBook.End("waiting", "death", "2021-01-01"));
        await book.RunAsync("2021-06-30");
        await book.RunAsync("2022-06-30");
        Key = await book.Keys.CreateAsync("all", Role.Admin, default);

        _cli = new Cli(book.Database.ConnectionString) { Settings = { ["Api__PathBase"] = Prefix, ["Valuation__Cron"] = "0 0 29 2 *" } };
        Service = await Service.StartAsync(_cli);
        _proxies[Passing.Unchanged] = new Nginx(Service);
        _proxies[Passing.DecodedWithoutPrefix] = new Nginx(Service, "/");
        _proxies[Passing.DecodedWithPrefix] = new Nginx(Service, $"{Prefix}/");
        await Task.WhenAll(_proxies.Values.Select(proxy => proxy.WaitUntilListeningAsync()));
    }

    public async ValueTask DisposeAsync()
    {
        await (_browser?.DisposeAsync() ?? default);
        _playwright?.Dispose();
        foreach (var proxy in _proxies.Values)
            await proxy.DisposeAsync();
        await (Service?.DisposeAsync() ?? default);
        _cli?.Dispose();
    }

    /// <summary>A new window, in place of the last test's, that asked for an address under the prefix and signed in on the way.</summary>
    internal async Task<IPage> SignInAsync(Passing passing, string address)
    {
        _playwright ??= await Playwright.CreateAsync();
        _browser ??= await Chromium.LaunchAsync(_playwright);
        foreach (var earlier in _browser.Contexts.ToList())
            await earlier.CloseAsync();
        var page = await _browser.NewPageAsync(new() { BaseURL = this[passing].Address.ToString(), IgnoreHTTPSErrors = true });
        page.SetDefaultTimeout((float)Eventually.Deadline.TotalMilliseconds / 3);
        await page.GotoAsync(Prefix + address);
        await page.GetByLabel("Key").FillAsync(Key);
        await page.Button("Sign in").ClickAsync();
        await page.WaitForURLAsync(url => !url.Contains("sign-in", StringComparison.Ordinal));
        return page;
    }
}
