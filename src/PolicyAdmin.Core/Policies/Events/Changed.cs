using System.Text.Json;
using PolicyAdmin.Core.Valuation;

namespace PolicyAdmin.Core.Policies;

public enum ChangeKind
{
    /// <summary>Premiums and refunds stop.</summary>
    PaidUp,

    /// <summary>Valued as if issued for a lower sum.</summary>
    Reduced,
}

/// <summary>A change of the terms from a day on. A paid-up policy with no <paramref name="SumAssured"/> gets the sum that its cash value buys.</summary>
public sealed record Changed(string EventId, string PolicyNumber, DateOnly EffectiveDate, ChangeKind Kind, decimal? SumAssured)
    : DatedEvent(EventType.PolicyChanged, EventId, PolicyNumber, EffectiveDate)
{
    internal override string[] AmountFields => ["sumAssured"];

    internal override int RankInDay => 24;

    public override string Describe()
    {
        var change = Kind switch
        {
            ChangeKind.PaidUp => "Made paid-up",
            ChangeKind.Reduced => "Reduced",
        };
        return $"{change} on {EffectiveDate.Iso()}{(SumAssured is { } sum ? $", to a sum of {Money.Format(sum)}" : "")}";
    }

    public override string Detail() =>
        $"effectiveDate {EffectiveDate.Iso()}, change {Kind.JsonName()}{(SumAssured is { } sum ? $", sumAssured {Money.Format(sum)}" : "")}";

    internal static Changed Read(EventInput input)
    {
        var fields = input.Fields;
        var date = fields.Required("effectiveDate").Date();
        var kind = fields.Required("change").Choice<ChangeKind>();
        var field = kind == ChangeKind.Reduced ? fields.Required("sumAssured") : fields["sumAssured"];
        var sum = field.IsPresent ? field.Money() : null;
        if (sum == 0)
            field.Expected("an amount above 0; to end the policy, send PolicyTerminated");
        if (sum > Money.MaxMinorUnits)
            field.Expected("at most fifteen digits");
        return new Changed(input.EventId, input.PolicyNumber, date ?? default, kind ?? default, sum);
    }

    internal override void WriteFields(Utf8JsonWriter json)
    {
        json.WriteString("effectiveDate", EffectiveDate.Iso());
        json.WriteString("change", Kind.JsonName());
        json.WriteAmountIfAny("sumAssured", SumAssured);
    }

    internal override StatusChange? Change() => null;

    internal override Effect ApplyTo(PolicyState before, Holding stated)
    {
        if (WhyNot(before) is { } reason)
            return Effect.None(reason);

        var holding = before.Holding;
        var sum = SumAssured is { } given ? Money.ToMinorUnits(given, holding.Product.Decimals) : holding.PaidUpSumOn(EffectiveDate);
        if (sum == 0)
            return Effect.None($"it gives no sumAssured, and on {EffectiveDate.Iso()} there was no cash value, or no benefit left for it to buy");

        // The premium is a share of the first one, so that two reductions round once.
        var isPaidUp = Kind == ChangeKind.PaidUp || holding.Cell.Parts.IsPaidUp;
        var premium = isPaidUp ? 0 : Money.InProportion(stated.GrossPremium, sum, stated.SumAssured);
        return before with { Holding = holding.Altered(sum, premium, holding.Cell.Parts with { IsPaidUp = isPaidUp }) };
    }

    internal override EventWarning? WarningOfDate(FutureDates future) => future.Of("effectiveDate", EffectiveDate, untilThen: "the old terms apply");

    private string? WhyNot(PolicyState before)
    {
        var holding = before.Holding;
        var date = EffectiveDate.Iso();
        var current = holding.Product.Amount(holding.SumAssured);
        if (before.Status == PolicyStatus.Lapsed)
            return $"the policy had lapsed by {date}";
        if (before.WhyPaymentsAreOwed(EffectiveDate) is { } owed)
            return owed;
        if (Kind == ChangeKind.PaidUp && !holding.HasPremiumAfter(EffectiveDate))
            return $"after {date} there was no premium left to stop";
        if (SumAssured is not { } sum)
            return null;
        if (sum > current || (sum == current && Kind == ChangeKind.Reduced))
            return $"its sumAssured of {Money.Format(sum)} is not below that of {date}, {Money.Format(current)}; more cover is a second policy";
        return Money.Misfit(sum, holding.Product.Decimals) is { } misfit ? $"its sumAssured does not fit {holding.Product.Currency}: {misfit}" : null;
    }
}
