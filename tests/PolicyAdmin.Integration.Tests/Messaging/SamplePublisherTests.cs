using System.Diagnostics;
using PolicyAdmin.Integration.Tests.Application;
using PolicyAdmin.Integration.Tests.Faults;
using PolicyAdmin.Integration.Tests.Support;
using PolicyAdmin.LocalDatabase;

namespace PolicyAdmin.Integration.Tests.Messaging;

/// <summary>The programs in samples/, against the real service.</summary>
public sealed class SamplePublisherTests(Servers servers)
{
    [Fact]
    public Task The_CSharp_sample_gets_its_policy_priced() => AssertPublishesAsync("dotnet", "Publisher.dll");

    [Fact]
    public async Task The_Python_sample_gets_its_policy_priced()
    {
        var python = await ((string[])["/usr/bin/python3", "python3"]).ToAsyncEnumerable()
            .FirstOrDefaultAsync(async (program, _) => (await Tool.RunAsync([program, "-c", "import pika"])).Succeeded);
        Assert.SkipWhen(python is null, "No Python has pika; scripts/test installs it only with apt.");
        await AssertPublishesAsync(python, "publish.py");
    }

    private async Task AssertPublishesAsync(string runtime, string sample)
    {
        await using var book = await servers.NewBookAsync(await Calls.SampleCatalogAsync());
        var url = await servers.NewVirtualHostAsync();
        async Task<(int ExitCode, string Log)> PublishAsync()
        {
            await using var process = new ChildProcess(new ProcessStartInfo(runtime, [Path.Combine(AppContext.BaseDirectory, sample), "S/1"]) { Environment = { ["AMQP_URL"] = url } });
            return (await process.WaitForExitAsync(), process.Log);
        }

        var tooEarly = await PublishAsync();
        using var cli = new Cli(book.Database.ConnectionString, url);
        await using var service = await Service.StartAsync(cli, "--only", "intake");
        var published = await PublishAsync();

        Assert.Equal((1, 0), (tooEarly.ExitCode, published.ExitCode));
        Assert.Contains("no queue took the event", tooEarly.Log, StringComparison.Ordinal);

        // The printed Standard Ultimate Life Table gives an endowment of 0.38126 and an annuity of 12.9935 at age 40, for 20 years.
        await Eventually.PassesAsync(async () => Assert.InRange(
            (decimal)Assert.Single(await Sql.RowsAsync(book.Database.ConnectionString, "SELECT net_annual_premium FROM audit.premiums WHERE policy_number = 'S/1'"))[0],
            10_000_000 * 0.381255m / 12.99355m,
            10_000_000 * 0.381265m / 12.99345m));
    }
}
