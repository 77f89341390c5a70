using PolicyAdmin.Integration.Tests.Support;

namespace PolicyAdmin.Integration.Tests.LocalDatabase;

public sealed class SharedClusterTests
{
    [Fact]
    public async Task A_service_shares_its_server_revives_it_and_when_killed_leaves_it_to_the_next_command()
    {
        using var cli = new Cli();
        await using var service = await Service.StartAsync(cli);

        var created = await Task.WhenAll(cli.RunAsync("keys", "create", "--name", "first", "--role", "auditor"), cli.RunAsync("keys", "create", "--name", "second", "--role", "auditor"));
        using var client = service.Client(created[0].Succeeded().Output.Trim());
        (await client.GetAsync("/v1/catalog")).EnsureSuccessStatusCode();

        var server = File.ReadLines(RunningServers(cli)[0]).First();
        await ChildProcess.SignalAsync(int.Parse(server, null), "KILL");
        await Eventually.TrueAsync(
            async () => (await client.GetAsync("/v1/catalog")).IsSuccessStatusCode && File.ReadLines(RunningServers(cli)[0]).First() != server, "another server answers", () => service.Log);

        await service.SignalAsync("KILL");
        await service.WaitForExitAsync();
        Assert.Single(RunningServers(cli));

        Assert.Contains("second", (await cli.RunAsync("keys", "list")).Succeeded().Output);
        Assert.Empty(RunningServers(cli));
    }

    private static string[] RunningServers(Cli cli) => Directory.GetFiles(cli.Home.Path, "postmaster.pid", SearchOption.AllDirectories);
}
