using System.Globalization;

namespace PolicyAdmin.Application.Catalog;

/// <summary>What a basis assumes for the estimates, for the terminal and the console.</summary>
public static class ProjectionInWords
{
    public static bool IsStated(CatalogBasis basis) => basis.Definition.TryGetProperty("projection", out _);

    /// <summary>The defaults too, since an estimate with no lapses or no margins should not go unnoticed.</summary>
    public static IEnumerable<(string Name, string Text)> Facts(CatalogBasis basis)
    {
        var projection = basis.Basis.Projection;
        yield return ("Yearly lapses", projection.Lapses.Count == 0 ? "None" : ProductInWords.ByYear(projection.Lapses));
        yield return ("Expense inflation", projection.ExpenseInflation == 0
            ? "None"
            : $"{Words.Percent(projection.ExpenseInflation)} a year from the valuation date, on the expenses for each policy");
        yield return ("Deaths are paid", projection.ClaimsAt switch
        {
            ClaimsAt.StartOfMonth => "At the start of the month",
            ClaimsAt.MidMonth => "In the middle of the month",
            ClaimsAt.EndOfMonth => "At the end of the month",
        });
        yield return ("Prudent margins", string.Join("; ", Margins(projection.Margins).DefaultIfEmpty("None")));
    }

    private static IEnumerable<string> Margins(Shocks margins)
    {
        if (margins.Mortality != 0)
            yield return $"mortality {Change(margins.Mortality)} ({Direction(-margins.Mortality)} for annuities and pure endowments)";
        if (margins.Lapses != 0)
            yield return $"lapses {Change(margins.Lapses)}";
        if (margins.Expenses != 0)
            yield return $"fixed expenses {Change(margins.Expenses)}";
        if (margins.Interest != 0)
        {
            var points = (100 * Math.Abs(margins.Interest)).ToString("0.########", CultureInfo.InvariantCulture);
            yield return $"interest {points} percentage {(points == "1" ? "point" : "points")} {Direction(margins.Interest)}";
        }
    }

    private static string Change(double shock) => $"{Words.Percent(Math.Abs(shock))} {Direction(shock)}";

    private static string Direction(double shock) => shock < 0 ? "lower" : "higher";
}
