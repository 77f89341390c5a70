using System.Globalization;
using System.Text;

namespace PolicyAdmin.Core;

/// <summary>The characters that steer a terminal, break a line or change the direction of text. People are shown their codes, such as <c>\u001b</c>.</summary>
public static class ControlCharacters
{
    public static bool Includes(char character) => character
        is <= '\u001f' or (>= '\u007f' and <= '\u009f') // C0, DEL and C1
        or '\u2028' or '\u2029' // the line and paragraph separators
        or '\u061c' or '\u200e' or '\u200f' // the marks of direction
        or (>= '\u202a' and <= '\u202e') or (>= '\u2066' and <= '\u2069'); // its embeddings, overrides and isolates

    /// <summary>The text on one line, with a code for each control character.</summary>
    public static string Escape(string text) => Escape(text, keepsLineFeeds: false);

    /// <summary>The same for text whose line feeds are all the program's own, such as indented JSON. In a JSON string the codes keep the value.</summary>
    public static string EscapeWithinLines(string text) => Escape(text, keepsLineFeeds: true);

    private static string Escape(string text, bool keepsLineFeeds)
    {
        var escaped = new StringBuilder(text.Length);
        foreach (var character in text)
        {
            var isKept = !Includes(character) || (keepsLineFeeds && character == '\n');
            if (isKept)
                escaped.Append(character);
            else
                escaped.Append(CultureInfo.InvariantCulture, $"\\u{(int)character:x4}");
        }

        return escaped.ToString();
    }
}
