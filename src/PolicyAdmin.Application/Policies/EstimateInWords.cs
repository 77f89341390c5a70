namespace PolicyAdmin.Application.Policies;

/// <summary>The parts of an estimate's explanation, for the terminal and the console.</summary>
public static class EstimateInWords
{
    /// <summary>The outgo and then the premiums, as an estimate's formula has them.</summary>
    public static IReadOnlyList<(string Name, Func<FlowAmounts, decimal> Amount)> Flows { get; } =
    [
        ("Death benefits", flows => flows.DeathBenefits),
        ("Survival benefits", flows => flows.SurvivalBenefits),
        ("Surrenders", flows => flows.Surrenders),
        ("Expenses", flows => flows.Expenses),
        ("Commission", flows => flows.Commission),
        ("Premiums", flows => flows.Premiums),
    ];

    public static IReadOnlyList<(string Name, Func<ExplainedMonth, double> Factor)> Discounts { get; } =
    [
        ("Discount at start", month => month.DiscountAtStart),
        ("Discount of claims", month => month.DiscountOfClaims),
        ("Discount at end", month => month.DiscountAtEnd),
    ];

    public static IReadOnlyList<string> NotesOnMonths { get; } =
    [
        "Months count from 0 at issue. The first row is only what is left of its month after the valuation date, which may be nothing.",
        "The amounts are expected ones, and are not discounted.",
        "Death benefits take the discount of claims, surrenders that at the end, and the other flows that at the start.",
    ];

    /// <summary>Rows for the table of steps. A method that is not an estimate gives null.</summary>
    public static IEnumerable<(string Name, Func<MethodExplanation, decimal?> Figure)> PresentValues =>
        Flows.Select(flow => PresentValueOf(flow.Name, flow.Amount));

    private static (string, Func<MethodExplanation, decimal?>) PresentValueOf(string name, Func<FlowAmounts, decimal> amount) =>
        ($"Present value of {name.ToLowerInvariant()}", method => method.PresentValues is { } values ? amount(values) : null);
}
