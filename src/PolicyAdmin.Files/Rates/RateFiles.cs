using PolicyAdmin.Application.Assumptions;
using PolicyAdmin.Application.Intake.Import;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Rows;
using PolicyAdmin.Files.Values;

namespace PolicyAdmin.Files.Rates;

/// <summary>A history of interest rates in a file, and what the user says of it.</summary>
/// <param name="Path">The file.</param>
/// <param name="Column">The rates' heading, or their column's number from 1.</param>
/// <param name="Sheet">The workbook's sheet.</param>
/// <param name="Step">The years from one rate to the next; needed where the file has no dates.</param>
/// <param name="Percent">Whether 5 means 5%.</param>
/// <param name="Forms">What settles doubtful numbers and dates.</param>
/// <param name="Hold">Whether each rate stays until the next, as in a list of changes.</param>
public sealed record RateFile(
    string Path, string? Column = null, string? Sheet = null, double? Step = null, bool Percent = false, WrittenForms? Forms = null, bool Hold = false);

public static class RateFiles
{
    private enum Unit
    {
        Fraction,
        BarePercent,
        SignedPercent,
    }

    /// <summary>Reads a history exactly, or throws <see cref="InputRefusedException"/> with the cause.</summary>
    public static RateReading Read(RateFile file)
    {
        if (file.Step is { } given && !(given is > 0 and <= 100))
            throw new InputRefusedException("step", $"found {given}; expected the years between two rates, such as 0.25");
        using var stream = Limits.Open(file.Path, Limits.SmallFileBytes);
        var source = RowFile.Open(stream, file.Sheet, opening => opening.Count(HoldsRate) > 2);
        var all = source.ReadWhole();
        var (columns, body) = Split(all, source.Delimiter is not null);
        var warnings = new List<string>();
        var calendar = Calendar.Find(columns, body, file, warnings);
        var numeric = columns.FindAll(column => calendar?.Uses(column) != true && body.Exists(row => WrittenNumber.Of(row[column.Index]).IsRate));
        var column = Choose(numeric, body, file.Column);
        if (file.Column?.Trim() != column.Name && calendar?.IsHeaded != true)
            RefuseRateAsHeading(column);

        var rows = Observed(body, column, calendar);
        var (rates, unit) = Rates(rows, column, file);
        var history = new RateReading(rates, 0, source.Description, column.ToString(), unit != Unit.Fraction, null, null, warnings);
        if (calendar is null)
        {
            warnings.Add(RowOrder.Check(rows, columns.Where(other => other != column)));
            history = history with { StepYears = StepWithoutDates(file) };
        }
        else
        {
            foreach (var end in new[] { body.Find(calendar.Dates), body.FindLast(calendar.Dates) }.Where(end => end is not null && IsMissing(end[column.Index])))
                warnings.Add($"line {end!.Line} has a date but no rate, so it is not in the history");
            var observations = rows.Zip(rates, (row, rate) => new Observation(calendar.DateOf(row), rate, row.Line)).ToList();
            if (file.Hold)
                warnings.AddRange(UnknownChanges(body, column, calendar, observations));
            var (series, months) = Spacing.Of(observations, calendar.PeriodMonths, file, warnings);
            history = history with { Rates = series.ConvertAll(one => one.Rate), StepYears = months / 12.0, FirstDate = series[0].Date, LastDate = series[^1].Date };
        }

        var doubt = unit switch
        {
            Unit.Fraction => RateScale.DoubtAsFractions(history.Rates, history.StepYears, WordsOf(all, columns)),
            Unit.BarePercent => RateScale.DoubtAsPercentages(history.Rates, file.Percent),
            _ => null,
        };
        warnings.AddRange(RateScale.Slips(rates, [.. rows.Select(row => row.Line)]));
        return doubt is null ? history : history with { Warnings = [doubt, .. warnings] };
    }

    /// <summary>In a list of changes, a date with no rate is a change of unknown size, unless its month has another rate.</summary>
    private static IEnumerable<string> UnknownChanges(List<Row> body, Column column, Calendar calendar, List<Observation> observations)
    {
        var months = observations.Select(observation => observation.Month).ToHashSet();
        var (first, last) = (months.Min(), months.Max());
        var unknown = body.FindAll(row => calendar.Dates(row) && IsMissing(row[column.Index])
            && Observation.MonthOf(calendar.DateOf(row)) is var month && month > first && month < last && !months.Contains(month));
        if (unknown.Count > 0)
            yield return $"{unknown.Count.Counted("row has", "rows have")} a date but no rate, first on line {unknown[0].Line}; the rate before was held";
    }

    private static double StepWithoutDates(RateFile file)
    {
        if (file.Hold)
            throw new InputRefusedException("hold", "the file has no dates, so nothing says how long each rate holds; add a column of dates");
        return file.Step ?? throw new InputRefusedException("step", "the file has no dates; give the years between two rates with --step, such as 0.25 for quarters");
    }

    /// <summary>Titles, notes and cells of words, without the headings of the columns.</summary>
    private static string WordsOf(List<Row> all, List<Column> columns)
    {
        var words = all.SelectMany(row => row.Cells).Where(cell => !WrittenNumber.Of(cell).IsRate).Select(cell => cell.Text);
        return string.Join(' ', words.Except(columns.Select(column => column.Name)));
    }

    /// <summary>A format such as 0.00"%" shows the sign, and does not scale the number as Excel's own percent format does.</summary>
    private static WrittenNumber NumberIn(Cell cell) => WrittenNumber.Of(cell.Format?.Words == "%" ? new Cell(cell.Shown, cell.Kind) : cell);

