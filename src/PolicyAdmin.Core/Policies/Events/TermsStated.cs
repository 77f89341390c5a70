using System.Text.Json;

namespace PolicyAdmin.Core.Policies;

/// <summary>The issue, which is revision 0, or a correction.</summary>
public sealed record TermsStated(string EventId, string PolicyNumber, int Revision, PolicyTerms Terms, string? Reason = null)
    : PolicyEvent(Revision == 0 ? EventType.PolicyIssued : EventType.PolicyCorrected, EventId, PolicyNumber)
{
    internal override string[] AmountFields => PolicyTerms.AmountFields;

    internal CoverPeriod Cover => new(Terms.IssueDate, Terms.Months, StatusRules.Current);

    private bool IsIssue => Revision == 0;

    public override string Describe() => IsIssue ? $"Issued on {Terms.IssueDate.Iso()}" : $"Corrected: revision {Revision}";

    public override string Detail() => IsIssue ? "" : $"revision {Revision}{(Reason is null ? "" : $", reason {Reason}")}";

    internal static TermsStated ReadIssue(EventInput input) => new(input.EventId, input.PolicyNumber, 0, PolicyTerms.Read(input));

    internal static TermsStated ReadCorrection(EventInput input) => new(
        input.EventId,
        input.PolicyNumber,
        input.Fields.Required("revision").Integer(least: 1) ?? 1,
        PolicyTerms.Read(input),
        input.Fields["reason"].OptionalText(2000, allowLineBreaks: true));

    internal override void WriteFields(Utf8JsonWriter json)
    {
        json.WriteIfAny("revision", IsIssue ? null : Revision);
        json.WriteIfAny("reason", Reason);
        Terms.Write(json);
    }

    internal override EventWarning? WarningOfDate(FutureDates future) => future.OfIssue(Terms.IssueDate);

    internal override IEnumerable<EventWarning> WarningsOfNoEffect(long position, IdleEvents events)
    {
        var applies = events.Applies;
        if (Revision < applies.Revision)
            return IsIssue ? [] : HasNoEffect("revision", $"revision {applies.Revision} is higher, and applies");

        // The events that came before these terms could not be judged by them in their own outcomes.
        return IdleEvent.Warnings("issueDate", events.Before(position));
    }
}
