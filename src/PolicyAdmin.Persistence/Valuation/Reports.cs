using PolicyAdmin.Core;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Core.Policies;
using PolicyAdmin.Core.Valuation;
using PolicyAdmin.Persistence.Policies;

namespace PolicyAdmin.Persistence.Valuation;

/// <summary>Summaries, movements, explanations and schedules of completed runs.</summary>
public sealed class Reports(CatalogStore catalogs, PolicyReader policies, RunReader runs, ReserveReader reserves, StoredSchedules schedules)
{
    private const int HistoriesAtOnce = 2000;

    public async Task<IReadOnlyList<SummaryRow>> SummaryAsync(Run run, CancellationToken cancellation)
    {
        var summary = new Summary();
        await foreach (var policy in reserves.PoliciesAsync(run, "", cancellation))
            summary.Add(policy);
        return summary.Rows();
    }

    public async Task<IReadOnlyList<MovementLine>> MovementAsync(Run from, Run to, CancellationToken cancellation)
    {
        var knownAt = Math.Max(from.CutOff, to.CutOff);
        var movement = new Movement(from, to, await catalogs.AsOfAsync(knownAt, cancellation));
        var unmatched = new Dictionary<string, (ValuedPolicy Policy, bool IsExit)>();
        async Task ClassifyAsync()
        {
            foreach (var history in await policies.HistoriesAsync([.. unmatched.Keys], knownAt, cancellation))
            {
                var (policy, isExit) = unmatched[history.PolicyNumber];
                if (isExit)
                    movement.AddExit(policy, history);
                else
                    movement.AddEntry(policy, history);
            }

            unmatched.Clear();
        }

        await foreach (var (opening, closing) in PolicyPairs.MatchAsync(reserves.PoliciesAsync(from, "", cancellation), reserves.PoliciesAsync(to, "", cancellation), cancellation))
        {
            if (opening is not null && closing is not null)
                movement.AddContinuing(opening, closing);
            else if ((opening ?? closing) is { } policy)
                unmatched.Add(policy.PolicyNumber, (policy, closing is null));
            if (unmatched.Count == HistoriesAtOnce)
                await ClassifyAsync();
        }

        await ClassifyAsync();
        return movement.Lines();
    }

    /// <exception cref="NotFoundException">The run did not value the policy.</exception>
    public async Task<ExplainedReserve> ExplainAsync(Run run, string policyNumber, CancellationToken cancellation)
    {
        var (policy, schedule, history) = await FindAsync(run, policyNumber, cancellation);
        return Explanation.Of(run, policy, schedule, history, await catalogs.AsOfAsync(run.CutOff, cancellation));
    }

    /// <summary>A policy's schedule as a run stored it.</summary>
    public async Task<IReadOnlyList<ScheduleRow>> ScheduleAsync(Run run, string policyNumber, CancellationToken cancellation)
    {
        var (policy, schedule, _) = await FindAsync(run, policyNumber, cancellation);
        return [.. schedule.Methods.SelectMany(factors => factors.Rows(run.Id, policy.Holding))];
    }

    /// <summary>An issued policy's schedule on the valuation entry of a date, whether or not it is in force.</summary>
    public async Task<IReadOnlyList<ScheduleRow>> ScheduleAsync(PolicyHistory history, DateOnly date, CancellationToken cancellation)
    {
        var catalog = await catalogs.CurrentAsync(cancellation);
        var holding = Holding.Of(history, catalog);
        var entry = holding.Product.ValuationOn(date, holding.IssueDate)
            ?? throw new NotFoundException($"Product {holding.Product.Code} has no valuation entry for {date.Iso()} and an issue on {holding.IssueDate.Iso()}.");
        var schedule = CellSchedule.Compute(new ScheduleRequest(catalog.Bases[entry.Basis], holding.Product, holding.Cell, entry.Methods));
        if (schedule.Refusal is not null || !schedule.Methods.All(factors => factors.CanScale(holding)))
            throw new NotFoundException($"Policy {history.PolicyNumber} has no schedule: {schedule.Refusal ?? "its reserves are too large to store"}");
        return [.. schedule.Methods.SelectMany(factors => factors.Rows(null, holding))];
    }

    private async Task<(ValuedPolicy Policy, CellSchedule Schedule, PolicyHistory History)> FindAsync(Run run, string policyNumber, CancellationToken cancellation)
    {
        if (await policies.FindAsync(policyNumber, run.CutOff, cancellation) is not { IsIssued: true } history)
            throw new NotFoundException($"Run {run.Id} knew of no policy {Fault.Excerpt(policyNumber)}.");
        if (await reserves.PoliciesAsync(run, policyNumber, cancellation).FirstOrDefaultAsync(cancellation) is { } policy && policy.PolicyNumber == policyNumber)
            return (policy, (await schedules.UsedByAsync([policy], cancellation))[0], history);

        var status = history.Lifecycle(await catalogs.AsOfAsync(run.CutOff, cancellation), StatusRules.OfEngine(run.EngineVersion)).StatusOn(run.Date);
        var reason = await runs.ExceptionOfAsync(run, policyNumber, cancellation) ?? $"its status on {run.Date.Iso()} was {status.JsonName()}";
        throw new NotFoundException($"Run {run.Id} did not value policy {policyNumber}: {reason}");
    }
}
