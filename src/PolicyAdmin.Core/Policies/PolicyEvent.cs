using PolicyAdmin.Actuarial;

namespace PolicyAdmin.Core.Policies;

/// <summary>The names are those of the <c>type</c> field, and are stored.</summary>
public enum EventType
{
    PolicyIssued,
    PolicyCorrected,
    PolicyTerminated,
    PolicyReinstated,
    PolicyEventReversed,
}

public enum TerminationReason
{
    Lapse,
    Cancellation,
    Surrender,
    Death,
}

public abstract record PolicyEvent(EventType Type, string EventId, string PolicyNumber);

/// <summary>The issue, which is revision 0, or a correction.</summary>
public sealed record TermsStated(string EventId, string PolicyNumber, int Revision, PolicyTerms Terms, string? Reason = null)
    : PolicyEvent(Revision == 0 ? EventType.PolicyIssued : EventType.PolicyCorrected, EventId, PolicyNumber);

public sealed record Terminated(string EventId, string PolicyNumber, DateOnly EffectiveDate, TerminationReason Reason)
    : PolicyEvent(EventType.PolicyTerminated, EventId, PolicyNumber);

public sealed record Reinstated(string EventId, string PolicyNumber, DateOnly EffectiveDate)
    : PolicyEvent(EventType.PolicyReinstated, EventId, PolicyNumber);

public sealed record Reversed(string EventId, string PolicyNumber, string Reverses)
    : PolicyEvent(EventType.PolicyEventReversed, EventId, PolicyNumber);

public static class Reversals
{
    /// <summary>The ids that a policy's reversals name.</summary>
    public static HashSet<string> ReversedIds(this IEnumerable<PolicyEvent> events) => [.. events.OfType<Reversed>().Select(reversal => reversal.Reverses)];
}

public record PolicyTerms(
    string ProductCode,
    DateOnly IssueDate,
    decimal SumAssured,
    string? Currency,
    int? TermYears,
    int? PremiumYears,
    int PaymentsPerYear,
    decimal? ChargedAnnualPremium,
    IReadOnlyList<InsuredLife> Insureds);

public sealed record InsuredLife(DateOnly? BirthDate, int? Age, Sex? Sex, string? RiskClass, double MortalityPercent, string? Reference);
