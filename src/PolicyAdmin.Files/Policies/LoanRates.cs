using System.Globalization;
using System.Text.RegularExpressions;
using PolicyAdmin.Application.Intake.Import;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Rows;
using PolicyAdmin.Files.Values;

namespace PolicyAdmin.Files.Policies;

/// <summary>Reads a column of loan rates as the yearly rate of a loan with level repayments, of which a twelfth is charged each month.</summary>
internal sealed partial class LoanRates(string place, string heading)
{
    public const string AdviceOnFlat = "Give the yearly rate of a loan with level repayments (anuitas), "
        + "or a rate of 0 if the debt falls by the same amount each month";

    /// <summary>Under a heading that says %, a lower yearly rate is more likely a fraction: 0.12 for 12%.</summary>
    private const decimal LeastPercent = 0.01m;

    /// <summary>With no % anywhere, a higher yearly rate is more likely a percentage: 0.9 for 0.9%.</summary>
    private const decimal MostFraction = 0.5m;

    /// <summary>A lower rate that does not say its period may well be for a month.</summary>
    private const decimal LeastUsual = 0.03m;

    private readonly bool _headingSaysPercent = Percent().IsMatch(heading);
    private readonly bool _headingSaysMonth = PerMonth().IsMatch(heading);
    private readonly bool _headingSaysYear = PerYear().IsMatch(heading);
    private readonly Evidence _barePercentages = new();
    private readonly Evidence _monthly = new();
    private readonly Evidence _low = new();
    private readonly Evidence _effective = new();

    public string Description => _headingSaysMonth ? "12 times the rate for a month" : "for a year";

    public static bool SaysFlat(string text) => Flat().IsMatch(text);

    /// <summary>In Indonesia such a loan often repays the same principal each month; elsewhere such a rate is compounded.</summary>
    public static bool SaysEffective(string text) => Effective().IsMatch(text);

    /// <summary>Whether a title or a note says something of the interest that would change how its rates are read.</summary>
    public static bool IsQualifiedBy(string note) => SaysFlat(note) || (Interest().IsMatch(note) && EachMonth().IsMatch(note));

    /// <summary>False for an amount of interest.</summary>
    public static bool MayBeRate(Cell cell) => Parse(cell) is { } rate && (rate.IsPercent || rate.Number < 100);

    public void See(Cell cell, long line)
    {
        if (Parse(cell) is not { Number: > 0 } rate)
            return;
        if (rate is { IsPercent: false, Number: > 1 })
            _barePercentages.Add(cell, line);
        if (SaysEffective(rate.Words) || SaysEffective(heading))
            _effective.Add(cell, line);
        if (IsMonthly(rate))
            _monthly.Add(cell, line);
        else if (PeriodOf(rate) == TermUnit.Unstated && Yearly(rate) < LeastUsual)
            _low.Add(cell, line);
    }

    /// <summary>Throws where the heading names a rate that cannot be converted.</summary>
    public void Decide(List<string> warnings)
    {
        if (SaysFlat(heading))
        {
            throw new InputRefusedException(place, "its heading says that the rate is flat, which does not show how the debt falls. "
                + $"{AdviceOnFlat}; --set loanRate=0 does that for every row");
        }

        if (OtherPeriod().IsMatch(heading) || (_headingSaysMonth && _headingSaysYear))
            throw new InputRefusedException(place, "its heading does not say that the rate is for a year or for a month; expected one of them");
        if (_monthly.Any)
            warnings.Add($"{place}: a rate for a month, such as {_monthly}, was multiplied by 12. That is wrong for a flat rate");
        if (_low.Any)
            warnings.Add($"{place}: {_low} was read as a rate for a year, though it is low. Add \"p.a.\" or \"per month\" to its heading");
        if (_effective.Any)
        {
            warnings.Add($"{place}: an effective rate, such as {_effective}, was read as that of a loan with level repayments (anuitas), "
                + "with a twelfth of it charged each month. If the debt falls by the same amount each month, give --set loanRate=0");
        }
    }

