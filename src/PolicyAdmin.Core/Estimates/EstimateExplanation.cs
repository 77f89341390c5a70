using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Valuation;

namespace PolicyAdmin.Core.Estimates;

/// <summary>The six flows of a projection, or their present values, as money.</summary>
public sealed record FlowAmounts(
    decimal Premiums, decimal DeathBenefits, decimal SurvivalBenefits, decimal Surrenders, decimal Expenses, decimal Commission)
{
    internal static FlowAmounts Of(Flows flows, Func<double, decimal> amount) => new(
        amount(flows.Premiums),
        amount(flows.DeathBenefits),
        amount(flows.SurvivalBenefits),
        amount(flows.Surrenders),
        amount(flows.Expenses),
        amount(flows.Commission));
}

/// <summary>A <see cref="ProjectedMonth"/> of one policy, with the day that it starts or, for the first, the day after the valuation date.</summary>
public sealed record ExplainedMonth(
    int PolicyMonth, DateOnly From, double InForce, FlowAmounts Flows, double DiscountAtStart, double DiscountOfClaims, double DiscountAtEnd);

/// <summary>Projects one stored policy again, to show the steps of its estimates. A run stores only their results.</summary>
internal sealed class EstimateExplanation
{
    private const string Best = "Best estimate: the present value of the outgo less the premiums, month by month from the valuation date.";

    private readonly ValuedPolicy _policy;
    private readonly DateOnly _date;
    private readonly Projection _projection;
    private readonly PolicyOnDate _onDate;
    private readonly double _scale;

    public EstimateExplanation(ValuedPolicy policy, CatalogBasis basis, DateOnly date)
    {
        _policy = policy;
        _date = date;
        _projection = CellProjections.Shared.Of(policy.Holding, basis);
        _onDate = new Estimator(date).PolicyOf(policy.Holding);
        _scale = Money.Scale(Product.Decimals);
    }

    public IReadOnlyList<string> Warnings => _projection.Warnings;

    /// <summary>Those of the best estimate, each rounded as money.</summary>
    public FlowAmounts PresentValues =>
        FlowAmounts.Of(_projection.PresentValues(_onDate), amount => Product.Amount(Math.Round((decimal)(amount * _scale), MidpointRounding.AwayFromZero)));

    private Product Product => _policy.Holding.Product;

    public MethodExplanation Of(int slot)
    {
        var (projection, rule) = _policy.Methods.Items[slot] == ReserveMethod.BestEstimate ? (_projection, Best) : Prudent();
        var values = projection.PresentValues(_onDate);
        var shown = FlowAmounts.Of(values, Precise);
        decimal[] outgo = [shown.DeathBenefits, shown.SurvivalBenefits, shown.Surrenders, shown.Expenses, shown.Commission];
        var formula = $"{string.Join(" + ", outgo.Select(Money.Format))} − {Money.Format(shown.Premiums)}";
        return MethodExplanation.Of(_policy, slot, rule, formula, Precise(values.NetOutgo)) with
        {
            PresentValues = shown,
            Months = MonthsOf(projection),
        };
    }

    private (Projection Projection, string Rule) Prudent()
    {
        var withMargins = _projection.WithMargins.BestEstimate(_onDate);
        return withMargins >= _projection.BestEstimate(_onDate)
            ? (_projection.WithMargins, "Prudent estimate: the present value of the outgo less the premiums, under the basis's margins.")
            : (_projection, $"Prudent estimate: the margins give {Money.Format(Precise(withMargins))}, which is less, so it is the best estimate.");
    }

    /// <summary>Up to the last month that has a flow to show.</summary>
    private List<ExplainedMonth> MonthsOf(Projection projection)
    {
        var months = projection.MonthsOf(_onDate).Select((month, index) => new ExplainedMonth(
            month.PolicyMonth,
            index == 0 ? _date.AddDays(1) : _policy.Holding.IssueDate.AddMonths(month.PolicyMonth),
            month.InForce,
            FlowAmounts.Of(month.Flows, Precise),
            month.DiscountAtStart,
            month.DiscountOfClaims,
            month.DiscountAtEnd)).ToList();
        return months[..(months.FindLastIndex(month => month.Flows != new FlowAmounts(0, 0, 0, 0, 0, 0)) + 1)];
    }

    private decimal Precise(double amount) => MethodExplanation.Precise(amount * _scale, Product);
}
