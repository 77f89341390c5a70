namespace PolicyAdmin.Core.Input;

/// <summary>One thing wrong with a user's input.</summary>
/// <param name="Field">Where it is, such as <c>insureds[0].age</c>; empty for the input as a whole.</param>
/// <param name="Message">The value, and what was expected.</param>
/// <param name="Line">The line, where the input is a file.</param>
public sealed record Fault(string Field, string Message, long? Line = null)
{
    private const int LongestQuotation = 60;

    /// <summary>A user's text, cut short and made safe to store and print inside a message.</summary>
    public static string Excerpt(string text) =>
        ControlCharacters.Escape(string.Concat(
            text.EnumerateRunes().Take(LongestQuotation + 1).Select((rune, index) => index == LongestQuotation ? "…" : rune.ToString())));

    public override string ToString() =>
        (Line is null ? "" : $"line {Line}: ") + (Field.Length == 0 ? "" : $"{Field}: ") + Message;
}
