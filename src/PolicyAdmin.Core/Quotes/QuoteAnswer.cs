using System.Text.Json.Serialization;
using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Intake;

namespace PolicyAdmin.Core.Quotes;

/// <summary>A quote's values per unit of sum assured, its premiums, and its reserves by each method asked for.</summary>
public sealed record QuoteAnswer(
    double BenefitValue,
    double AnnuityValue,
    decimal NetSinglePremium,
    decimal NetAnnualPremium,
    decimal GrossAnnualPremium,
    decimal Instalment,
    decimal? ChargedAnnualPremium,
    decimal? Margin,
    IReadOnlyDictionary<string, QuotedReserves> Reserves,
    IReadOnlyList<string> Warnings)
{
    /// <summary>From issue, and then as each year ends; null where the plan has no cash value.</summary>
    public IReadOnlyList<decimal>? CashValues { get; init; }

    /// <summary>What those buy, while there are premiums left to stop.</summary>
    public IReadOnlyList<decimal>? PaidUpSums { get; init; }

    /// <summary>What was quoted, so that a table for people can choose its words.</summary>
    [JsonIgnore]
    public Plan? Plan { get; init; }

    internal static QuoteAnswer To(Quote quote)
    {
        var perUnit = quote.Basis.Basis.Value(quote.Contract);
        var gross = Pricer.GrossInMinorUnits(perUnit, quote.SumAssured, Quote.Decimals);
        var charged = quote.ChargedAnnualPremium;
        var premiumInCents = charged is { } amount ? Money.ToMinorUnits(amount, Quote.Decimals) : Money.Round(gross);
        var values = perUnit.For(quote.SumAssuredInCents, premiumInCents);
        var net = quote.Times(values.NetPremium);
        var warnings = quote.Warnings.Concat(values.Warnings).ToList();
        if (charged < net)
            warnings.Add($"the charged premium of {Money.Format(charged.Value)} is below the net premium of {Money.Format(net)}");

        var reserves = new OrderedDictionary<string, QuotedReserves>();
        foreach (var method in quote.Methods)
        {
            var isGross = method == ReserveMethod.GrossPremium;
            var schedule = isGross ? values.GrossReserves().For((double)quote.SumAssured, (double)(charged ?? Quote.FromCents(gross))) : values.Reserves(method);
            reserves[method.JsonName()] = QuotedReserves.Of(schedule, isGross ? Money.Scale(Quote.Decimals) : quote.SumAssuredInCents);
            warnings.AddRange(schedule.Warnings);
        }

        var cashValues = values.CashValues();
        return new QuoteAnswer(
            values.BenefitValue, values.AnnuityValue, quote.Times(values.BenefitValue), net,
            Quote.FromCents(gross), Quote.FromCents(gross / quote.Contract.Plan.PaymentsPerYear), charged, charged - net, reserves, [.. warnings.Distinct()])
        {
            Plan = quote.Contract.Plan,
            CashValues = cashValues?.ByYear(quote.SumAssuredInCents, premiumInCents).Select(Quote.FromCents).ToList(),
            PaidUpSums = cashValues?.PaidUpSumsByYear(quote.SumAssuredInCents, premiumInCents).Select(Quote.FromCents).ToList(),
        };
    }
}

/// <summary>One method's premiums from year 1 and terminal reserves from issue, and the branch of the method that applied.</summary>
public sealed record QuotedReserves(decimal FirstYearPremium, decimal RenewalPremium, IReadOnlyList<decimal> NetPremiums, IReadOnlyList<decimal> Terminal, string Rule)
{
    internal static QuotedReserves Of(ReserveSchedule schedule, long centsPerUnit)
    {
        return new(Amount(schedule.FirstYearPremium), Amount(schedule.RenewalPremium), [.. schedule.NetPremiums.Select(Amount)], [.. schedule.Terminal.Select(Amount)], schedule.Rule);

        decimal Amount(double value) => Quote.FromCents(value * centsPerUnit);
    }
}
