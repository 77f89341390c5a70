using System.Globalization;
using System.Text.RegularExpressions;
using PolicyAdmin.Application.Intake.Import;
using PolicyAdmin.Files.Rows;

namespace PolicyAdmin.Files.Values;

/// <summary>A number as it reads with a decimal point and with a decimal comma. A reading is plain text, so no digit is lost, or null where it is impossible.</summary>
/// <param name="WithPoint">The number if its decimal mark is a point.</param>
/// <param name="WithComma">The number if its decimal mark is a comma.</param>
/// <param name="Unit">What stood before or after it, such as <c>Rp</c> or <c>%</c>.</param>
internal readonly partial record struct WrittenNumber(string? WithPoint, string? WithComma, string Unit)
{
    public bool IsNumber => (WithPoint ?? WithComma) is not null;

    /// <summary>A number that is bare or a percentage.</summary>
    public bool IsRate => IsNumber && Unit is "" or "%";

    /// <summary>Such as 1.234, which is a thousand times more in one reading than in the other.</summary>
    public bool IsDoubtful => WithPoint is not null && WithComma is not null && WithPoint != WithComma;

    /// <summary>The mark under which a doubtful number is a fraction.</summary>
    public DecimalMark DoubtfulMark => WithPoint?.Contains('.') == true ? DecimalMark.Point : DecimalMark.Comma;

    public static WrittenNumber Of(Cell cell)
    {
        var text = cell.Text;
        if (cell.Kind == CellKind.Date || text.Length is 0 or > 100)
            return new WrittenNumber(null, null, "");
        if (!text.AsSpan().ContainsAnyExceptInRange('0', '9'))
            return new WrittenNumber(text, text, "");
        if (Shape().Match(text) is not { Success: true } match || (match.Groups["before"].Success && match.Groups["after"].Success))
            return new WrittenNumber(null, null, "");

        var (sign, digits, exponent) = (match.Groups["minus"].Success ? "-" : "", match.Groups["digits"].Value, match.Groups["exponent"].Value);

        // A point at the end of bare digits, as in "60.", proves nothing of a column's decimal mark. After other marks it must be that mark.
        if (match.Groups["end"].Success && digits.AsSpan().ContainsAny('.', ','))
            digits += ".";
        var withPoint = Reading(digits, '.', mayGroup: exponent.Length == 0) is { } point ? sign + point + exponent : null;
        var withComma = cell.Kind == CellKind.Number ? withPoint : Reading(digits, ',', mayGroup: exponent.Length == 0) is { } comma ? sign + comma + exponent : null;
        return new WrittenNumber(withPoint, withComma, match.Groups["before"].Value + match.Groups["after"].Value);
    }

    /// <summary>The value of a reading with its decimal mark moved left, done in the text so that 4.75% is exactly the double 0.0475.</summary>
    public static double ToDouble(string reading, int placesLeft = 0)
    {
        var parts = reading.Split('e', 'E');
        var exponent = parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0;
        return double.Parse(string.Create(CultureInfo.InvariantCulture, $"{parts[0]}e{exponent - placesLeft}"), CultureInfo.InvariantCulture);
    }

    public string? With(DecimalMark mark) => mark == DecimalMark.Point ? WithPoint : WithComma;

    /// <summary>The value where it is whole and small, as in 30, 30.0 and 30,00.</summary>
    public int? Whole() =>
        !IsDoubtful && decimal.TryParse(WithPoint ?? WithComma, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && decimal.IsInteger(value) && Math.Abs(value) < 1_000_000
            ? (int)value
            : null;

    private static string? Reading(string digits, char mark, bool mayGroup)
    {
        var at = digits.IndexOf(mark);
        var (whole, fraction) = at < 0 ? (digits, "") : (digits[..at], digits[(at + 1)..]);
        if (fraction.AsSpan().ContainsAnyExceptInRange('0', '9'))
            return null;
        if (whole.AsSpan().ContainsAnyExceptInRange('0', '9'))
        {
            if (!mayGroup || !Grouped().IsMatch(whole))
                return null;
            whole = string.Concat(whole.Where(char.IsAsciiDigit));
        }

        return (whole.Length == 0 ? "0" : whole) + (fraction.Length == 0 ? "" : $".{fraction}");
    }

    [GeneratedRegex(
        @"^((?<minus>[-−])|\+)?((?<before>[\p{L}\p{Sc}]{1,3})(\.(?<=[Rr][Pp]\.))?\s*(?<minus>[-−])?)?(?<digits>[.,]?[0-9]([0-9.,'’\p{Zs}]*[0-9])?)(?<end>\.(?=$|[eE][-+]?[0-9]|\s*[%‰]))?(?<exponent>[eE][-+]?[0-9]{1,3})?([.,]-{1,2})?\s*(?<after>[%‰]|[\p{L}\p{Sc}]{1,8})?$",
        RegexOptions.ExplicitCapture)]
    private static partial Regex Shape();

    /// <summary>Groups of three with one separator throughout, or India's groups of two before the last.</summary>
    [GeneratedRegex(@"^([1-9][0-9]{0,2}(?<separator>[^0-9])[0-9]{3}(\k<separator>[0-9]{3})*|[1-9][0-9]?(,[0-9]{2})+,[0-9]{3})$")]
    private static partial Regex Grouped();
}
