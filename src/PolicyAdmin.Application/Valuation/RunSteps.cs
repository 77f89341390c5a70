using System.Runtime.CompilerServices;
using PolicyAdmin.Contracts;

namespace PolicyAdmin.Application.Valuation;

/// <summary>What the jobs of a run do. Each step can be taken twice, even at once.</summary>
public sealed class RunSteps(
    IRunWriter writer, IRunReader runs, IPolicyStore policies, ICatalogStore catalogs, IScheduleSource schedules, BookCalendar calendar)
{
    /// <summary>Gives false where it knows that other chunks are still missing.</summary>
    public async Task<bool> ValueChunkAsync(long runId, int chunk, CancellationToken cancellation)
    {
        if (await writer.PlanAsync(runId, chunk, cancellation) is not { } plan)
            return true;
        if (plan.EngineVersion != Run.CurrentEngineVersion)
        {
            throw new InvalidOperationException(
                $"The run was started by engine {plan.EngineVersion}, and this worker has engine {Run.CurrentEngineVersion}.");
        }

        var catalog = await catalogs.AsOfAsync(plan.CutOff, cancellation);
        var valuer = new Valuer(catalog, plan.ValuationDate, schedules, StatusRules.Current, today: calendar.DateAt(plan.StartedAt));
        return await writer.StoreAsync(plan, ValuePagesAsync(plan, catalog, valuer, cancellation), valuer, cancellation);
    }

    /// <summary>Makes the run visible, if all its chunks are stored. Gives whether this call did so.</summary>
    public async Task<bool> CompleteIfWholeAsync(long runId, CancellationToken cancellation)
    {
        if (await runs.FindAsync(runId, cancellation) is not { Status: RunStatus.Running } run || run.ChunksDone < run.Chunks)
            return false;

        var stored = await writer.ReadBackAsync(run, cancellation);

        // Another job may have ended it meanwhile, and deleted the chunks' flows.
        if (await runs.FindAsync(runId, cancellation) is not { Status: RunStatus.Running })
            return false;

        var tally = RunTally.Sum(stored.Tallies);
        Reconcile(tally.Control, stored);
        ReconcileFlows(tally, stored);
        var completed = new ValuationCompleted
        {
            EventId = $"valuation:{runId}:{stored.Hash}",
            RunId = runId,
            Date = run.Date,
            Policies = tally.Control.Valued,
            Totals = tally.Totals,
            ResultHash = stored.Hash,
        };
        return await writer.TryCompleteAsync(completed, tally, stored.Flows.Rounded(), cancellation);
    }

    /// <inheritdoc cref="IRunWriter.FailAsync"/>
    public Task FailAsync(long runId, string reason, CancellationToken cancellation) => writer.FailAsync(runId, reason, cancellation);

    private static void Reconcile(ControlTotals control, StoredResults stored)
    {
        var allWereRead = stored.PoliciesIssued == control.Known;
        var allAreAccountedFor = control.Known == control.Valued + control.OutOfForce + control.Exceptions;
        var allValuedAreStored = stored.PoliciesStored == control.Valued;
        if (allWereRead && allAreAccountedFor && allValuedAreStored)
            return;
        throw new InvalidOperationException(
            $"The control totals do not reconcile: {stored.PoliciesIssued} policies are known and {stored.PoliciesStored} are stored, "
            + $"against {JsonOutput.Write(control)}.");
    }

    private static void ReconcileFlows(RunTally tally, StoredResults stored)
    {
        var withFlows = stored.Flows.Products.Sum(product => product.Sums.Policies);
        foreach (var method in Enum.GetValues<ReserveMethod>().Where(method => method.IsEstimate()).Select(method => method.JsonName()))
        {
            var valued = tally.Totals.Where(total => total.Method == method).Sum(total => total.Policies);
            if (valued > withFlows)
                throw new InvalidOperationException($"The cash flows do not reconcile: {valued} policies have a {method}, and {withFlows} have flows.");
        }
    }

    private async IAsyncEnumerable<List<ValuedPolicy>> ValuePagesAsync(
        ChunkPlan plan, ProductCatalog catalog, Valuer valuer, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var laterEvents = (await writer.EventsAfterIssueAsync(plan, cancellation))
            .GroupBy(policyEvent => policyEvent.PolicyNumber)
            .ToDictionary(ofPolicy => ofPolicy.Key, ofPolicy => ofPolicy.ToList());
        await foreach (var holdings in writer.HoldingsAsync(plan, catalog, cancellation))
        {
            foreach (var holding in holdings)
            {
                if (laterEvents.Remove(holding.PolicyNumber, out var events))
                    holding.Events = events;
            }

            yield return await valuer.ValueAsync(holdings, cancellation);
        }

        // The events that are left wait for their policies' issue.
        if (laterEvents.Count == 0)
            yield break;
        var issued = new SimilarNumbers(await policies.ResemblingAsync([.. laterEvents.Keys], plan.CutOff, cancellation));
        foreach (var waiting in laterEvents.Values.SelectMany(events => events))
            valuer.AddWaiting(waiting, issued);
    }
}
