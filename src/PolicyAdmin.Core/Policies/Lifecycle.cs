using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Valuation;

namespace PolicyAdmin.Core.Policies;

/// <summary>The rules of status that changed from one engine to the next. A run is replayed and explained by those of its own engine.</summary>
/// <param name="CancelsBeforeIssue">Whether a cancellation in the year before the issue date keeps the policy from ever being in force.</param>
public readonly record struct StatusRules(bool CancelsBeforeIssue)
{
    public static StatusRules Current => new(CancelsBeforeIssue: true);

    public static StatusRules OfEngine(string engineVersion) => engineVersion == "1" ? new(CancelsBeforeIssue: false) : Current;
}

/// <summary>An event that cannot apply, and why.</summary>
public sealed record IdleEvent(string EventId, string Reason)
{
    public override string ToString() => $"event {EventId} has no effect: {Reason}";

    internal static IEnumerable<EventWarning> Warnings(string field, IEnumerable<IdleEvent> events) =>
        events.Select(idle => new EventWarning(WarningKind.NoEffect, field, idle.ToString()));
}

/// <summary>A policy's status and terms on every date. They follow from the set of its events, never from their order of arrival.</summary>
public readonly struct Lifecycle
{
    private readonly Holding _stated;
    private readonly List<Step>? _steps;
    private readonly List<IdleEvent>? _idle;

    /// <param name="stated">The terms of its highest revision, with its other events.</param>
    /// <param name="rules">Those of the engine.</param>
    public Lifecycle(Holding stated, StatusRules rules)
    {
        var cover = new CoverPeriod(stated.IssueDate, stated.Cell.Months, rules);
        _stated = stated;
        EndDate = cover.EndDate;
        if (stated.Events.Count == 0)
            return;

        _steps = [];
        _idle = [];
        var state = new PolicyState(PolicyStatus.InForce, stated);
        foreach (var dated in EventsThatStand(stated.Events, _idle))
        {
            var date = dated.EffectiveDate;
            var before = state.On(date);
            var firstDay = cover.FirstDayFor(dated.Change()?.Status ?? PolicyStatus.InForce);
            var effect = cover.WhyClosed(date, firstDay, before.Status) is { } reason ? Effect.None(reason) : dated.ApplyTo(before, stated);
            if (effect.State is null)
            {
                _idle.Add(new IdleEvent(dated.EventId, effect.WhyNot ?? ""));
                continue;
            }

            var cause = effect.State.Status == before.Status ? _steps.LastOrDefault().Cause : dated.EventId;
            state = effect.State;
            _steps.Add(new Step(date, state, cause));
        }
    }

    /// <summary>The day it matures or expires; none for a policy for life.</summary>
    public DateOnly? EndDate { get; }

    public IReadOnlyList<IdleEvent> Idle => (IReadOnlyList<IdleEvent>?)_idle ?? [];

    /// <summary>The status at the end of the day.</summary>
    public PolicyStatus StatusOn(DateOnly date)
    {
        var status = LastStepBy(date)?.State.On(date).Status ?? (date < _stated.IssueDate ? PolicyStatus.NotYetInForce : PolicyStatus.InForce);
        return status == PolicyStatus.InForce && date >= EndDate ? StatusAtEnd(HoldingOn(date)) : status;
    }

    /// <summary>The terms at the end of the day, after every change and death so far.</summary>
    public Holding HoldingOn(DateOnly date) => LastStepBy(date)?.State.Holding ?? _stated;

    public DeadLives DeadOn(DateOnly date) => LastStepBy(date)?.State.Dead ?? default;

    /// <summary>The id of the event that set the status of that day, if any did.</summary>
    public string? CauseOn(DateOnly date) => LastStepBy(date)?.Cause;

    /// <summary>The status that each event left, in the order that they applied. One day may have several.</summary>
    internal IEnumerable<(DateOnly Date, PolicyStatus Status)> StatusesSet() => _steps?.Select(step => (step.Date, step.State.Status)) ?? [];

    private static PolicyStatus StatusAtEnd(Holding holding) => holding.Product.Benefit switch
    {
        Benefit.Term when holding.Product.ReturnOfPremium is { AtMaturity: > 0 } && !holding.Cell.Parts.IsPaidUp => PolicyStatus.Matured,
        Benefit.Term or Benefit.Annuity => PolicyStatus.Expired,
        Benefit.WholeLife or Benefit.Endowment or Benefit.PureEndowment => PolicyStatus.Matured,
    };

    private static IEnumerable<DatedEvent> EventsThatStand(IReadOnlyList<PolicyEvent> events, List<IdleEvent> idle)
    {
        var dated = events.OfType<DatedEvent>().ToList();
        if (events.ReversedIds() is { Count: > 0 } reversed)
        {
            var ids = dated.Select(one => one.EventId).ToHashSet();
            var strays = events.OfType<Reversed>().Where(reversal => !ids.Contains(reversal.Reverses));
            idle.AddRange(strays.OrderBy(reversal => reversal.EventId, StringComparer.Ordinal).Select(reversal => reversal.AsStray()));
            dated.RemoveAll(one => reversed.Contains(one.EventId));
        }

        return dated.Count < 2 ? dated : dated.OrderBy(one => (one.EffectiveDate, one.RankInDay)).ThenBy(one => one.EventId, StringComparer.Ordinal);
    }

    private Step? LastStepBy(DateOnly date)
    {
        for (var index = (_steps?.Count ?? 0) - 1; index >= 0; index--)
        {
            if (_steps?[index] is { } step && step.Date <= date)
                return step;
        }

        return null;
    }

    private readonly record struct Step(DateOnly Date, PolicyState State, string? Cause);
}
