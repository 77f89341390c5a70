using PolicyAdmin.Core.Catalog;

namespace PolicyAdmin.Core.Estimates;

public enum FlowPeriod
{
    Month,
    Year,
}

/// <summary>One product's expected flows in a month or a year from the valuation date, not discounted.</summary>
public sealed record CashFlowRow
{
    public required string Currency { get; init; }

    public required string ProductCode { get; init; }

    /// <summary>Only where the flows are split by it.</summary>
    public int? IssueYear { get; init; }

    /// <summary>Only where the flows are split by it, and the policies have one.</summary>
    public string? Group { get; init; }

    /// <summary>From 1.</summary>
    public required int Year { get; init; }

    /// <summary>From 1, and counting on through the years; null in a row for a whole year.</summary>
    public int? Month { get; init; }

    /// <summary>The last day of the month or year.</summary>
    public required DateOnly Through { get; init; }

    public required decimal Premiums { get; init; }

    public required decimal DeathBenefits { get; init; }

    public required decimal SurvivalBenefits { get; init; }

    public required decimal Surrenders { get; init; }

    public required decimal Expenses { get; init; }

    public required decimal Commission { get; init; }

    /// <summary>The premiums less the outgo.</summary>
    public decimal Net => Premiums - DeathBenefits - SurvivalBenefits - Surrenders - Expenses - Commission;

    /// <summary>A year is the sum of its rounded months, so the two always agree.</summary>
    public static IEnumerable<CashFlowRow> Of(ProductFlows flows, Product product, DateOnly date, FlowPeriod period)
    {
        var length = period == FlowPeriod.Month ? 1 : 12;
        foreach (var (index, months) in flows.Months.Chunk(length).Index())
        {
            decimal Sum(int flow) => product.Amount(months.Sum(month => (decimal)month[flow]));

            yield return new CashFlowRow
            {
                Currency = product.Currency,
                ProductCode = product.Code,
                Year = (index * length / 12) + 1,
                Month = period == FlowPeriod.Month ? index + 1 : null,
                Through = date.AddDays(1).AddMonths((index + 1) * length).AddDays(-1),
                Premiums = Sum(0),
                DeathBenefits = Sum(1),
                SurvivalBenefits = Sum(2),
                Surrenders = Sum(3),
                Expenses = Sum(4),
                Commission = Sum(5),
            };
        }
    }
}