    private static bool HoldsRate(Row row) => row.Cells.Any(cell => WrittenNumber.Of(cell).IsRate);

    private static bool IsMissing(Cell cell) => Tables.TableBuilder.IsBlank(cell) || cell.Text == "ND";

    /// <summary>The body starts at the first row that opens with a number or a date and is as full as most; the row before it has the headings.</summary>
    private static (List<Column> Columns, List<Row> Body) Split(List<Row> rows, bool isText)
    {
        var usual = Math.Min(2, rows.Where(HoldsRate).Select(row => row.Filled).Order().ElementAtOrDefault(rows.Count(HoldsRate) / 2));
        var top = rows.FindIndex(row => row.Filled >= usual && HoldsRate(row) && (WrittenNumber.Of(row.First).IsRate || row.Cells.Any(Calendar.IsPeriod) || WrittenDate.Month(row.First.Text) is not null));
        if (top < 0)
            top = rows.FindIndex(HoldsRate);
        if (top < 0)
            throw new InputRefusedException("", "the file is not a history of rates: it has no numbers");

        // A dated row whose rate is missing or damaged is no heading.
        var dates = Array.FindIndex(rows[top].Cells, Calendar.IsPeriod);
        while (top > 0 && dates >= 0 && Calendar.IsPeriod(rows[top - 1][dates]))
            top--;

        var heading = top > 0 && rows[top - 1].Filled >= usual - 1 ? rows[top - 1] : null;
        var body = rows[top..].FindAll(row => !Column.IsTotalsLabel(row.First) && heading?.Repeats(row) != true);
        if (isText && heading is { Cells.Length: > 1 } && body.Find(row => row.Width > heading.Cells.Length && HoldsRate(row)) is { } wide)
            throw new InputRefusedException("", $"found {wide.Width} cells under {heading.Cells.Length} headings; a number with a comma in it needs quotation marks", wide.Line);
        return ([.. Enumerable.Range(0, rows.Max(row => row.Width)).Select(index => new Column(index, heading?[index].Text ?? ""))], body);
    }

    private static Column Choose(List<Column> columns, List<Row> body, string? wanted)
    {
        if (wanted is not null)
            return Column.Find(columns, wanted, "column");
        bool Counts(Column column) => body.Where(HoldsRate).Select((row, index) => WrittenNumber.Of(row[column.Index]).Whole() - index).Distinct().ToList() is [0 or 1];
        return columns.FindAll(column => !Counts(column)) switch
        {
            [var only] => only,
            [] => throw new InputRefusedException("", "the file is not a history of rates: it has no column of them"),
            var several => throw new InputRefusedException("column", $"the file has several columns of numbers; choose one with --column: {Column.List(several)}"),
        };
    }

    /// <summary>A first row whose date or rate is damaged passes for the headings, and would be left out in silence.</summary>
    private static void RefuseRateAsHeading(Column column)
    {
        if (column.Name.AsSpan().TrimStart("-−+.,") is [(>= '0' and <= '9') or '#', ..])
            throw new InputRefusedException(column.ToString(), "its heading looks like a value, so the first row may be a damaged one; fix that row, or give the heading with --column");
    }

    /// <summary>A dated row may lack its rate, since the dates show any gap. Notes under the last rate are skipped.</summary>
    private static List<Row> Observed(List<Row> body, Column column, Calendar? calendar)
    {
        bool HasRate(Row row) => WrittenNumber.Of(row[column.Index]).IsRate;
        var (first, last) = (body.FindIndex(HasRate), body.FindLastIndex(HasRate));
        var faults = body.Where((row, index) => !HasRate(row) && (calendar is null
                ? (index > first && index < last) || row[column.Index].Text is [>= '0' and <= '9', ..]
                : !IsMissing(row[column.Index]) && (index < last || calendar.Dates(row))))
            .Take(20).Select(row => new Fault(column.ToString(), $"found {row[column.Index].Quoted}; expected a rate", row.Line)).ToList();
        return faults.Count == 0 ? body.FindAll(HasRate) : throw new InputRefusedException(faults);
    }

    private static (List<double> Rates, Unit Unit) Rates(List<Row> rows, Column column, RateFile file)
    {
        var cells = rows.ConvertAll(row => (At: new Witness(row[column.Index], row.Line), Number: NumberIn(row[column.Index])));
        var survey = new NumberSurvey(column.ToString());
        foreach (var (at, number) in cells)
            survey.See(number, at.Cell, at.Line);
        var mark = file.Forms?.DecimalMark ?? survey.ForRates();
        var bareIsPercent = file.Percent || RateScale.SaysPercent(column.Name);
        var hasSigns = cells.Exists(cell => cell.Number.Unit == "%");

        var rates = cells.ConvertAll(cell =>
        {
            InputRefusedException Refusal(string expected) => new(column.ToString(), $"found {cell.At.Cell.Quoted}; expected {expected}", cell.At.Line);
            var isPercent = bareIsPercent || cell.Number.Unit == "%";
            var rate = WrittenNumber.ToDouble(cell.Number.With(mark) ?? throw Refusal($"a number with a decimal {mark.JsonName()}"), isPercent ? 2 : 0);
            return isPercent ? (Math.Abs(rate) < 10 ? rate : throw Refusal("a rate of less than 1000%"))
                : hasSigns && rate != 0 ? throw Refusal("a % sign, as on the other rates; give --percent if all are in percent")
                : Math.Abs(rate) < 1 ? rate : throw Refusal("a rate such as 0.05; give --percent if 5 means 5%");
        });
        return (rates, hasSigns ? Unit.SignedPercent : bareIsPercent ? Unit.BarePercent : Unit.Fraction);
    }
}
