namespace PolicyAdmin.Application.Audit;

/// <summary>Shows how a completed run came to one policy's reserve.</summary>
[UseCase(Permission.Read)]
public sealed class Explanations(IRunReader runs, IReserveReader reserves, IPolicyStore policies, ICatalogStore catalogs, BookCalendar calendar)
{
    /// <exception cref="NotFoundException">The run did not value the policy.</exception>
    public async Task<ExplainedReserve> ExplainAsync(Run run, string number, CancellationToken cancellation)
    {
        var (policy, schedule, history) = await FindAsync(run, number, cancellation);
        var explained = Explanation.Of(run, policy, schedule, history, await catalogs.AsOfAsync(run.CutOff, cancellation));
        return explained with { Warnings = RunWarnings.Of(run, calendar.Today) };
    }

    /// <summary>The policy's schedule as the run stored it.</summary>
    public async Task<IReadOnlyList<ScheduleRow>> ScheduleAsync(Run run, string number, CancellationToken cancellation)
    {
        var (policy, schedule, _) = await FindAsync(run, number, cancellation);
        return [.. schedule.Methods.SelectMany(factors => factors.Rows(run.Id, policy.Holding))];
    }

    private async Task<(ValuedPolicy Policy, CellSchedule Schedule, PolicyHistory History)> FindAsync(
        Run run, string number, CancellationToken cancellation)
    {
        if (await policies.FindAsync(number, run.CutOff, cancellation) is not { IsIssued: true } history)
            throw new NotFoundException($"Run {run.Id} knew of no policy {Fault.Excerpt(number)}.");
        var policy = await reserves.PoliciesAsync(run, number, cancellation).FirstOrDefaultAsync(cancellation);
        if (policy?.PolicyNumber == number)
            return (policy, (await reserves.SchedulesAsync([policy], cancellation))[0], history);

        var catalog = await catalogs.AsOfAsync(run.CutOff, cancellation);
        var status = history.Lifecycle(catalog, StatusRules.OfEngine(run.EngineVersion)).StatusOn(run.Date);
        var reason = await runs.ExceptionOfAsync(run, number, cancellation) ?? $"its status on {run.Date.Iso()} was {status.JsonName()}";
        throw new NotFoundException($"Run {run.Id} did not value policy {number}: {reason}");
    }
}
