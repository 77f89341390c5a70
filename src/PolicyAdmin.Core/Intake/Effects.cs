using PolicyAdmin.Core.Policies;

namespace PolicyAdmin.Core.Intake;

/// <summary>Says where a stored event does nothing, as the policy stands now. An event that comes later may change that.</summary>
internal static class Effects
{
    public static IEnumerable<EventWarning> WarningsOf(KnownEvent stored, KnownEvents known)
    {
        var number = stored.Event.PolicyNumber;
        if (known.Revision(number, 0) is not null && known.HighestRevision(number) is { } applies)
            return stored.Event.WarningsOfNoEffect(stored.Position, applies, known.StatusEventsOf(number));

        // The outcome `waiting` says the rest.
        return known.Issued.Resembling(number) is null
            ? []
            : IdleEvent.Warnings("policyNumber", [new IdleEvent(stored.Event.EventId, known.Issued.WhyWaiting(number))]);
    }

    /// <summary>For a row of a spreadsheet that says "in force" of a policy that has a stored exit.</summary>
    public static IEnumerable<EventWarning> WarningsOfRowInForce(string number, KnownEvents known, DateOnly today)
    {
        if (known.HighestRevision(number) is not { } applies)
            yield break;

        var status = known.StatusEventsOf(number).StatusOn(today, applies.Cover);
        if (!status.IsInForce())
        {
            yield return EventWarning.About(
                "status", WarningKind.NoEffect, $"the row says in force, but the stored status is {status.JsonName()}, which still applies; send PolicyReinstated or PolicyEventReversed to change it");
        }
    }
}
