using System.Text.Json;

namespace PolicyAdmin.Core.Policies;

public sealed record Reversed(string EventId, string PolicyNumber, string Reverses)
    : PolicyEvent(EventType.PolicyEventReversed, EventId, PolicyNumber)
{
    internal override string[] AmountFields => [];

    public override string Describe() => $"Reversal of event {Reverses}";

    public override string Detail() => $"reverses {Reverses}";

    internal static Reversed Read(EventInput input) =>
        new(input.EventId, input.PolicyNumber, input.Fields.Required("reverses").Text(EventReader.LongestEventId) ?? "");

    internal override void WriteFields(Utf8JsonWriter json) => json.WriteString("reverses", Reverses);

    internal override EventWarning? WarningOfDate(FutureDates future) => null;

    internal override IEnumerable<EventWarning> WarningsOfNoEffect(long position, IdleEvents events)
    {
        if (!events.IsStray(this) && events.FirstReversalOf(Reverses) is { } first && first.EventId != EventId)
            return HasNoEffect("reverses", $"event {first.EventId} has reversed {Reverses} already");
        return IdleEvent.Warnings("reverses", events.BecauseOf(this));
    }

    /// <summary>For a reversal that names nothing that can be reversed.</summary>
    internal IdleEvent AsStray() => new(EventId, $"{Reverses} is not a termination, reinstatement, change or death of this policy");
}

public static class Reversals
{
    /// <summary>The ids that a policy's reversals name.</summary>
    public static HashSet<string> ReversedIds(this IEnumerable<PolicyEvent> events) =>
        [.. events.OfType<Reversed>().Select(reversal => reversal.Reverses)];
}
