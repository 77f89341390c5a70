using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Core.Policies;

/// <summary>The names are those of the <c>type</c> field and of the contracts, and are stored.</summary>
public enum EventType
{
    PolicyIssued,
    PolicyCorrected,
    PolicyTerminated,
    PolicyReinstated,
    PolicyEventReversed,
    PolicyChanged,
    InsuredDied,
}

/// <summary>An event that is being read. Its reader adds to <paramref name="Lives"/> the insureds that it finds.</summary>
internal readonly record struct EventInput(string EventId, string PolicyNumber, JsonFields Fields, List<JsonFields> Lives, bool IsAsFirstRelease)
{
    /// <summary>A field that cannot be read leaves a fault, so the value that a reader puts in its place is never used.</summary>
    public PolicyEvent ReadAs(EventType type) => type switch
    {
        EventType.PolicyIssued => TermsStated.ReadIssue(this),
        EventType.PolicyCorrected => TermsStated.ReadCorrection(this),
        EventType.PolicyTerminated => Terminated.Read(this),
        EventType.PolicyReinstated => Reinstated.Read(this),
        EventType.PolicyEventReversed => Reversed.Read(this),
        EventType.PolicyChanged => Changed.Read(this),
        EventType.InsuredDied => Death.Read(this),
    };
}
