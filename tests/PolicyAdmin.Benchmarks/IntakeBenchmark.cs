using System.Diagnostics;
using MassTransit;
using PolicyAdmin.Application.Policies;
using PolicyAdmin.Contracts;
using PolicyAdmin.Core;
using PolicyAdmin.Integration.Tests.Support;

namespace PolicyAdmin.Benchmarks;

/// <summary>How fast a backlog in a quorum queue is worked off. The first half of each backlog only warms its consumer up.</summary>
internal static class IntakeBenchmark
{
    private const int Backlog = 200_000;
    private const int SlowBacklog = 24_000;

    public static async Task MeasureAsync(Rig rig)
    {
        await using var broker = await PrivateRabbitMq.StartNewAsync();
        var (book, ourRates) = (await rig.NewBookAsync(), new List<double>());
        // In turns, so that a machine whose speed drifts is as fast for the one as for the other.
        var eachSaved = await Rig.MedianAsync(rig.Repeats, async _ =>
        {
            ourRates.Add(await OursAsync(rig, await broker.NewVirtualHostAsync()));
            await rig.ScalarAsync(book, $"{TextbookContext.Tables}; TRUNCATE events, policies; CHECKPOINT");
            return await BaselineAsync(rig, await broker.NewVirtualHostAsync(), SlowBacklog, prefetch: null, message => SaveAsync(book.Database.ConnectionString, message));
        });
        var ours = Rig.Median(ourRates);
        await rig.DropAsync(book);
        var idle = await Rig.MedianAsync(rig.Repeats, async _ => await BaselineAsync(rig, await broker.NewVirtualHostAsync(), Backlog / 2, prefetch: 1500, _ => Task.CompletedTask));

        Rig.Report("intake over RabbitMQ, with the outbox relay on", $"{ours:N0} events a second");
        Rig.Report("  a consumer with one SaveChanges for each message", $"{eachSaved:N0} a second; ours is {ours / eachSaved:F1} times as fast");
        Rig.Report("  a consumer that does nothing", $"{idle:N0} a second");
    }

    private static async Task<double> OursAsync(Rig rig, string url)
    {
        var book = await rig.NewBookAsync();
        using var cli = new Cli(book.Database.ConnectionString, url);
        await using (var declaring = await Service.StartAsync(cli))
            await declaring.StopAsync();
        await FillAsync(url, Backlog);

        double rate;
        await using (var service = Service.Launch(cli))
            rate = await RateAsync(Backlog, async () => await book.Get<IPolicyStore>().PositionAsync(rig.Cancellation) - 1, rig.Cancellation);
        Assert.Equal(Backlog, await rig.NumberAsync(book, "SELECT count(*) FROM audit.premiums"));
        await rig.DropAsync(book);
        return rate;
    }

    private static async Task<double> BaselineAsync(Rig rig, string url, int backlog, int? prefetch, Func<PolicyIssued, Task> handle)
    {
        var handled = 0L;
        IBusControl NewBus() => Bus.Factory.CreateUsingRabbitMq(rabbit =>
        {
            rabbit.Host(new Uri(url));
            rabbit.ReceiveEndpoint(AmqpClient.Events, endpoint =>
            {
                endpoint.SetQuorumQueue();
                endpoint.PrefetchCount = prefetch ?? endpoint.PrefetchCount;
                endpoint.UseRawJsonDeserializer(isDefault: true);
                endpoint.Handler<PolicyIssued>(async context =>
                {
                    await handle(context.Message);
                    Interlocked.Increment(ref handled);
                });
            });
        });

        var declaring = NewBus();
        await declaring.StartAsync(rig.Cancellation);
        await declaring.StopAsync(rig.Cancellation);
        await FillAsync(url, backlog);
        var bus = NewBus();
        await bus.StartAsync(rig.Cancellation);
        var rate = await RateAsync(backlog, () => Task.FromResult(Interlocked.Read(ref handled)), rig.Cancellation);
        await bus.StopAsync(rig.Cancellation);
        return rate;
    }

    private static async Task SaveAsync(string connectionString, PolicyIssued issued)
    {
        var first = issued.Insureds[0];
        var policy = new TextbookPolicy(
            issued.PolicyNumber, issued.ProductCode, issued.IssueDate, issued.SumAssured, issued.TermYears, issued.PaymentsPerYear ?? 1,
            first.Age ?? 0, first.MortalityPercent ?? 100, issued.Insureds.ElementAtOrDefault(1)?.Age, 0);
        await using var context = new TextbookContext(connectionString);
        context.Events.Add(new TextbookEvent(issued.EventId, JsonOutput.Write(issued)));
        context.Policies.Add(policy with { Premium = decimal.Round((decimal)policy.Value().NetPremium * issued.SumAssured, 2) });
        await context.SaveChangesAsync();
    }

    private static async Task FillAsync(string url, int count)
    {
        await using var upstream = await AmqpClient.ConnectAsync(url);
        foreach (var policies in SeededBook.Policies(count).Chunk(2000))
            await upstream.SendAsync(policies.Select(policy => policy.Issue));
    }

    private static async Task<double> RateAsync(int total, Func<Task<long>> done, CancellationToken cancellation)
    {
        async Task<long> ReachAsync(long count)
        {
            long reached;
            while ((reached = await done()) < count)
                await Task.Delay(25, cancellation);
            return reached;
        }

        var warm = await ReachAsync(total / 2);
        var start = Stopwatch.GetTimestamp();
        return (await ReachAsync(total) - warm) / Stopwatch.GetElapsedTime(start).TotalSeconds;
    }
}
