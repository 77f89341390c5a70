using System.Collections.Concurrent;
using PolicyAdmin.Contracts;
using PolicyAdmin.Integration.Tests.Support;

namespace PolicyAdmin.Integration.Tests.Faults;

/// <summary>Compares what a rig stored and published with the model.</summary>
internal sealed class Reckoning(Rig rig, EventStream model)
{
    private const string Premiums = "SELECT policy_number, revision, basis_code, net_annual_premium, gross_annual_premium FROM audit.premiums";

    public async Task WaitForIntakeAsync()
    {
        await rig.Database.UntilCountAsync(model.Events.Count, "audit.events");
        await rig.Database.UntilCountAsync(model.Rejections.Count, "ledger.rejections");
    }

    public async Task WaitForRestAsync()
    {
        await rig.Database.UntilCountAsync(0, "audit.runs WHERE status = 'running'");
        await rig.Database.UntilCountAsync(0, Queries.UnsentMessages);
        await using var client = await AmqpClient.ConnectAsync(rig.BrokerUrl);
        await Eventually.TrueAsync(async () => await client.QueueAsync(AmqpClient.Events) is { MessageCount: 0, ConsumerCount: 2 }, "both services consume again, and the queue is empty");
    }

    public async Task CheckStoredAsync()
    {
        AssertSame(model.Events.Select(one => $"{one.Id} {one.Type} {one.Policy}"), await rig.Database.LinesAsync("SELECT event_id, type, policy_number FROM audit.events"));
        AssertSame(Priced().Select(one => $"{one.Policy} {one.Revision} {one.SumAssured}"), await rig.Database.LinesAsync("SELECT policy_number, revision, sum_assured::int FROM audit.premiums"));
        AssertSame(model.Rejections, await rig.Database.LinesAsync("SELECT id FROM ledger.rejections"));
        Assert.Empty(await rig.Database.LinesAsync("SELECT run_id, status, failure FROM audit.runs WHERE status <> 'completed'"));
        Assert.True((bool)(await rig.Office.Cli.JsonAsync("audit", "verify"))["intact"]!);
    }

    /// <summary>Gives the number of messages, and of deliveries. The services must have stopped.</summary>
    public async Task<(int Messages, int Deliveries)> CheckPublishedAsync()
    {
        await using var downstream = await AmqpClient.ConnectAsync(rig.BrokerUrl);
        await downstream.AssertNothingIsLeftAsync();
        var (heard, deliveries) = (new ConcurrentQueue<string>(), 0L);
        foreach (var (contract, fields) in new[]
        {
            (nameof(PremiumCalculated), new[] { "policyNumber", "revision" }), (nameof(PolicyEventRejected), ["rejectionId"]), (nameof(ValuationCompleted), ["runId", "resultHash"]),
        })
        {
            deliveries += (await downstream.QueueAsync(contract))!.MessageCount;
            await downstream.ListenAsync(contract, message => heard.Enqueue(string.Join(' ', fields.Select(field => message[field]))));
        }

        await Eventually.TrueAsync(() => heard.Count >= deliveries, "the subscribers have read their queues");
        string[] owed = [.. Priced().Select(one => $"{one.Policy} {one.Revision}"), .. model.Rejections, .. await rig.Database.LinesAsync("SELECT run_id, result_hash FROM audit.runs")];
        AssertSame(owed, [.. heard.Distinct()]);
        return (owed.Length, heard.Count);
    }

    /// <summary>Makes each run again in an empty database, undisturbed and in one chunk, from the model's events that lay before its cut-off.</summary>
    public async Task CheckRunsAsync(string emptyDatabase)
    {
        await using var calm = new Office(emptyDatabase) { Cli = { Settings = { ["Valuation__ChunkSize"] = "500000" } } };
        var client = await calm.ClientAsync(calm.Launch());
        await client.AddEstimatesAsync();
        var positions = (await Sql.RowsAsync(rig.Database, "SELECT event_id, position FROM audit.events")).ToDictionary(row => (string)row[0], row => (long)row[1]);
        var sentUpTo = 0L;
        foreach (var run in await Sql.RowsAsync(rig.Database, "SELECT cut_off, policies, result_hash FROM audit.runs ORDER BY run_id"))
        {
            var known = model.Events.Where(one => positions[one.Id] <= (long)run[0]).ToList();
            await client.StoreAsync(known.Where(one => positions[one.Id] > sentUpTo).Select(one => one.Body));
            sentUpTo = (long)run[0];
            Assert.Equal(PoliciesOf(known, "PolicyIssued").Except(PoliciesOf(known, "PolicyTerminated")).Count(), (long)run[1]);
            Assert.Equal(await client.HashOfNewRunAsync(), run[2]);
        }

        AssertSame(await emptyDatabase.LinesAsync(Premiums), await rig.Database.LinesAsync(Premiums));

        const string CashFlows = "SELECT run_id, product_code, policies, md5(months) FROM ledger.run_cash_flows";
        var flows = await emptyDatabase.LinesAsync(CashFlows);
        Assert.NotEmpty(flows);
        AssertSame(flows, await rig.Database.LinesAsync(CashFlows));
    }

    private static IEnumerable<string> PoliciesOf(IEnumerable<ModelEvent> events, string type) => events.Where(one => one.Type == type).Select(one => one.Policy);

    private static void AssertSame(IEnumerable<string> expected, List<string> found)
    {
        var wanted = expected.ToList();
        Assert.Empty(wanted.Except(found).Select(lost => $"lost: {lost}"));
        Assert.Empty(found.Except(wanted).Select(stray => $"stray: {stray}"));
        Assert.Equal(wanted.Count, found.Count);
    }

    private IEnumerable<ModelEvent> Priced() => model.Events.Where(one => one.Type != "PolicyTerminated");
}
