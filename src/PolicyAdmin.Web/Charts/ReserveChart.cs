namespace PolicyAdmin.Web.Charts;

/// <summary>The chart that a policy, a quote in the console and <c>quote --plot</c> share.</summary>
public static class ReserveChart
{
    public static LineChart Of(ReserveCurves curves) =>
        Of(curves.Methods.Select(curve => (curve.Method, curve.Terminal)), curves.Currency, curves.TermMonths, curves.FirstYear);

    /// <param name="methods">Each method's terminal reserves, from issue.</param>
    /// <param name="currency">A quote from a file has none.</param>
    /// <param name="termMonths">The term where it is in months.</param>
    /// <param name="firstYear">The policy year at whose start the lines begin.</param>
    public static LineChart Of(
        IEnumerable<(ReserveMethod Method, IReadOnlyList<decimal> Terminal)> methods, string? currency, int? termMonths, int firstYear = 1)
    {
        var lines = methods.Select(method => new Series(
            Words.Of(method.Method),
            [.. method.Terminal.Select((reserve, year) => (EndOfYear(year, termMonths), (double)reserve)).Skip(firstYear - 1)]));
        return new LineChart(currency is null ? "Terminal reserve" : $"Terminal reserve, {currency}", "Years since issue", [.. lines]);
    }

    /// <summary>Where a moment lies on the axis.</summary>
    public static double PlaceOf(PolicyTime time, int? termMonths) =>
        double.Lerp(time.CompletedYears, EndOfYear(time.CompletedYears + 1, termMonths), time.Fraction);

    private static double EndOfYear(int year, int? termMonths) => termMonths is { } months ? Math.Min(year, months / 12.0) : year;
}
