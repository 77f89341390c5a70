using PolicyAdmin.Integration.Tests.Support;

namespace PolicyAdmin.Integration.Tests.PrivateDatabase;

public sealed class SharedClusterTests
{
    [Fact]
    public async Task Commands_run_beside_a_service_and_the_first_after_its_death_stops_the_server()
    {
        using var cli = new Cli();
        await using var service = await Service.StartAsync(cli);

        var created = await Task.WhenAll(cli.RunAsync("keys", "create", "--name", "first", "--role", "auditor"), cli.RunAsync("keys", "create", "--name", "second", "--role", "auditor"));
        using (var client = service.Client(created[0].Succeeded().Output.Trim()))
            (await client.GetAsync("/v1/catalog")).EnsureSuccessStatusCode();

        await service.SignalAsync("KILL");
        await service.WaitForExitAsync();
        Assert.Single(RunningServers(cli));

        Assert.Contains("second", (await cli.RunAsync("keys", "list")).Succeeded().Output);
        Assert.Empty(RunningServers(cli));
    }

    private static string[] RunningServers(Cli cli) => Directory.GetFiles(cli.Home.Path, "postmaster.pid", SearchOption.AllDirectories);
}
