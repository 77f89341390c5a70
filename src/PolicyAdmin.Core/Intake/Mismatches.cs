using PolicyAdmin.Core.Input;
using PolicyAdmin.Core.Policies;

namespace PolicyAdmin.Core.Intake;

/// <summary>Tells a sender how an event differs from the one that is stored in its place.</summary>
internal static class Mismatches
{
    private const string AdviceOnExit =
        "The policy is stored, but no exit or change was; fix the row and import it again, "
        + "or send PolicyTerminated or PolicyChanged (PolicyCorrected changes only the terms)";

    public static Fault Conflict(KnownEvent stored, PolicyEvent sent, string sentContent)
    {
        var differences = string.Join("; ", EventDifferences.Between(stored.Content, sentContent).Select(one => $"{one.Field}: {one.Stored} is stored, {one.Sent} was sent"));
        return sent switch
        {
            _ when stored.Event.EventId == sent.EventId => new Fault(
                "eventId", $"{sent.EventId} is stored with other content, at position {stored.Position} ({differences}); expected a new eventId for a new event"),
            TermsStated { Revision: > 0 } correction => new Fault(
                "revision",
                $"revision {correction.Revision} of policy {sent.PolicyNumber} is stored with other content, as event {stored.Event.EventId} ({differences}); expected a higher revision"),
            _ => new Fault(
                "policyNumber", $"policy {sent.PolicyNumber} was issued on other terms, by event {stored.Event.EventId} ({differences}); send PolicyCorrected to change them"),
        };
    }

    /// <summary>For input that release 0.1.0 stored, and that is now read in another way or refused.</summary>
    public static IEnumerable<EventWarning> OfFirstReading(KnownEvent stored, PreparedEvent sent)
    {
        if (sent.Content is null)
            return OfStoredInput(stored, sent.Reading.Faults);

        var leftOut = sent.Reading.OtherSpellings is [_, ..] names ? $" (it left out {string.Join(", ", names.Distinct())})" : "";
        return EventDifferences.Between(stored.Content, sent.Content).Select(one => EventWarning.About(
            one.Field, WarningKind.StoredDifferently, $"version 0.1.0 stored {one.Stored}{leftOut}, and the same input is now read as {one.Sent}. {Advice(stored)}"));
    }

    /// <summary>For input that would be refused if it were new.</summary>
    public static IEnumerable<EventWarning> OfStoredInput(KnownEvent stored, IEnumerable<Fault> faults) =>
        faults.Select(fault => EventWarning.About(fault.Field, WarningKind.StoredDifferently, $"{fault.Message}. {(fault.Field is "status" or "exitDate" ? AdviceOnExit : Advice(stored))}"));

    private static string Advice(KnownEvent stored) => stored.Event is TermsStated
        ? "What is stored still applies; send PolicyCorrected to change it"
        : "What is stored still applies; to change it, send PolicyEventReversed and a new event";
}
