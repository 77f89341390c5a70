using System.Text.RegularExpressions;
using PolicyAdmin.Application.Intake.Import;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Rows;
using PolicyAdmin.Files.Tables;
using PolicyAdmin.Files.Values;
using static System.FormattableString;

namespace PolicyAdmin.Files.ByYear;

/// <summary>What rates of one kind can be.</summary>
/// <param name="Expected">Their range in words.</param>
/// <param name="IsPossible">Whether a rate is in that range.</param>
/// <param name="AreUsual">Whether numbers are ordinary rates as they stand, so that nothing suggests percentages.</param>
/// <param name="SlipFactor">A step of so many times from one rate to the next suggests a misplaced decimal mark.</param>
internal sealed record RateRange(string Expected, Func<double, bool> IsPossible, Func<double[], bool> AreUsual, double SlipFactor);

/// <summary>Reads a column of rates. They are percentages only where the file proves it or the user says so.</summary>
/// <param name="column">The column's name in messages.</param>
/// <param name="range">What its rates can be.</param>
/// <param name="heading">All the text that heads the column.</param>
/// <param name="titlesAndNotes">The rest of the file's text.</param>
/// <param name="percent">What the user says of numbers with no percent sign.</param>
internal sealed partial class RateNumbers(string column, RateRange range, string heading, string titlesAndNotes, bool? percent)
{
    /// <summary>Near zero, a rate can be many times the one before it and be right.</summary>
    private const double SmallestSlip = 0.015;

    public static bool IsRate(Cell cell) => WrittenNumber.Of(cell).IsRate;

    /// <param name="rows">In the order of their years.</param>
    /// <param name="warnings">Where to add what looked odd.</param>
    public double[] Read(List<RateRow> rows, List<string> warnings)
    {
        if (ValueKind.PlacesIn(heading) > 2 || BasisPoints().IsMatch(ValueKind.Words(heading)))
            throw new InputRefusedException(column, "its heading gives a unit other than percent; write 5% as 0.05 or 5%");

        var entries = Entries(rows);
        var barePlaces = percent ?? ShowsPercent(entries) ? 2 : 0;
        double[] rates = [.. entries.Select(entry => WrittenNumber.ToDouble(entry.Reading, entry.HasSign ? 2 : barePlaces) + 0.0)];
        TableBuilder.Refuse(rows.Where((_, index) => !range.IsPossible(rates[index])).Select(Unfit));
        warnings.AddRange(Slips(rows, rates).Take(1));
        return rates;
    }

    private List<Entry> Entries(List<RateRow> rows)
    {
        // A format such as 0.00"%" shows the sign, and does not scale the number as Excel's own percent format does.
        var numbers = rows.ConvertAll(row => WrittenNumber.Of(new Cell(row.Rate.Shown, row.Rate.Kind)));
        TableBuilder.Refuse(rows.Where((_, index) => !numbers[index].IsRate).Select(Unfit));

        var survey = new NumberSurvey(column);
        foreach (var (row, number) in rows.Zip(numbers))
            survey.See(number, row.Rate, row.Line);

        // No rate runs into thousands, so the mark in 6,125 is a decimal mark.
        var hasComma = numbers.Exists(number => number is { IsDoubtful: true, DoubtfulMark: DecimalMark.Comma });
        var mark = survey.Proven("write them all one way") ?? (hasComma ? DecimalMark.Comma : DecimalMark.Point);
        return [.. rows.Zip(numbers, (row, number) => new Entry(row, number.With(mark)!, number.Unit == "%"))];
    }

    private bool ShowsPercent(List<Entry> entries)
    {
        // Zero is the same either way.
        var bare = entries.FindAll(entry => !entry.HasSign && entry.Number != 0);
        if (bare.Count == 0)
            return false;

        var largest = bare.MaxBy(entry => Math.Abs(entry.Number))!;
        if (entries.Find(entry => entry.HasSign) is { } signed)
            throw Doubt(largest, $"it has no percent sign, though {signed.Row.Rate.Quoted} on line {signed.Row.Line} has one");

        var areUsual = range.AreUsual([.. bare.Select(entry => entry.Number)]);
        var tooLarge = bare.Count(entry => !range.IsPossible(Math.Abs(entry.Number)));
        var headingSaysPercent = ValueKind.PlacesIn(heading) == 2 || ValueKind.Words(heading).Split(' ').Contains("pct");
        if (headingSaysPercent)
            return areUsual ? throw Doubt(largest, "the heading says percent, but the rates are small enough to be fractions") : true;

        // One large number among small ones is more likely a slip.
        if (tooLarge * 2 > bare.Count)
            return true;
        if (tooLarge > 0)
            throw Doubt(largest, "it can only be a percentage, but many of the other rates may be fractions");
        if (!areUsual)
            throw Doubt(largest, Invariant($"it may mean {largest.Number:G6}% or {largest.Number * 100:G6}%"));
        return ValueKind.PlacesIn(titlesAndNotes) >= 2
            ? throw Doubt(largest, "a title or note gives a unit, such as percent, but the rates are small enough to be fractions")
            : false;
    }

    private IEnumerable<string> Slips(List<RateRow> rows, double[] rates)
    {
        for (var index = 1; index < rates.Length; index++)
        {
            var (low, high) = (Math.Min(rates[index - 1], rates[index]), Math.Max(rates[index - 1], rates[index]));

            // A lapse table may end with 100%.
            if (low > 0 && high < 1 && high > low * range.SlipFactor && high - low > SmallestSlip)
                yield return $"the rate is {Shown(index - 1)} and {Shown(index)}; check that neither is mistyped";
        }

        string Shown(int index) => Invariant($"{rates[index] * 100:G6}% on line {rows[index].Line}");
    }

    private Fault Unfit(RateRow row) => new(column, $"found {row.Rate.Quoted}; expected {range.Expected}", row.Line);

    private InputRefusedException Doubt(Entry entry, string cause) => new(
        column,
        $"found {entry.Row.Rate.Quoted}; {cause}. Beside \"file\", add \"percent\": true if 1 means 1%, or false if 0.01 does",
        entry.Row.Line);

    [GeneratedRegex(@"\b(bps?|basis (points?|poin))\b")]
    private static partial Regex BasisPoints();

    private sealed record Entry(RateRow Row, string Reading, bool HasSign)
    {
        public double Number { get; } = WrittenNumber.ToDouble(Reading);
    }
}
