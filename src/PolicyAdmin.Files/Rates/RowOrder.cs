using System.Globalization;
using System.Text.RegularExpressions;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Rows;
using PolicyAdmin.Files.Values;

namespace PolicyAdmin.Files.Rates;

/// <summary>Rates with no dates are taken oldest first. The other cells of their rows may still show that this is upside down.</summary>
internal static partial class RowOrder
{
    private const string Assumption = "the file has no dates, so its rates were taken to run from the oldest to the newest";

    /// <summary>Refuses rows that run backwards in time, and else gives the warning that says what was assumed.</summary>
    public static string Check(List<Row> rows, IEnumerable<Column> others)
    {
        var warning = Assumption;
        foreach (var column in others)
        {
            var cells = rows.ConvertAll(row => row[column.Index]);
            var span = $"{cells[0].Quoted} to {cells[^1].Quoted}";
            if (Falls(cells.ConvertAll(Year)) || MonthsFall(cells))
            {
                throw new InputRefusedException(
                    column.ToString(),
                    $"runs from {span}, so the newest rate seems to come first, but its cells cannot be read as dates; "
                    + "write them as 2024-02-29, 2024-02 or 2024Q1, or put the oldest row first");
            }

            if (Falls(cells.ConvertAll(LastNumber)))
                warning = $"{Assumption}; but {column} counts down from {span}, so check that the newest is not first";
        }

        return warning;
    }

    private static bool Falls(List<int?> numbers) =>
        numbers[0] > numbers[^1] && numbers.Zip(numbers.Skip(1)).All(pair => pair.Second <= pair.First);

    /// <summary>The names of months that are known mostly step back, by one month or by a quarter for each row.</summary>
    private static bool MonthsFall(List<Cell> cells)
    {
        var known = cells.Select(cell => WrittenDate.Month(Letters().Match(cell.Text).Value)).Index().Where(month => month.Item is not null).ToList();
        var steps = known.Zip(known.Skip(1), (one, next) => (Rows: next.Index - one.Index, Months: next.Item - one.Item)).ToList();
        int Steps(int months) => steps.Count(step => (step.Months - (step.Rows * months)) % 12 == 0);
        var back = Math.Max(Steps(-1), Steps(-3));
        return back * 2 > steps.Count && back > Math.Max(Steps(1), Steps(3));
    }

    /// <summary>A year of four digits anywhere in a cell, or one of two digits after a word, as in "Dez 23".</summary>
    private static int? Year(Cell cell) => NumberIn(YearDigits(), cell);

    private static int? LastNumber(Cell cell) => NumberIn(LastDigits(), cell);

    private static int? NumberIn(Regex form, Cell cell) =>
        form.Match(cell.Text) is { Success: true } match ? int.Parse(match.ValueSpan, CultureInfo.InvariantCulture) : null;

    [GeneratedRegex(@"(?<![0-9]|^-?0[.,])(19|20)[0-9]{2}(?![0-9])|(?<=^\p{L}{3,}\.?[- '/])[0-9]{2}$")]
    private static partial Regex YearDigits();

    [GeneratedRegex("(?<![0-9.,])[0-9]{1,9}$")]
    private static partial Regex LastDigits();

    [GeneratedRegex(@"\p{L}+")]
    private static partial Regex Letters();
}
