using PolicyAdmin.Core.Estimates;
using PolicyAdmin.Host.Commands.Actuarial;
using PolicyAdmin.Host.Commands.Output;

namespace PolicyAdmin.Host.Commands.Books;

/// <summary>What the commands print of estimates alone: their assumptions and their months.</summary>
internal static class EstimatePrinter
{
    /// <summary>The rest of the month that has begun, and a year.</summary>
    private const int MonthsShown = 13;

    public static void PrintProjections(IEnumerable<CatalogBasis> bases)
    {
        var rows = bases.SelectMany(basis => ProjectionInWords.Facts(basis)
            .Select((fact, index) => new object?[] { index == 0 ? basis.Code : null, fact.Name, fact.Text })).ToList();
        if (rows.Count > 0)
            Terminal.WriteTable("Projections", ["Basis", "Assumption", "Value"], rows);
    }

    public static void PrintMonths(ExplainedReserve explained)
    {
        var methods = explained.Explanation.Methods;
        var names = EstimateInWords.Flows.Select(flow => flow.Name).Concat(EstimateInWords.Discounts.Select(discount => discount.Name));
        string[] headers = ["Month", "From", "In force", .. names.Select(OnTwoLines)];
        foreach (var method in methods)
        {
            if (method.Months is not { Count: > 0 } months)
                continue;

            var title = $"Months of {method.Method.JsonName()}, in {explained.Currency}";
            Terminal.WriteTable(
                months.Count > MonthsShown ? $"{title}: the first {MonthsShown} of {months.Count:N0}; --json has all" : title,
                headers,
                months.Take(MonthsShown).Select(Row));
        }

        if (methods.Any(method => method.Months is { Count: > 0 }))
            Terminal.WriteLines(EstimateInWords.NotesOnMonths);
    }

    private static string OnTwoLines(string name) => string.Join('\n', name.Split(' ', 2));

    private static object?[] Row(ExplainedMonth month) =>
    [
        month.PolicyMonth,
        month.From,
        Figures.Factor(month.InForce),
        .. EstimateInWords.Flows.Select(flow => (object)flow.Amount(month.Flows)),
        .. EstimateInWords.Discounts.Select(discount => Figures.Factor(discount.Factor(month))),
    ];
}