    public FieldValue Read(Cell cell)
    {
        if (Parse(cell) is not { } rate)
            return FieldValue.Refused("a rate for a year, such as 12% or 0.12");
        if (SaysFlat(rate.Words))
            return FieldValue.Refused($"a rate that is not flat. {AdviceOnFlat}");
        if (IsMonthly(rate) && (_headingSaysYear || PerYear().IsMatch(rate.Words)))
            return FieldValue.Refused("a rate for the period that its heading names");
        return Yearly(rate) switch
        {
            null => FieldValue.Refused("a % after it, since it may be a percentage or a fraction: 12% and 0.12 are the same rate"),
            >= 1 => FieldValue.Refused("a rate below 100% a year"),
            var yearly => new FieldValue(yearly.Value.ToString("0.############", CultureInfo.InvariantCulture), Unit: PeriodOf(rate)),
        };
    }

    private static WrittenRate? Parse(Cell cell)
    {
        if (cell.Kind == CellKind.Date || Shape().Match(cell.Shown) is not { Success: true } match)
            return null;

        // No rate runs into thousands, so the mark in 12,125 is a decimal mark.
        var number = WrittenNumber.Of(new Cell(match.Groups["number"].Value, cell.Kind));
        var text = number.IsDoubtful ? number.With(number.DoubtfulMark) : number.With(DecimalMark.Point) ?? number.With(DecimalMark.Comma);
        var words = match.Groups["words"].Value;
        var isUnderstood = !KnownWords().Replace(words, "").Any(letter => char.IsLetterOrDigit(letter) || letter == '‰');
        return isUnderstood && decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && value < 1e15m
            ? new WrittenRate(value, Percent().IsMatch(words), words)
            : null;
    }

    private bool IsMonthly(WrittenRate rate) => _headingSaysMonth || PerMonth().IsMatch(rate.Words);

    private TermUnit PeriodOf(WrittenRate rate) =>
        IsMonthly(rate) ? TermUnit.Months
        : _headingSaysYear || PerYear().IsMatch(rate.Words) ? TermUnit.Years
        : TermUnit.Unstated;

    /// <summary>Null where the number may be a percentage or a fraction.</summary>
    private decimal? Yearly(WrittenRate rate)
    {
        var asFraction = rate.Number * (IsMonthly(rate) ? 12 : 1);
        var asPercent = asFraction / 100;
        if (rate.IsPercent || rate.Number is 0 or > 1)
            return asPercent;
        if (_headingSaysPercent)
            return asPercent >= LeastPercent ? asPercent : null;
        return asFraction < MostFraction && !_barePercentages.Any ? asFraction : null;
    }

    [GeneratedRegex("^(?<number>[0-9.,]+([eE]-[0-9]{1,2})?)(?<words>.{0,40})$")]
    private static partial Regex Shape();

    [GeneratedRegex(
        @"\b(percent|persen|pct|p\.?[am]|per|a|annum|year|yearly|(se|per)?tahun|thn|th"
        + @"|month|monthly|(se|per)?bulan|bln|flat|efektif|effective|eff|anuitas)\b",
        RegexOptions.IgnoreCase)]
    private static partial Regex KnownWords();

    [GeneratedRegex("%|percent|persen|pct", RegexOptions.IgnoreCase)]
    private static partial Regex Percent();

    [GeneratedRegex(@"month|bulan|bln|(?<!\p{L})p\.?m(?!\p{L})", RegexOptions.IgnoreCase)]
    private static partial Regex PerMonth();

    [GeneratedRegex(@"year|annu(al|m)|tahun|thn|(?<!\p{L})(p\.?a|th)(?!\p{L})", RegexOptions.IgnoreCase)]
    private static partial Regex PerYear();

    [GeneratedRegex("day|daily|week|quarter|hari|minggu|triwulan|kuartal|semester|‰|per ?mil", RegexOptions.IgnoreCase)]
    private static partial Regex OtherPeriod();

    [GeneratedRegex("flat(?!i)", RegexOptions.IgnoreCase)]
    private static partial Regex Flat();

    [GeneratedRegex(@"efektif|effective|menurun|sliding|(?<!\p{L})eff(?!\p{L})", RegexOptions.IgnoreCase)]
    private static partial Regex Effective();

    [GeneratedRegex("bunga|interest|rate", RegexOptions.IgnoreCase)]
    private static partial Regex Interest();

    [GeneratedRegex(@"(per|/|\ba|\bse) ?(month|bulan|bln)|monthly|bulanan", RegexOptions.IgnoreCase)]
    private static partial Regex EachMonth();

    /// <summary>A cell's number, and the words after it, as in "1,5% per bulan".</summary>
    private sealed record WrittenRate(decimal Number, bool IsPercent, string Words);
}
