namespace PolicyAdmin.Core.Policies;

/// <summary>The days that a policy covers, and the rules for whether a change of its status can apply.</summary>
internal readonly struct CoverPeriod(DateOnly issueDate, int? termYears, StatusRules rules)
{
    public DateOnly IssueDate { get; } = issueDate;

    /// <summary>The day it matures or expires; none for whole life.</summary>
    public DateOnly? EndDate { get; } = termYears is { } years ? issueDate.AddYears(years) : null;

    /// <summary>A cancellation before the issue is of a policy that was never taken up. More than a year early, it is more likely a wrong date.</summary>
    public DateOnly FirstDayFor(PolicyStatus status) =>
        rules.CancelsBeforeIssue && status == PolicyStatus.Cancelled ? IssueDate.AddYears(-1) : IssueDate;

    /// <summary>Why the change cannot apply to a policy with that status; null where it can. <see cref="OrderedChanges"/> searches by the same rules.</summary>
    public string? WhyNot(StatusChange change, PolicyStatus status) => (status, change.Status) switch
    {
        _ when change.Date < FirstDayFor(change.Status) => $"it is dated {change.Date.Iso()}, before the issue on {IssueDate.Iso()}",
        _ when change.Date >= EndDate => $"it is dated {change.Date.Iso()}, and the policy's last day was {EndDate?.AddDays(-1).Iso()}",
        (not (PolicyStatus.InForce or PolicyStatus.Lapsed), _) => $"by {change.Date.Iso()} the policy's status was {status.JsonName()}, which is final",
        (PolicyStatus.InForce, PolicyStatus.InForce) => $"there is no lapse to reinstate on {change.Date.Iso()}",
        (PolicyStatus.Lapsed, PolicyStatus.Lapsed) => $"the policy had already lapsed by {change.Date.Iso()}",
        _ => null,
    };
}
