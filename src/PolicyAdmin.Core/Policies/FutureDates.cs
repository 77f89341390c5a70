namespace PolicyAdmin.Core.Policies;

/// <summary>Finds dates that are probably mistyped: a death after today, and any other date more than a year ahead.</summary>
public readonly struct FutureDates(DateOnly today)
{
    private readonly DateOnly _yearAhead = today.AddYears(1);

    public EventWarning? OfIssue(DateOnly issueDate) =>
        issueDate > _yearAhead ? Warning("issueDate", $"{issueDate.Iso()} is more than a year ahead, and the policy has no reserve until then") : null;

    public EventWarning? Of(PolicyEvent policyEvent) => policyEvent switch
    {
        TermsStated stated => OfIssue(stated.Terms.IssueDate),
        Terminated { Reason: TerminationReason.Death, EffectiveDate: var date } when date > today =>
            Warning("effectiveDate", $"the death is dated {date.Iso()}, which is in the future, and the reserve stays until then"),
        Terminated { EffectiveDate: var date } when date > _yearAhead =>
            Warning("effectiveDate", $"{date.Iso()} is more than a year ahead, and the reserve stays until then"),
        Reinstated { EffectiveDate: var date } when date > _yearAhead =>
            Warning("effectiveDate", $"{date.Iso()} is more than a year ahead, and the policy stays lapsed until then"),
        _ => null,
    };

    private static EventWarning Warning(string field, string message) => EventWarning.About(field, WarningKind.FutureDate, $"{message}; check the date");
}
