using System.Text.Json;
using PolicyAdmin.Core.Valuation;

namespace PolicyAdmin.Core.Policies;

public enum TerminationReason
{
    Lapse,
    Cancellation,
    Surrender,
    Death,
}

public sealed record Terminated(string EventId, string PolicyNumber, DateOnly EffectiveDate, TerminationReason Reason)
    : DatedEvent(EventType.PolicyTerminated, EventId, PolicyNumber, EffectiveDate)
{
    internal override string[] AmountFields => [];

    internal override int RankInDay => EffectOf(Reason).RankInDay;

    public override string Describe() => $"{Reason} on {EffectiveDate.Iso()}";

    public override string Detail() => $"effectiveDate {EffectiveDate.Iso()}, reason {Reason.JsonName()}";

    internal static Terminated Read(EventInput input) => new(
        input.EventId,
        input.PolicyNumber,
        input.Fields.Required("effectiveDate").Date() ?? default,
        input.Fields.Required("reason").Choice<TerminationReason>() ?? default);

    internal static (PolicyStatus Status, int RankInDay) EffectOf(TerminationReason reason) => reason switch
    {
        TerminationReason.Lapse => (PolicyStatus.Lapsed, 10),
        TerminationReason.Cancellation => (PolicyStatus.Cancelled, 30),
        TerminationReason.Surrender => (PolicyStatus.Surrendered, 40),
        TerminationReason.Death => (PolicyStatus.Died, 50),
    };

    internal override void WriteFields(Utf8JsonWriter json)
    {
        json.WriteString("effectiveDate", EffectiveDate.Iso());
        json.WriteString("reason", Reason.JsonName());
    }

    internal override StatusChange Change() => new(EventId, EffectiveDate, EffectOf(Reason).Status, RankInDay);

    internal override Effect ApplyTo(PolicyState before, Holding stated)
    {
        var everyone = DeadLives.All(stated.Cell.Lives);
        var whyNot = Reason switch
        {
            // Either would wipe out a reserve that is still owed.
            TerminationReason.Lapse or TerminationReason.Surrender =>
                CoverPeriod.WhyRepeat(Change(), before.Status) ?? before.WhyPaymentsAreOwed(EffectiveDate),
            TerminationReason.Death => before.Dead == everyone ? $"every insured had already died by {EffectiveDate.Iso()}" : null,
            TerminationReason.Cancellation => null,
        };
        if (whyNot is not null)
            return Effect.None(whyNot);
        return Reason == TerminationReason.Death ? before.AfterDeaths(everyone, EffectiveDate) : before with { Status = EffectOf(Reason).Status };
    }

    internal override EventWarning? WarningOfDate(FutureDates future) => Reason switch
    {
        TerminationReason.Death => future.OfDeath(EffectiveDate),
        TerminationReason.Lapse or TerminationReason.Cancellation or TerminationReason.Surrender =>
            future.Of("effectiveDate", EffectiveDate, untilThen: "the reserve stays"),
    };
}
