using System.Text.Json.Serialization;

namespace PolicyAdmin.Core.Studies;

/// <summary>The figures of one group, or of the whole study, by count.</summary>
public sealed record StudyRow(
    int? PolicyYear,
    int? Age,
    string? Sex,
    string? Product,
    long Actual,
    double Exposure,
    double Rate,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] double? Expected,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] double? ActualToExpected,
    RateInterval Interval,
    double Credibility,
    IReadOnlyList<StudyAmounts> BySumAssured)
{
    internal static StudyRow Of(StudyGroup group, IReadOnlyList<CellSums> cells)
    {
        var sums = cells.Aggregate(default(StudySums), (sum, cell) => sum.Plus(cell.ByCount));
        var currencies = cells.GroupBy(cell => cell.Cell.Currency).OrderBy(currency => currency.Key, StringComparer.Ordinal);
        return new StudyRow(
            group.PolicyYear,
            group.Age,
            group.Sex,
            group.Product,
            (long)sums.Actual,
            sums.ExposureInYears,
            sums.Rate,
            sums.ExpectedExits,
            sums.ActualToExpected,
            Confidence.Interval(sums.Rate, sums.ExposureInYears),
            Confidence.Credibility(sums.Rate, (double)sums.Actual),
            [.. currencies.Select(StudyAmounts.Of)]);
    }
}

/// <summary>The same figures by sum assured, for a row's policies in one currency.</summary>
public sealed record StudyAmounts(
    string Currency,
    decimal Actual,
    decimal Exposure,
    double Rate,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] decimal? Expected,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] double? ActualToExpected,
    RateInterval Interval,
    double Credibility)
{
    internal static StudyAmounts Of(IGrouping<string, CellSums> currency)
    {
        var decimals = currency.Max(cell => cell.Cell.Decimals);
        var sums = currency.Aggregate(
            default(StudySums), (sum, cell) => sum.Plus(cell.BySumAssured.Times(Money.Scale(decimals - cell.Cell.Decimals))));

        // Money is no number of trials. A few large policies make a rate less steady than its count of records suggests.
        var years = sums.EffectiveYears;
        return new StudyAmounts(
            currency.Key,
            Amount(sums.Actual),
            Amount(sums.RoundedExposure),
            sums.Rate,
            sums.RoundedExpected is { } expected ? Amount(expected) : null,
            sums.ActualToExpected,
            Confidence.Interval(sums.Rate, years),
            Confidence.Credibility(sums.Rate, sums.Rate * years));

        decimal Amount(Int128 minorUnits) => Money.FromMinorUnits((decimal)minorUnits, decimals);
    }
}
