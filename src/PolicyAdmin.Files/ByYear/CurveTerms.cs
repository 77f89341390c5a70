using System.Text.RegularExpressions;
using PolicyAdmin.Core.Assumptions;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Policies;
using PolicyAdmin.Files.Rows;
using PolicyAdmin.Files.Tables;
using PolicyAdmin.Files.Values;

namespace PolicyAdmin.Files.ByYear;

/// <summary>How curves write their terms: 1, 0.5, 1Y, "10 tahun", 6M, "3 bulan", or bare numbers under a heading that says months.</summary>
internal static partial class CurveTerms
{
    private const string SayUnit = "head the column \"term (years)\" or \"term (months)\"";
    private const double Months = 12;

    // Markets count a year as 360 or 365 days, so terms in these units serve only to be left out.
    private const double Weeks = 52;
    private const double Days = 360;

    public static RowLabels Labels { get; } = new("terms", "term or tenor", HeadingWords(), cell => Parse(cell) is not null);

    /// <summary>The term of each row, in years.</summary>
    public static List<double> Read(List<RateRow> rows, Column column, string titlesAndNotes, List<string> warnings)
    {
        var written = rows.ConvertAll(row => Parse(row.Label) ?? throw Unfit(row, "a term such as 10, 10Y, 6M or \"3 bulan\""));
        var ofHeading = UnitOfHeading(column);
        if (ofHeading is null && written.TrueForAll(term => term.PerYear is null))
            CheckAreYears(written.ConvertAll(term => term.Count), column, titlesAndNotes, warnings);
        return [.. rows.Zip(written, InYears)];

        double InYears(RateRow row, Term term)
        {
            var perYear = term.PerYear ?? ofHeading ?? 1;
            var years = term.Count / perYear;
            if (years >= 1 && perYear > Months)
                throw Unfit(row, "a term of a year or more to be in years or months");
            return years <= YearlyRates.MostYears ? years : throw Unfit(row, $"a term of up to {YearlyRates.MostYears} years");
        }

        InputRefusedException Unfit(RateRow row, string expected) => new($"{column}", $"found {row.Label.Quoted}; expected {expected}", row.Line);
    }

    private static Term? Parse(Cell cell)
    {
        if (Column.KeyOf(cell.Text) is "on" or "overnight")
            return new Term(1, Days);
        if (cell.Kind == CellKind.Date || Shape().Match(cell.Shown) is not { Success: true } match)
            return null;

        var number = WrittenNumber.Of(new Cell(match.Groups["count"].Value));
        if (!number.IsNumber)
            return null;
        var count = WrittenNumber.ToDouble(number.IsDoubtful ? number.With(number.DoubtfulMark)! : number.WithPoint ?? number.WithComma!);
        var unit = match.Groups["unit"].Value.ToLowerInvariant();
        if (unit.Length == 0)
            return new Term(count, null);
        return PerYear(unit) is { } perYear ? new Term(count, perYear) : null;
    }

    private static double? PerYear(string unit) => unit switch
    {
        "m" or "mo" or "mos" or "mth" or "mths" or "month" or "months" or "bl" or "bln" or "bulan" => Months,
        "w" or "wk" or "week" or "weeks" or "minggu" => Weeks,
        "d" or "day" or "days" or "hari" => Days,
        _ => unit.Length > 0 && Vocabulary.IsYears(unit) ? 1 : null,
    };

    private static double? UnitOfHeading(Column column)
    {
        var heading = $"{column.Name} {column.Note}";
        var words = ValueKind.Words(heading);
        var units = words.Split(' ').Select(PerYear).OfType<double>()
            .Concat(PolicyWords.SaysMonths(heading) ? [Months] : []).Distinct().ToList();
        return units.Count > 1 || OtherPeriod().IsMatch(words)
            ? throw new InputRefusedException($"{column}", $"the terms must be all in years or all in months; {SayUnit}")
            : units.Cast<double?>().FirstOrDefault();
    }

    /// <summary>Bare terms are years, unless something suggests months.</summary>
    private static void CheckAreYears(List<double> terms, Column column, string titlesAndNotes, List<string> warnings)
    {
        var longest = terms.DefaultIfEmpty().Max();
        var goInHalfYears = terms.Contains(12) && terms.TrueForAll(term => term is <= 3 or 9 || term % 6 == 0);
        if (goInHalfYears || longest > YearlyRates.MostYears || InMonths().IsMatch(titlesAndNotes))
            throw new InputRefusedException($"{column}", $"the terms may be months or years; {SayUnit}");
        if (longest >= 24 && longest % Months == 0)
            warnings.Add($"the terms, up to {longest}, were read as years; to be sure, {SayUnit}");
    }

    [GeneratedRegex(@"\b(tenors?|terms?|maturity|maturities|ttm|duration|durasi|jangka|jatuh tempo)\b|^tenor")]
    private static partial Regex HeadingWords();

    [GeneratedRegex(
        @"^((?<unit>year|tahun|month|bulan|y)[\s_]*(ke[\s-]*)?(?<count>[0-9]+)|(?<count>[.,]?[0-9][0-9.,]*(e[-+]?[0-9]+)?)[\s-]*(?<unit>\p{L}*)\.?)$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Shape();

    [GeneratedRegex(@"\b(quarters?|kuartal|triwulan|semesters?|half)\b")]
    private static partial Regex OtherPeriod();

    [GeneratedRegex(@"\b(in|dalam|satuan:?) (months|bulan)\b|\((months|bulan)\)", RegexOptions.IgnoreCase)]
    private static partial Regex InMonths();

    /// <summary>So many of a unit, of which a year has <paramref name="PerYear"/>; null where the cell gives no unit.</summary>
    private sealed record Term(double Count, double? PerYear);
}
