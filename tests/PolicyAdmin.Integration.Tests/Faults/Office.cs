using PolicyAdmin.Integration.Tests.Support;

namespace PolicyAdmin.Integration.Tests.Faults;

/// <summary>The services of one test, on one database, with a client for each. A run has a chunk for every ten policies.</summary>
internal sealed class Office(string? postgres, string? rabbitMq = null) : IAsyncDisposable
{
    private readonly Dictionary<Service, HttpClient> _clients = [];
    private readonly List<Service> _services = [];
    private string? _key;

    // The nightly run must not come by chance in the middle of a test.
    public Cli Cli { get; } = new(postgres, rabbitMq)
    {
        Settings = { ["Valuation__ChunkSize"] = "10", ["Valuation__Workers"] = "1", ["Valuation__Cron"] = $"0 {(DateTime.UtcNow.Hour + 23) % 24} * * *" },
    };

    public string Logs => string.Join("\n\n", _services.Select(service => $"Service {service.Address}:\n{service.Log}"));

    public Service Launch(params string[] arguments)
    {
        _services.Add(Service.Launch(Cli, arguments));
        return _services[^1];
    }

    /// <summary>Waits until the service is ready, and gives a client with an administrator's key. The first call also applies the sample catalog.</summary>
    public async Task<HttpClient> ClientAsync(Service service)
    {
        await service.WaitForAsync("/health/ready");
        var isFirst = _key is null;
        _key ??= await Cli.AdminKeyAsync();
        if (!_clients.TryGetValue(service, out var client))
            _clients[service] = client = service.Client(_key);
        if (isFirst)
            await client.ApplySampleCatalogAsync();
        return client;
    }

    public async ValueTask DisposeAsync()
    {
        if (TestContext.Current.TestOutputHelper is { } output)
            output.WriteLine(Logs);
        foreach (var client in _clients.Values)
            client.Dispose();
        foreach (var service in _services)
            await service.DisposeAsync();
        Cli.Dispose();
    }
}
