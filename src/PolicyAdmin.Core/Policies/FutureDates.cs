namespace PolicyAdmin.Core.Policies;

/// <summary>Finds dates that are probably mistyped: a death after today, and any other date more than a year ahead.</summary>
public readonly struct FutureDates(DateOnly today)
{
    private readonly DateOnly _yearAhead = today.AddYears(1);

    public EventWarning? Of(string field, DateOnly date, string untilThen) =>
        date > _yearAhead ? Warning(field, $"{date.Iso()} is more than a year ahead, and {untilThen} until then") : null;

    public EventWarning? OfIssue(DateOnly issueDate) => Of("issueDate", issueDate, untilThen: "the policy has no reserve");

    public EventWarning? OfDeath(DateOnly date) => date > today
        ? Warning("effectiveDate", $"the death is dated {date.Iso()}, which is in the future, and the reserve stays until then")
        : null;

    private static EventWarning Warning(string field, string message) => EventWarning.About(field, WarningKind.FutureDate, $"{message}; check the date");
}
