using System.Text.Json;
using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Valuation;

namespace PolicyAdmin.Core.Policies;

/// <summary>One life has died. <paramref name="Insured"/> is its place among the policy's insureds, from 1.</summary>
public sealed record Death(string EventId, string PolicyNumber, DateOnly EffectiveDate, int Insured)
    : DatedEvent(EventType.InsuredDied, EventId, PolicyNumber, EffectiveDate)
{
    internal override string[] AmountFields => [];

    internal override int RankInDay => 26;

    public override string Describe() => $"Insured {Insured} died on {EffectiveDate.Iso()}";

    public override string Detail() => $"effectiveDate {EffectiveDate.Iso()}, insured {Insured}";

    internal static Death Read(EventInput input) => new(
        input.EventId,
        input.PolicyNumber,
        input.Fields.Required("effectiveDate").Date() ?? default,
        input.Fields.Required("insured").Integer(1, Status.MostLives) ?? 1);

    internal override void WriteFields(Utf8JsonWriter json)
    {
        json.WriteString("effectiveDate", EffectiveDate.Iso());
        json.WriteNumber("insured", Insured);
    }

    internal override StatusChange? Change() => null;

    internal override Effect ApplyTo(PolicyState before, Holding stated)
    {
        if (Insured > stated.Cell.Lives)
            return Effect.None($"it names insured {Insured}, and the policy has {stated.Cell.Lives.Counted("life", "lives")}");
        if (before.Dead.Has(Insured - 1))
            return Effect.None($"insured {Insured} had already died by {EffectiveDate.Iso()}");
        return before.AfterDeaths(before.Dead.With(Insured - 1), EffectiveDate);
    }

    internal override EventWarning? WarningOfDate(FutureDates future) => future.OfDeath(EffectiveDate);
}
