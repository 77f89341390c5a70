using System.Text;
using System.Text.RegularExpressions;

namespace PolicyAdmin.Files.Rows;

/// <summary>What a workbook's number format adds to a number, so that people see more than the cell holds.</summary>
/// <param name="Words">What it shows beside the digits, such as <c>USD</c> or <c>bulan</c>.</param>
/// <param name="ShowsPlus">Whether it shows 50 as +50.</param>
/// <param name="HidesThousands">Whether it shows 25,000,000 as 25,000 or as 25.</param>
internal sealed partial record CellFormat(string Words, bool ShowsPlus, bool HidesThousands)
{
    /// <summary>Reads the format's part for positive numbers. Null where that only arranges the digits.</summary>
    public static CellFormat? Parse(string code)
    {
        var shown = new StringBuilder();
        var digits = new StringBuilder();
        foreach (var part in Part().Matches(code).TakeWhile(part => part.Value != ";"))
        {
            shown.Append(part.Groups["shown"].Value);
            digits.Append(part.Groups["digits"].Value);
        }

        var text = shown.ToString();
        var format = new CellFormat(
            Words: text.Trim(' ', '\u00a0', '(', ')', '+', '-', '.', ','),
            ShowsPlus: text.TrimStart().StartsWith('+'),
            HidesThousands: CommaAfterDigits().IsMatch(digits.ToString()));
        return format is { Words: "", ShowsPlus: false, HidesThousands: false } ? null : format;
    }

    /// <summary>Quoted or escaped text, a currency such as [$USD-409], a colour, padding, or any other one character.</summary>
    [GeneratedRegex(
        """
        "(?<shown>[^"]*)"|\\(?<shown>.)|\[\$(?<shown>[^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].|General|E[-+]|[%@/;]|(?<digits>[0#?.,])|(?<shown>.)
        """,
        RegexOptions.IgnoreCase)]
    private static partial Regex Part();

    [GeneratedRegex(@"[0#?],+(\.|$)")]
    private static partial Regex CommaAfterDigits();
}
