using System.Globalization;
using System.Text.RegularExpressions;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Rows;
using PolicyAdmin.Files.Values;

namespace PolicyAdmin.Files.Rates;

/// <summary>What dates the rows of a history: a column of dates, months or quarters, or a column of years with one of months or quarters.</summary>
internal sealed partial class Calendar(IReadOnlyList<Column> columns, Func<Row, DateOnly?> read)
{
    private static readonly string[] DateHeadings = ["date", "tanggal", "tgl", "period", "periode", "observationdate", "effectivedate"];

    /// <summary>Whether a heading says that these are the dates.</summary>
    public bool IsHeaded => DateHeadings.Contains(columns[0].Key) || columns[0].Key is "year" or "tahun" or "month" or "bulan" or "quarter";

    /// <summary>Null where the rows have no dates.</summary>
    public static Calendar? Find(List<Column> columns, List<Row> body, WrittenForms forms)
    {
        bool Mostly(Column column, Func<Cell, bool> test) => body.Count(row => test(row[column.Index])) * 2 > body.Count;
        Column? Headed(params string[] keys) => columns.Find(column => keys.Contains(column.Key));

        if (columns.Find(column => Mostly(column, cell => IsPeriod(cell) || (DateHeadings.Contains(column.Key) && WrittenDate.Of(cell).IsDate))) is { } dates)
        {
            var survey = new DateSurvey(dates.ToString(), forms);
            foreach (var row in body)
                survey.See(row[dates.Index], row.Line);
            var order = survey.Decide();
            return new Calendar([dates], row => WrittenDate.Of(row[dates.Index], forms.LatestYear).With(order) ?? Period(row[dates.Index].Text));
        }

        if ((Headed("year", "tahun") ?? columns.Find(column => DateHeadings.Contains(column.Key) && Mostly(column, cell => Whole(cell) is >= 1850 and < 2300))) is not { } years)
        {
            // Falling back on the order of the rows would turn a newest-first file upside down.
            return Headed(DateHeadings) is { } unread && body.Find(row => WrittenNumber.Of(row[unread.Index]).Whole() is null or > 9999) is { } example
                ? throw new InputRefusedException(unread.ToString(), $"found {example[unread.Index].Quoted}; expected a date, a month such as 2024-02 or a quarter such as 2024Q1", example.Line)
                : null;
        }

        var (months, quarters) = (Headed("month", "bulan"), Headed("quarter", "qtr", "kuartal", "triwulan"));
        int? Month(Row row) =>
            months is not null ? Whole(row[months.Index]) ?? WrittenDate.Month(row[months.Index].Text)
            : quarters is not null ? (3 * Whole(new Cell(row[quarters.Index].Text.TrimStart('Q', 'q')))) - 2
            : 1;
        return new Calendar([.. new[] { years, months, quarters }.OfType<Column>()], row => WrittenDate.Create(Whole(row[years.Index]) ?? 0, Month(row) ?? 0, 1));
    }

    /// <summary>A cell that can only be a date, a month or a quarter.</summary>
    public static bool IsPeriod(Cell cell) => WrittenDate.Of(cell) is { IsDate: true, Form: not DateForm.DayNumber } || Period(cell.Text) is not null;

    public bool Uses(Column column) => columns.Contains(column);

    public bool Dates(Row row) => read(row) is not null;

    public DateOnly DateOf(Row row) =>
        read(row) ?? throw new InputRefusedException(columns[0].ToString(), $"found {string.Join(" and ", columns.Select(column => row[column.Index].Quoted))}; expected a date", row.Line);

    private static int? Whole(Cell cell) => WrittenNumber.Of(cell) is { Unit: "" } number ? number.Whole() : null;

    private static DateOnly? Period(string text)
    {
        if (MonthOrQuarter().Match(text) is not { Success: true } match)
            return null;
        int Number(string group) => int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture);
        var month = match.Groups["quarter"].Success ? (3 * Number("quarter")) - 2 : match.Groups["month"].Success ? Number("month") : WrittenDate.Month(match.Groups["name"].Value);
        return WrittenDate.Create(Number("year"), month ?? 0, 1);
    }

    [GeneratedRegex(
        @"^((?<year>[0-9]{4})([- ]?Q(?<quarter>[1-4])|([-/]|[- ]?M)(?<month>[0-9]{1,2})|[- ](?<name>[a-z]+))|(Q(?<quarter>[1-4])|(?<month>[0-9]{1,2})|(?<name>[a-z]+\.?))[-/ ](?<year>[0-9]{4}))$",
        RegexOptions.IgnoreCase)]
    private static partial Regex MonthOrQuarter();
}
