using System.Diagnostics;
using System.Globalization;
using PolicyAdmin.Integration.Tests.Support;

namespace PolicyAdmin.Integration.Tests.Faults;

/// <summary>The seed fixes the events and the order of the faults; where exactly each fault lands is up to the machine. <c>scripts/faults</c> runs the long form.</summary>
public sealed class SeededFaultTests
{
    private static readonly bool IsWatched = Environment.GetEnvironmentVariable("POLICYADMIN_FAULTS_SEED") is not null;
    private static readonly int Seed = Setting("SEED", 1);
    private static readonly int Letters = Setting("EVENTS", 4000);
    private static readonly int Blows = Setting("COUNT", Enum.GetValues<Blow>().Length);

    private readonly Stopwatch _elapsed = Stopwatch.StartNew();

    [Fact]
    public async Task What_was_acknowledged_is_stored_once_and_every_run_equals_an_undisturbed_one()
    {
        await using var postgres = await PrivatePostgres.StartNewAsync();
        await using var broker = await PrivateRabbitMq.StartNewAsync();
        await using var rig = await Rig.OnAsync(postgres, broker);
        await rig.StartAsync(chunkSize: Math.Max(40, Letters / 100));
        var (random, model, saboteur) = (new Random(Seed), new EventStream(Seed), new Saboteur(rig, Seed));
        var blows = Enumerable.Range(0, Blows).Select(index => (Blow)(index % Enum.GetValues<Blow>().Length)).ToArray();
        random.Shuffle(blows);

        var lettersInRound = (Letters + Blows) / (Blows + 1);
        await SendAsync(rig, model.Next(lettersInRound), 0, () => Task.CompletedTask);
        foreach (var blow in blows)
        {
            var parcels = model.Next(lettersInRound);
            await SendAsync(rig, parcels, strikeAt: random.Next(parcels.Count / 2), () => saboteur.StrikeAsync(blow));
            Assert.DoesNotContain(rig.Services, service => service.HasExited);
            Report($"{blow}, with {model.Letters} events sent");
        }

        var reckoning = new Reckoning(rig, model);
        await reckoning.WaitForIntakeAsync();
        await saboteur.StartRunAsync();
        await reckoning.WaitForRestAsync();
        Assert.All(await Task.WhenAll(rig.Services.Select(service => service.StopAsync())), exitCode => Assert.Equal(0, exitCode));
        Report("the services have come to rest");

        await reckoning.CheckStoredAsync();
        var (messages, deliveries) = await reckoning.CheckPublishedAsync();
        await reckoning.CheckRunsAsync(await postgres.NewDatabaseAsync());
        var runs = await rig.Database.LinesAsync("SELECT run_id FROM audit.runs");
        Assert.Distinct(saboteur.Runs);
        Assert.Empty(saboteur.Runs.Select(id => $"{id}").Except(runs));
        var takeovers = (await saboteur.TakeoversAsync()).Order().ToList();
        Assert.NotEmpty(takeovers);

        Report($"seed {Seed}: {model.Letters} events sent, {model.Events.Count} stored, {model.Rejections.Count} rejections, {rig.SentAgain} unacknowledged attempts");
        Report($"{blows.Length} faults: {string.Join(", ", blows.Order().CountBy(blow => blow).Select(kind => $"{kind.Value} {kind.Key}"))}");
        Report($"{runs.Count} runs, each equal to an undisturbed one; {messages} messages published in {deliveries} deliveries");
        Report($"{takeovers.Count} chunks taken over: median {takeovers[takeovers.Count / 2].TotalSeconds:F1} s, longest {takeovers[^1].TotalSeconds:F1} s");
    }

    private static int Setting(string name, int byDefault) =>
        Environment.GetEnvironmentVariable($"POLICYADMIN_FAULTS_{name}") is { Length: > 0 } text ? int.Parse(text, CultureInfo.InvariantCulture) : byDefault;

    /// <summary>Sends parcels from several senders at once, and strikes when one of them sets out.</summary>
    private static async Task SendAsync(Rig rig, List<Parcel> parcels, int strikeAt, Func<Task> strike)
    {
        var striking = Task.CompletedTask;
        Task SendAllAsync(bool byBroker, Func<Parcel, Task> send) => Parallel.ForEachAsync(
            parcels.Index().Where(parcel => parcel.Item.ByBroker == byBroker),
            new ParallelOptions { MaxDegreeOfParallelism = byBroker ? 1 : 3 },
            async (parcel, cancellation) =>
            {
                if (parcel.Index == strikeAt)
                    striking = Task.Run(strike, cancellation);
                await send(parcel.Item);

                // The stream must outlast the time that a blow takes to land.
                await Task.Delay(byBroker ? 50 : 200, cancellation);
            });

        await Task.WhenAll(SendAllAsync(byBroker: true, rig.PublishAsync), SendAllAsync(byBroker: false, rig.PostAsync));
        await striking;
    }

    private void Report(string line)
    {
        line = $"{_elapsed.Elapsed.TotalSeconds,5:F0} s  {line}";
        TestContext.Current.TestOutputHelper!.WriteLine(line);
        if (IsWatched)
            Console.Error.WriteLine(line);
    }
}
