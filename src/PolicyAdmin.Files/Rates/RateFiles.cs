using System.Text.RegularExpressions;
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
public sealed record RateFile(string Path, string? Column = null, string? Sheet = null, double? Step = null, bool Percent = false, WrittenForms? Forms = null);

/// <summary>Evenly spaced rates, oldest first and with 5% as 0.05, and how their file was read. The dates are null where it has none.</summary>
public sealed record RateReading(
    IReadOnlyList<double> Rates, double StepYears, string Format, string Column, bool InPercent, DateOnly? FirstDate, DateOnly? LastDate, IReadOnlyList<string> Warnings);

public static partial class RateFiles
{
    /// <summary>Reads a history exactly, or throws <see cref="InputRefusedException"/> with the cause.</summary>
    public static RateReading Read(RateFile file)
    {
        if (file.Step is { } given && !(given is > 0 and <= 100))
            throw new InputRefusedException("step", $"found {given}; expected the years between two rates, such as 0.25");
        using var stream = Limits.Open(file.Path, Limits.SmallFileBytes);
        var source = RowFile.Open(stream, file.Sheet, opening => opening.Count(HoldsRate) > 2);
        var (columns, body) = Split(source.ReadWhole(), source.Delimiter is not null);
        var calendar = Calendar.Find(columns, body, file.Forms ?? new WrittenForms());
        var column = Choose(columns.FindAll(column => calendar?.Uses(column) != true && body.Exists(row => WrittenNumber.Of(row[column.Index]).IsRate)), body, file.Column);

        if (file.Column?.Trim() != column.Name && calendar?.IsHeaded != true)
            RefuseRateAsHeading(column);

        var warnings = new List<string>();
        var rows = Observed(body, column, calendar);
        var (rates, inPercent) = Rates(rows, column, file, warnings);
        if (calendar is null)
        {
            warnings.Add("the file has no dates, so its rates were taken to run from the oldest to the newest");
            var step = file.Step ?? throw new InputRefusedException("step", "the file has no dates; give the years between two rates with --step, such as 0.25 for quarters");
            return new RateReading(rates, step, source.Description, column.ToString(), inPercent, null, null, warnings);
        }

        foreach (var end in new[] { body.Find(calendar.Dates), body.FindLast(calendar.Dates) }.Where(end => end is not null && IsMissing(end[column.Index])))
            warnings.Add($"line {end!.Line} has a date but no rate, so the history stops short of it");
        var months = LastOfEachMonth([.. rows.Zip(rates, (row, rate) => new Observation(calendar.DateOf(row), rate, row.Line))]);
        return new RateReading(months.ConvertAll(month => month.Rate), Step(months, file.Step, warnings), source.Description, column.ToString(), inPercent, months[0].Date, months[^1].Date, warnings);
    }

    private static bool HoldsRate(Row row) => row.Cells.Any(cell => WrittenNumber.Of(cell).IsRate);

    private static bool IsMissing(Cell cell) => Tables.TableBuilder.IsBlank(cell) || cell.Text is "ND" or "#N/A";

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
            throw new InputRefusedException(column.ToString(), "its heading looks like a value, so the first row may be a damaged one; mend that row, or give the heading with --column");
    }

    /// <summary>A dated row may lack its rate, since the dates show any gap. Notes under the last rate are passed over.</summary>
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

    private static (List<double> Rates, bool InPercent) Rates(List<Row> rows, Column column, RateFile file, List<string> warnings)
    {
        var cells = rows.ConvertAll(row => (At: new Witness(row[column.Index], row.Line), Number: WrittenNumber.Of(row[column.Index])));
        var survey = new NumberSurvey(column.ToString());
        foreach (var (at, number) in cells)
            survey.See(number, at.Cell, at.Line);
        var mark = file.Forms?.DecimalMark ?? survey.ForRates();
        var bareIsPercent = file.Percent || PercentHeading().IsMatch(column.Name);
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
        if (!bareIsPercent && !hasSigns && rates.Max() > 0.3)
            warnings.Add($"the highest rate was read as {rates.Max() * 100:G4}%; give --percent if the file is in percent");
        if (bareIsPercent && !hasSigns && rates.Max() < 0.003)
            warnings.Add($"the highest rate was read as {rates.Max() * 100:G4}%; check that the file is in percent");
        return (rates, bareIsPercent || hasSigns);
    }

    private static List<Observation> LastOfEachMonth(List<Observation> observations)
    {
        var sorted = observations.OrderBy(observation => observation.Date).ToList();
        foreach (var (one, next) in sorted.Zip(sorted.Skip(1)))
        {
            if (one.Date == next.Date && one.Rate != next.Rate)
                throw new InputRefusedException("", $"{one.Date.Iso()} has another rate on line {one.Line}; expected one rate for each date", next.Line);
        }

        var months = sorted.GroupBy(observation => observation.Month).Select(month => month.Last()).ToList();
        return months.Count > 1 ? months : throw new InputRefusedException("", "the rates all fall in one month; expected a history");
    }

    private static double Step(List<Observation> months, double? given, List<string> warnings)
    {
        var gaps = months.Zip(months.Skip(1), (before, after) => (Before: before, After: after, Months: after.Month - before.Month)).ToList();
        var usual = gaps.CountBy(gap => gap.Months).MaxBy(count => count.Value).Key;
        var step = usual / 12.0;
        if (given is { } years && Math.Abs(years - step) > 0.05 * step)
            throw new InputRefusedException("step", $"found {years}, but the dates are {step:G4} years apart, counting the last rate of each month; leave --step out");
        if (gaps.FindAll(gap => gap.Months != usual) is [var odd, ..] uneven)
        {
            var fault = $"the rates are not evenly spaced: {odd.Before.Date.Iso()} is followed by {odd.After.Date.Iso()}, where {usual} month(s) is usual ({uneven.Count} such in all)";
            warnings.Add(given is null ? throw new InputRefusedException("", $"{fault}; add the missing rates, or give --step {step:G4} to take them as evenly spaced", odd.After.Line) : fault);
        }

        return step;
    }

    [GeneratedRegex(@"%|per ?cent|persen|(\b|_)pct\b", RegexOptions.IgnoreCase)]
    private static partial Regex PercentHeading();

    private sealed record Observation(DateOnly Date, double Rate, long Line)
    {
        public int Month => (Date.Year * 12) + Date.Month;
    }
}
