using System.Text.Json;
using PolicyAdmin.Core.Valuation;

namespace PolicyAdmin.Core.Policies;

public sealed record Reinstated(string EventId, string PolicyNumber, DateOnly EffectiveDate)
    : DatedEvent(EventType.PolicyReinstated, EventId, PolicyNumber, EffectiveDate)
{
    internal override string[] AmountFields => [];

    internal override int RankInDay => 20;

    public override string Describe() => $"Reinstated on {EffectiveDate.Iso()}";

    public override string Detail() => $"effectiveDate {EffectiveDate.Iso()}";

    internal static Reinstated Read(EventInput input) =>
        new(input.EventId, input.PolicyNumber, input.Fields.Required("effectiveDate").Date() ?? default);

    internal override void WriteFields(Utf8JsonWriter json) => json.WriteString("effectiveDate", EffectiveDate.Iso());

    internal override StatusChange Change() => new(EventId, EffectiveDate, PolicyStatus.InForce, RankInDay);

    internal override Effect ApplyTo(PolicyState before, Holding stated) =>
        CoverPeriod.WhyRepeat(Change(), before.Status) is { } reason ? Effect.None(reason) : before with { Status = PolicyStatus.InForce };

    internal override EventWarning? WarningOfDate(FutureDates future) =>
        future.Of("effectiveDate", EffectiveDate, untilThen: "the policy stays lapsed");
}
