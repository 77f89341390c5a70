using PolicyAdmin.Integration.Tests.Support;

namespace PolicyAdmin.Integration.Tests.Faults;

internal enum Blow
{
    KillDuringIntake,
    KillDuringRun,
    FreezeWorker,
    CrashPostgres,
    CrashBroker,
    CutConnections,
    Terminate,
    BrokerAlarm,
    FullSubscriber,
    CloseDatabase,
}

/// <summary>Strikes a rig, and brings back what it struck down.</summary>
internal sealed class Saboteur(Rig rig, int seed)
{
    private readonly Random _random = new(seed);
    private readonly List<(long Job, int Process, DateTime At)> _orphans = [];

    /// <summary>The runs whose start was acknowledged.</summary>
    public List<long> Runs { get; } = [];

    public async Task StrikeAsync(Blow blow)
    {
        switch (blow)
        {
            case Blow.KillDuringIntake:
                await rig.ReplaceAsync(_random.Next(2), "KILL");
                break;
            case Blow.KillDuringRun:
                await rig.ReplaceAsync(await FreezeWorkerAsync(), "KILL");
                break;
            case Blow.FreezeWorker:
                var frozen = rig.Services[await FreezeWorkerAsync()];
                await rig.Database.UntilCountAsync(0, $"{Queries.JobsInHand} WHERE process = {frozen.Id}");
                await frozen.SignalAsync("CONT");
                break;
            case Blow.CrashPostgres:
                await StartRunAsync();
                await rig.CrashPostgresAsync(away: TimeSpan.FromMilliseconds(_random.Next(2000)));
                break;
            case Blow.CrashBroker:
                await rig.CrashBrokerAsync();
                break;
            case Blow.CutConnections:
                await StartRunAsync();
                for (var cuts = 0; cuts < 8; cuts++)
                {
                    rig.Wires[cuts % 4 == 3 ? 1 : 0].Cut();
                    await Task.Delay(_random.Next(50, 400));
                }

                break;
            case Blow.Terminate:
                await StartRunAsync();
                await rig.ReplaceAsync(_random.Next(2), "TERM");
                break;
            case Blow.BrokerAlarm:
                await RaiseAlarmAsync();
                break;
            case Blow.FullSubscriber:
                await FillSubscriberAsync();
                break;
            case Blow.CloseDatabase:
                await StartRunAsync();
                await rig.Database.AlterAsync("ALLOW_CONNECTIONS false");
                await Task.Delay(_random.Next(1000, 4000));
                await rig.Database.AlterAsync("ALLOW_CONNECTIONS true");
                break;
        }
    }

    public async Task StartRunAsync() => Runs.Add((long)(await rig.AskAsync("/v1/valuations", $$"""{"date": "{{Calls.ValuationDate}}"}""")).Body["id"]!);

    /// <summary>For each job whose worker was killed or frozen, the time until another began it.</summary>
    public async Task<List<TimeSpan>> TakeoversAsync()
    {
        var takeovers = new List<TimeSpan>();
        foreach (var (job, process, at) in _orphans)
        {
            var starts = await Sql.RowsAsync(rig.Database, $"""
                SELECT createdat FROM hangfire.state
                WHERE jobid = {job} AND name = 'Processing' AND createdat > '{at:O}' AND split_part(data ->> 'ServerId', ':', 2) <> '{process}' ORDER BY id LIMIT 1
                """);
            takeovers.AddRange(starts.Select(start => (DateTime)start[0] - at));
        }

        return takeovers;
    }

    /// <summary>The alarm lasts until the events that were in the queue have left it.</summary>
    private async Task RaiseAlarmAsync()
    {
        await using var client = await AmqpClient.ConnectAsync(rig.BrokerUrl);
        await rig.SetBrokerAlarmAsync(isOn: true);

        // A service learns of an alarm only when it publishes, which the end of a run makes sure of.
        await StartRunAsync();
        await rig.UntilHealthNamesAsync("brokerAlarm");
        await Eventually.TrueAsync(async () => await client.QueueAsync(AmqpClient.Events) is { MessageCount: 0 }, "the queue has drained during the alarm");
        await rig.SetBrokerAlarmAsync(isOn: false);
    }

    /// <summary>The subscriber stays full until all later messages have gone past it.</summary>
    private async Task FillSubscriberAsync()
    {
        await using var client = await AmqpClient.ConnectAsync(rig.BrokerUrl);
        foreach (var contract in Rig.Published)
            await client.SubscribeWithLimitAsync(contract, "full", length: 0);
        await StartRunAsync();
        await rig.UntilHealthNamesAsync("messagesRefused");
        await rig.Database.UntilCountAsync(0, "ledger.outbox");
        await client.Channel.QueueDeleteAsync("full", ifUnused: false, ifEmpty: false);
    }

    /// <summary>Stops a service at a moment when it has a chunk in hand, and gives its place.</summary>
    private async Task<int> FreezeWorkerAsync()
    {
        var which = -1;
        await Eventually.TrueAsync(
            async () =>
            {
                if (await rig.Database.CountAsync("hangfire.jobqueue WHERE fetchedat IS NULL") == 0)
                    await StartRunAsync();
                which = _random.Next(2);
                var (service, at) = (rig.Services[which], DateTime.UtcNow);
                await service.SignalAsync("STOP");

                // What it had sent by then still takes effect.
                await Task.Delay(100);
                var jobs = await Sql.RowsAsync(rig.Database, $"SELECT id FROM {Queries.JobsInHand} WHERE process = {service.Id}");
                _orphans.AddRange(jobs.Select(job => ((long)job[0], service.Id, at)));
                if (jobs.Count == 0)
                    await service.SignalAsync("CONT");
                return jobs.Count > 0;
            },
            "a worker is caught with a chunk in hand");
        return which;
    }
}
