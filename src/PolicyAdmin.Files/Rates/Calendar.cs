using System.Text.RegularExpressions;
using PolicyAdmin.Application.Intake.Import;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Rows;
using PolicyAdmin.Files.Values;

namespace PolicyAdmin.Files.Rates;

/// <summary>What dates the rows of a history: a column of dates, months or quarters, or a column of years with one of months or quarters.</summary>
/// <param name="columns">The columns that it reads.</param>
/// <param name="read">Gives a row's date, or null where it has none.</param>
/// <param name="periodMonths">The months in the period that a row stands for; 1 where rows have days.</param>
internal sealed partial class Calendar(IReadOnlyList<Column> columns, Func<Row, DateOnly?> read, int periodMonths)
{
    private static readonly string[] DateHeadings = ["date", "tanggal", "tgl", "period", "periode", "observationdate", "effectivedate"];
    private static readonly string[] YearHeadings = ["year", "tahun", "yr", "thn"];

    private static readonly (int Months, string[] Headings)[] PartHeadings =
    [
        (1, ["month", "bulan", "mon", "bln"]),
        (3, ["quarter", "qtr", "kuartal", "kwartal", "triwulan", "tw"]),
        (6, ["semester", "half"]),
    ];

    public int PeriodMonths => periodMonths;

    /// <summary>Whether a heading says that these are the dates.</summary>
    public bool IsHeaded => DateHeadings.Concat(YearHeadings).Concat(PartHeadings.SelectMany(part => part.Headings)).Contains(columns[0].Key);

    /// <summary>Null where the rows have no dates.</summary>
    public static Calendar? Find(List<Column> columns, List<Row> body, RateFile file, List<string> warnings)
    {
        foreach (var column in columns)
        {
            if (PeriodReader(column, body) is { } periods && !(file.Step is not null && HasUnknownMonths(column, body)))
                return InOneColumn(column, periods, body, file, warnings);
        }

        var years = columns.Find(column => YearHeadings.Contains(column.Key))
            ?? columns.Find(column => DateHeadings.Contains(column.Key) && Mostly(body, column, cell => Whole(cell) is >= 1850 and < 2300));
        if (years is not null)
            return ByYear(years, columns, body);

        // Falling back on the order of the rows would turn a newest-first file upside down.
        if (columns.Find(column => DateHeadings.Contains(column.Key)) is { } unread
            && body.Find(row => WrittenNumber.Of(row[unread.Index]).Whole() is null or > 9999) is { } example)
        {
            var cause = $"found {example[unread.Index].Quoted}; expected a date, a month such as 2024-02 or a quarter such as 2024Q1";
            throw new InputRefusedException(unread.ToString(), cause, example.Line);
        }

        return null;
    }

    /// <summary>A cell that can only be a date, a month or a quarter.</summary>
    public static bool IsPeriod(Cell cell) => IsDay(cell) || WrittenPeriod.Of(cell.Text) is not null;

    public bool Uses(Column column) => columns.Contains(column);

    public bool Dates(Row row) => read(row) is not null;

    public DateOnly DateOf(Row row) => read(row) ?? throw new InputRefusedException(
        columns[0].ToString(), $"found {string.Join(" and ", columns.Select(column => row[column.Index].Quoted))}; expected a date", row.Line);

    private static bool IsDay(Cell cell) => WrittenDate.Of(cell) is { IsDate: true, Form: not DateForm.DayNumber };

    /// <summary>Some names of months in another language are also English ones. With a step given, such rows can go by their order.</summary>
    private static bool HasUnknownMonths(Column column, List<Row> body) => !Mostly(body, column, IsDay) && body.Exists(row =>
        row[column.Index] is { Text: [var first, ..] } cell && char.IsLetter(first) && !IsPeriod(cell) && row.Cells.Any(other => other.Text != cell.Text && WrittenNumber.Of(other).IsRate));

    private static bool Mostly(List<Row> body, Column column, Func<Cell, bool> test) => body.Count(row => test(row[column.Index])) * 2 > body.Count;

    private static int? Whole(Cell cell) => WrittenNumber.Of(cell) is { Unit: "" } number ? number.Whole() : null;

