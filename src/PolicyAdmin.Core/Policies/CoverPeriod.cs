using static PolicyAdmin.Core.Policies.PolicyStatus;

namespace PolicyAdmin.Core.Policies;

/// <summary>The days that a policy covers, and the rules for whether a change of its status can apply.</summary>
internal readonly struct CoverPeriod(DateOnly issueDate, int? termYears, StatusRules rules)
{
    public DateOnly IssueDate { get; } = issueDate;

    /// <summary>The day it matures or expires; none for whole life.</summary>
    public DateOnly? EndDate { get; } = termYears is { } years ? issueDate.AddYears(years) : null;

    /// <summary>A cancellation before the issue is of a policy that was never taken up. More than a year early, it is more likely a wrong date.</summary>
    public DateOnly FirstDayFor(PolicyStatus status) => status switch
    {
        Cancelled => rules.CancelsBeforeIssue ? IssueDate.AddYears(-1) : IssueDate,
        NotYetInForce or InForce or Lapsed or Surrendered or Died or Matured or Expired => IssueDate,
    };

    /// <summary>Why the change cannot apply to a policy with that status; null where it can. <see cref="OrderedChanges"/> searches by the same rules.</summary>
    public string? WhyNot(StatusChange change, PolicyStatus status)
    {
        if (change.Date < FirstDayFor(change.Status))
            return $"it is dated {change.Date.Iso()}, before the issue on {IssueDate.Iso()}";
        if (change.Date >= EndDate)
            return $"it is dated {change.Date.Iso()}, and the policy's last day was {EndDate?.AddDays(-1).Iso()}";

        return status switch
        {
            InForce => change.Status == InForce ? $"there is no lapse to reinstate on {change.Date.Iso()}" : null,
            Lapsed => change.Status == Lapsed ? $"the policy had already lapsed by {change.Date.Iso()}" : null,
            NotYetInForce or Cancelled or Surrendered or Died or Matured or Expired =>
                $"by {change.Date.Iso()} the policy's status was {status.JsonName()}, which is final",
        };
    }
}
