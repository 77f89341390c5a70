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
        "CIR" => "Cox-Ingersoll-Ross",
        _ => string.Concat(name.Select(LetterInWords)),
    };

    private static string LetterInWords(char letter, int index)
    {
        if (index == 0)
            return $"{char.ToUpperInvariant(letter)}";
        return char.IsUpper(letter) ? $" {char.ToLowerInvariant(letter)}" : $"{letter}";
    }
}