    /// <summary>What reads the months or quarters in a column of dates; null for any other column.</summary>
    private static Func<string, WrittenPeriod?>? PeriodReader(Column column, List<Row> body)
    {
        // Under such a heading a bare number is Excel's count of days.
        var isHeaded = DateHeadings.Contains(column.Key) || DateWord().IsMatch(column.Name);
        if (Mostly(body, column, cell => IsPeriod(cell) || (isHeaded && WrittenDate.Of(cell).IsDate)))
            return WrittenPeriod.Of;

        var numbered = body.Select(row => row[column.Index].Text).Where(text => text is [>= '0' and <= '9', ..]).ToList();
        var fitting = WrittenPeriod.InDigits().Where(form => numbered.TrueForAll(text => form(text) is not null)).ToList();
        return numbered.Count * 2 > body.Count && fitting is [var only] ? only : null;
    }

    private static Calendar InOneColumn(Column column, Func<string, WrittenPeriod?> periodOf, List<Row> body, RateFile file, List<string> warnings)
    {
        var forms = file.Forms ?? new WrittenForms();
        var survey = new DateSurvey(column.ToString(), forms);
        var periods = new Dictionary<Row, WrittenPeriod>();
        foreach (var row in body)
        {
            var cell = row[column.Index];
            if (!IsDay(cell) && periodOf(cell.Text) is { } period)
                periods[row] = period;
            else
                survey.See(cell, row.Line);
        }

        var order = survey.Decide();
        var latestYear = forms.LatestYear ?? LatestYear(column, periods, file, warnings);
        if (periods.Count > 0 && periods.Values.All(period => period.YearMayBeDay))
            warnings.Add($"{periods.Keys.First()[column.Index].Quoted} in {column} was read as a year and a month, and not as a day");

        DateOnly? Read(Row row) =>
            periods.TryGetValue(row, out var period) ? period.Start(latestYear) : WrittenDate.Of(row[column.Index], forms.LatestYear).With(order);
        return new Calendar([column], Read, periods.Values.Select(period => period.Part.Months).DefaultIfEmpty(1).Min());
    }

    /// <summary>
    /// Years of two digits need the user's word. With a step given, the dates only put the rates in order,
    /// and for that it is enough to take the years as close together as they can be.
    /// </summary>
    private static int LatestYear(Column column, Dictionary<Row, WrittenPeriod> periods, RateFile file, List<string> warnings)
    {
        const string Remedy = "give the latest year that a date in the file can have, as in --latest-year 2030";
        const int Century = 100;
        const int FirstYearOfLastCentury = 70;
        if (periods.Keys.FirstOrDefault(row => periods[row].HasShortYear) is not { } example)
            return DateOnly.MaxValue.Year;
        var cause = $"{example[column.Index].Quoted} has a year of two digits";
        if (file.Step is null)
            throw new InputRefusedException(column.ToString(), $"{cause}; {Remedy}", example.Line);

        var years = periods.Values.Select(period => period.Year % Century).Distinct().Order().ToList();
        var last = years.Zip([.. years.Skip(1), years[0] + Century]).MaxBy(gap => gap.Second - gap.First).First;
        var latest = last + (last < FirstYearOfLastCentury ? 2000 : 1900);
        warnings.Add($"{cause}, and the history was taken to end in {latest}; if it does not, {Remedy}");
        return latest;
    }

    private static Calendar ByYear(Column years, List<Column> columns, List<Row> body)
    {
        foreach (var (months, headings) in PartHeadings)
        {
            if (columns.Find(column => headings.Contains(column.Key)) is not { } parts)
                continue;

            // Statistical offices write a year once, beside the first of its months.
            var dates = new Dictionary<Row, DateOnly?>();
            int? year = null;
            foreach (var row in body)
            {
                year = row[years.Index].IsEmpty ? year : Whole(row[years.Index]);
                dates[row] = WrittenDate.Create(year ?? 0, PartOfYear.Of(row[parts.Index], months)?.FirstMonth ?? 0, 1);
            }

            return new Calendar([years, parts], row => dates[row], months);
        }

        return new Calendar([years], row => WrittenDate.Create(Whole(row[years.Index]) ?? 0, 1, 1), periodMonths: 12);
    }

    [GeneratedRegex(@"(?<!\p{L})(date|tanggal|tgl|month|bulan|time|waktu)(?!\p{L})", RegexOptions.IgnoreCase)]
    private static partial Regex DateWord();
}
