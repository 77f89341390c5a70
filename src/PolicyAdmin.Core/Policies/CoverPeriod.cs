using static PolicyAdmin.Core.Policies.PolicyStatus;

namespace PolicyAdmin.Core.Policies;

/// <summary>The days that a policy covers, and the rules for whether a change of its status can apply.</summary>
internal readonly struct CoverPeriod(DateOnly issueDate, int? termMonths, StatusRules rules)
{
    public DateOnly IssueDate { get; } = issueDate;

    /// <summary>The day it matures or expires; none for a policy for life.</summary>
    public DateOnly? EndDate { get; } = termMonths is { } months ? issueDate.AddMonths(months) : null;

    /// <summary>A cancellation before the issue is of a policy that was never taken up. More than a year early, it is more likely a wrong date.</summary>
    public DateOnly FirstDayFor(PolicyStatus status) => status switch
    {
        Cancelled => rules.CancelsBeforeIssue ? IssueDate.AddYears(-1) : IssueDate,
        NotYetInForce or InForce or Lapsed or Surrendered or Died or Matured or Expired or PayingAfterDeath => IssueDate,
    };

    /// <summary>Why a change repeats the status that a policy has; null where it does not.</summary>
    public static string? WhyRepeat(StatusChange change, PolicyStatus status) =>
        change.Status == InForce && status != Lapsed ? $"there is no lapse to reinstate on {change.Date.Iso()}"
        : change.Status == Lapsed && status == Lapsed ? $"the policy had already lapsed by {change.Date.Iso()}"
        : null;

    /// <summary>Why the change cannot apply to a policy with that status; null where it can. <see cref="OrderedChanges"/> searches by the same rules.</summary>
    public string? WhyNot(StatusChange change, PolicyStatus status) => WhyClosed(change.Date, FirstDayFor(change.Status), status) ?? WhyRepeat(change, status);

    /// <summary>Why no event can apply on that date, to a policy with that status; null where one can.</summary>
    public string? WhyClosed(DateOnly date, DateOnly firstDay, PolicyStatus status)
    {
        if (date < firstDay)
            return $"it is dated {date.Iso()}, before the issue on {IssueDate.Iso()}";
        if (date >= EndDate)
            return $"it is dated {date.Iso()}, and the policy's last day was {EndDate?.AddDays(-1).Iso()}";
        return status.IsFinal() ? $"by {date.Iso()} the policy's status was {status.JsonName()}, which is final" : null;
    }
}
