namespace PolicyAdmin.Web.Charts;

/// <summary>The chart that a policy, a quote in the console and <c>quote --plot</c> share.</summary>
public static class ReserveChart
{
    public static LineChart Of(ReserveCurves curves) => Of(curves.Methods.Select(curve => (curve.Method, curve.Terminal)), curves.Currency);

    /// <param name="methods">Each method's terminal reserves, from issue.</param>
    /// <param name="currency">A quote from a file has none.</param>
    public static LineChart Of(IEnumerable<(ReserveMethod Method, IReadOnlyList<decimal> Terminal)> methods, string? currency) => new(
        currency is null ? "Terminal reserve" : $"Terminal reserve, {currency}",
        "Years since issue",
        [.. methods.Select(method =>
            new Series(Words.Of(method.Method), [.. method.Terminal.Select((reserve, year) => ((double)year, (double)reserve))]))]);
}
