namespace PolicyAdmin.Files.Rows;

/// <summary>The marks that keep a CSV cell as text when a spreadsheet opens it.</summary>
internal static class SpreadsheetText
{
    /// <summary>Puts an apostrophe before text that would be taken as a formula.</summary>
    public static string Guard(string text) => LooksLikeFormula(text) ? $"'{text}" : text;

    /// <summary>Undoes <see cref="Guard"/>, and the two usual ways to keep leading zeros: <c>'007</c> and <c>="007"</c>.</summary>
    public static string Unguard(string text) => text switch
    {
        ['\'', _, ..] when LooksLikeFormula(text) || !text.AsSpan(1).ContainsAnyExceptInRange('0', '9') => text[1..],
        ['=', '"', .., '"'] when text.AsSpan().Count('"') == 2 => text[2..^1],
        _ => text,
    };

    private static bool LooksLikeFormula(string text) => text.AsSpan().TrimStart("' ") is ['=' or '+' or '-' or '@' or '\t' or '\r', ..];
}
