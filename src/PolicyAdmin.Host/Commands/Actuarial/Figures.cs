using System.Globalization;

namespace PolicyAdmin.Host.Commands.Actuarial;

/// <summary>The library's results on their way to the terminal.</summary>
internal static class Figures
{
    public static object Factor(double value) => Fixed(value, places: 8);

    /// <summary>A table cell with so many decimals, or with an exponent where the value is too large for that.</summary>
    public static object Fixed(double value, int places) =>
        Math.Abs(value) < 1e15 ? decimal.Parse(value.ToString($"F{places}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture) : value;

    /// <summary>A table row for a fitted figure, to seven digits.</summary>
    public static object?[] Row(string name, double value) => [name, value.ToString("G7", CultureInfo.InvariantCulture)];
}
