using System.Net.Http.Headers;

namespace PolicyAdmin.Integration.Tests.Support;

/// <summary><c>policyadmin serve</c> as a process on a loopback port.</summary>
internal sealed class Service : IAsyncDisposable
{
    private readonly ChildProcess _process;

    private Service(Cli cli, string[] arguments)
    {
        var address = $"http://127.0.0.1:{Ports.Next()}";
        Address = new Uri(address);
        _process = new ChildProcess(cli.StartInfo(["serve", "--urls", address, .. arguments]));
    }

    public Uri Address { get; }

    public int Id => _process.Id;

    public string Log => _process.Log;

    public bool HasExited => _process.HasExited;

    /// <summary>Starts the service with the settings of <paramref name="cli"/>, and waits until it is ready.</summary>
    public static async Task<Service> StartAsync(Cli cli, params string[] arguments)
    {
        var service = Launch(cli, arguments);
        try
        {
            await service.WaitForAsync("/health/ready");
            return service;
        }
        catch
        {
            await service.DisposeAsync();
            throw;
        }
    }

    /// <summary>Starts the service and does not wait, for a test in which it cannot get ready yet.</summary>
    public static Service Launch(Cli cli, params string[] arguments) => new(cli, arguments);

    /// <summary>A new client for this service, which sends <paramref name="key"/> where one is given.</summary>
    public HttpClient Client(string? key = null) => new(new SocketsHttpHandler { UseProxy = false })
    {
        BaseAddress = Address,
        DefaultRequestHeaders = { Authorization = key is null ? null : new AuthenticationHeaderValue("Bearer", key) },
    };

    /// <summary>Waits until a route that needs no key answers with success.</summary>
    public async Task WaitForAsync(string route)
    {
        using var client = Client();
        await _process.WaitUntilAsync(
            async () =>
            {
                try
                {
                    using var response = await client.GetAsync(route);
                    return response.IsSuccessStatusCode;
                }
                catch (HttpRequestException)
                {
                    return false;
                }
            },
            $"{route} answers");
    }

    /// <summary>Sends a signal by its name: TERM, INT, KILL, STOP or CONT.</summary>
    public Task SignalAsync(string signal) => ChildProcess.SignalAsync(_process.Id, signal);

    public Task<int> WaitForExitAsync() => _process.WaitForExitAsync();

    /// <summary>Sends SIGTERM and gives the exit code.</summary>
    public async Task<int> StopAsync()
    {
        await SignalAsync("TERM");
        return await WaitForExitAsync();
    }

    /// <summary>Kills the service. One that uses a private cluster must be stopped first, or its server stays.</summary>
    public ValueTask DisposeAsync() => _process.DisposeAsync();
}
