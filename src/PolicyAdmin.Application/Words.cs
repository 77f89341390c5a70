using System.Globalization;

namespace PolicyAdmin.Application;

/// <summary>Names as people write them, for charts and pages.</summary>
public static class Words
{
    public static string Of(Enum choice) => Of(choice.ToString());

    /// <summary>"Full preliminary term" for <c>fullPreliminaryTerm</c>.</summary>
    public static string Of(string name) => name.ToUpperInvariant() switch
    {
        "NEWJERSEY" => "New Jersey",
        "DEMOIVRE" => "De Moivre",
        "PAYINGAFTERDEATH" => "Paying after a death",
        "CASH-FLOWS" => "Cash flows",
        "CIR" => "Cox-Ingersoll-Ross",
        _ => string.Concat(name.Select(LetterInWords)),
    };

    /// <summary>"12.5%" for 0.125.</summary>
    public static string Percent(double share) => (100 * share).ToString("#,0.########", CultureInfo.InvariantCulture) + "%";

    /// <summary>With separators, all of its decimals and its currency.</summary>
    public static string Amount(decimal amount, string currency) =>
        $"{currency} {amount.ToString($"N{amount.Scale}", CultureInfo.InvariantCulture).Replace('-', '−')}";

    public static string Frequency(int paymentsPerYear) => paymentsPerYear switch
    {
        1 => "Yearly",
        2 => "Half-yearly",
        4 => "Quarterly",
        12 => "Monthly",
        _ => $"Every {12 / paymentsPerYear} months",
    };

    private static string LetterInWords(char letter, int index)
    {
        if (index == 0)
            return $"{char.ToUpperInvariant(letter)}";
        return char.IsUpper(letter) ? $" {char.ToLowerInvariant(letter)}" : $"{letter}";
    }
}
