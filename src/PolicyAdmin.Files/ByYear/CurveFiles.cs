using System.Text.RegularExpressions;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Assumptions;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Rows;
using PolicyAdmin.Files.Tables;

namespace PolicyAdmin.Files.ByYear;

/// <summary>Reads a yield curve: a column of terms and one of spot rates.</summary>
public static partial class CurveFiles
{
    // Past these, numbers such as 0.65 or -0.1 may be percentages from a market with low rates.
    private const double HighestUsualRate = 0.2;
    private const double LowestUsualRate = -0.02;
    private const double WidestUsualSpread = 0.08;

    private static readonly RateRange Range = new(
        "a yearly rate between -100% and 100%, such as 0.065 or 6.5%",
        IsPossible: rate => Math.Abs(rate) < 1,
        AreUsual: rates => rates.Max() <= HighestUsualRate && rates.Min() >= LowestUsualRate && rates.Max() - rates.Min() <= WidestUsualSpread,
        SlipFactor: 5);

    /// <summary>The spot rate of each whole year, or throws <see cref="InputRefusedException"/> with the cause.</summary>
    public static YearlyRates Read(YearlyRateFile file)
    {
        using var stream = Limits.Open(file.Path, Limits.SmallFileBytes);
        if (TextFile.FirstCharacter(stream) == '<')
            throw new InputRefusedException("", "the file is XML or a web page; expected a curve as CSV or an Excel workbook");

        var source = RowFile.Open(stream, file.Sheet, opening => RateSheet.Matches(opening, CurveTerms.Labels));
        var sheet = new RateSheet(source.ReadWhole(), source.Delimiter, CurveTerms.Labels);
        var column = sheet.Choose(file.Column);
        List<string> warnings = [.. sheet.Warnings];
        CheckHeading(column, sheet.TitlesAndNotes, warnings);

        var rows = sheet.RowsOf(column);
        var terms = CurveTerms.Read(rows, sheet.LabelsOf(column), sheet.TitlesAndNotes, warnings);
        var points = InOrder([.. terms.Zip(rows, (term, row) => new Point(term, row)).Where(point => point.Term >= 1)], warnings);
        var numbers = new RateNumbers($"{column}", Range, column.FullName, sheet.TitlesAndNotes, file.Percent);
        var rates = numbers.Read(points.ConvertAll(point => point.Row), warnings);
        return new YearlyRates(SpotCurve.AtWholeYears(points.Select(point => point.Term).Zip(rates)), warnings);
    }

    private static void CheckHeading(Column column, string titlesAndNotes, List<string> warnings)
    {
        var words = ValueKind.Words(column.FullName);
        var saysSpot = SpotWord().IsMatch(words);
        if (OtherQuantity().IsMatch(ValueKind.Words($"{column.Name} {column.Note}")) || (!saysSpot && OtherQuantity().IsMatch(words)))
            throw new InputRefusedException($"{column}", "its heading says that it does not hold spot rates; if it does, head it spot");

        var titles = ValueKind.Words(titlesAndNotes);
        if (!saysSpot && YieldWord().IsMatch(words))
            warnings.Add($"{column} is headed as yields, but was read as spot rates; the yield of a bond with coupons is not a spot rate");
        else if (!saysSpot && !SpotWord().IsMatch(titles) && OtherCurve().Match(titles) is { Success: true } other)
            warnings.Add($"the file speaks of \"{other.Value}\", but {column} was read as spot rates");
        if (OtherCompounding().Match($"{words} {titles}") is { Success: true } compounding)
            warnings.Add($"the file says \"{compounding.Value}\", but the rates were read as effective yearly rates");
    }

    /// <summary>The points that have a rate, by rising term, and each term once.</summary>
    private static List<Point> InOrder(List<Point> points, List<string> warnings)
    {
        var blank = points.FindAll(point => TableBuilder.IsBlank(point.Row.Rate));
        var given = points.FindAll(point => !TableBuilder.IsBlank(point.Row.Rate));
        if (given.Count == 0)
            throw new InputRefusedException("", "the curve has no rate for a term of a year or more");
        if (blank.Count > 0)
            warnings.Add($"{blank.Count.Counted("term has", "terms have")} no rate, first on line {blank[0].Row.Line}; the other terms were used");

        var sorted = given.OrderBy(point => point.Term).ToList();
        TableBuilder.Refuse(sorted.Zip(sorted.Skip(1))
            .Where(pair => pair.First.Term == pair.Second.Term && pair.First.Row.Rate.Text != pair.Second.Row.Rate.Text)
            .Select(pair => Repeated(pair.First.Row, pair.Second.Row)));

        // Among 1, 2, 30, 4 and 5, the 30 is a slip.
        var terms = given.Select(point => point.Term).Distinct().ToList();
        if (!terms.SequenceEqual(terms.Order()) && !terms.SequenceEqual(terms.OrderDescending()))
            warnings.Add("the terms are not in order, so they were sorted; check that none is mistyped");
        return [.. sorted.DistinctBy(point => point.Term)];
    }

    private static Fault Repeated(RateRow first, RateRow second) =>
        new("", $"the term {second.Label.Quoted} has another rate on line {first.Line}; expected one curve, with each term once", second.Line);

    [GeneratedRegex(@"spot|\b(zero|zc|kupon nol|tanpa kupon)")]
    private static partial Regex SpotWord();

    [GeneratedRegex(@"yield|\b(par|ytm|imbal hasil|coupon|kupon|swap)\b")]
    private static partial Regex YieldWord();

    [GeneratedRegex(@"\b(forwards?|fwd|factors?|faktor|df|prices?|harga|spread|change|perubahan|lapses?|qx|mortality|mortalita)\b")]
    private static partial Regex OtherQuantity();

    /// <summary>"Yield curve" in a title is said of spot rates too.</summary>
    [GeneratedRegex(@"\b(forward|par|ytm|yields? to maturity)\b")]
    private static partial Regex OtherCurve();

    [GeneratedRegex(@"\b(continuous(ly)?|kontinu|semi ?annual(ly)?|compounded (monthly|quarterly)|per (month|bulan))\b")]
    private static partial Regex OtherCompounding();

    private sealed record Point(double Term, RateRow Row);
}
