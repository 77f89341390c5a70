using System.Globalization;
using System.Text.RegularExpressions;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Policies;
using PolicyAdmin.Files.Rows;
using PolicyAdmin.Files.Tables;

namespace PolicyAdmin.Files.CashValues;

/// <summary>
/// Finds the headings and rows of a table of cash values. Every column must be known, since a skipped one may tell rows apart.
/// </summary>
internal sealed partial class CashValueSheet
{
    private const string ExpectedHeadings = "age, sex, termYears, premiumYears, or a policy year such as 1, \"Year 1\" or \"Tahun 1\"";

    private static readonly PolicyField[] Fields =
        [PolicyField.OfLife("age", 0), PolicyField.OfLife("sex", 0), PolicyField.TermYears, PolicyField.PremiumYears];

    private readonly Dictionary<string, Column> _byField = [];
    private readonly SortedDictionary<int, Column> _byYear = [];

    public CashValueSheet(RowFile source)
    {
        var rows = source.ReadWhole();
        var top = HeadingRow(rows);
        if (top < 0)
            throw new InputRefusedException("", $"no row of headings has year 1; expected {ExpectedHeadings}");

        var headings = rows[top];
        var below = rows[(top + 1)..].FindAll(row => !row.Repeats(headings));
        var end = below.FindLastIndex(row => row.Cells.Any(GridLayout.IsValue) || row.Filled > 1) + 1;
        Body = below[..end];
        if (Body.Count == 0)
            throw new InputRefusedException("", "the file has no values under its headings", headings.Line);

        Delimiter = source.Delimiter;
        CheckWidths(headings);
        NameColumns(headings, above: top > 0 ? rows[top - 1] : null);
        CheckYears(headings.Line);
        CheckUnit([.. rows[..top], .. below[end..]]);
        if (source is WorkbookRows workbook)
            CheckMergedCells(workbook);
    }

    /// <summary>The rows between the headings and any notes.</summary>
    public List<Row> Body { get; }

    public char? Delimiter { get; }

    /// <summary>The columns of years 1, 2 and so on.</summary>
    public IEnumerable<Column> Years => _byYear.Values;

    public static bool Matches(IReadOnlyList<Row> rows) => HeadingRow([.. rows]) >= 0;

    public Column? ColumnOf(string field) => _byField.GetValueOrDefault(field);

    private static int HeadingRow(List<Row> rows) => rows.FindIndex(0, Math.Min(rows.Count, RowFile.OpeningRows), row =>
        row.Cells.Any(cell => YearOf(cell.Text) == 1)
        && (row.Filled == 1 || row.Cells.Any(cell => YearOf(cell.Text) > 1 || FieldOf(cell.Text) is not null)));

    private static int? YearOf(string heading) =>
        YearHeading().Match(heading) is { Success: true } match ? int.Parse(match.Groups["year"].ValueSpan, CultureInfo.InvariantCulture) : null;

    /// <summary>A term that is given as an age, such as "pay to age", is not a number of years.</summary>
    private static string? FieldOf(string heading) => Array.Find(
        Fields, field => field.Headings.All.Contains(PolicyField.KeyOf(heading)) && !(field.IsTerm && PolicyWords.SaysToAge(heading)))?.Name;

    /// <summary>Where the years stand under a heading of their own, the other columns are named in the row above them.</summary>
    private void NameColumns(Row headings, Row? above)
    {
        var width = Math.Max(headings.Width, Body.Max(row => row.Width));
        for (var index = 0; index < width; index++)
        {
            var column = new Column(index, headings[index].IsEmpty ? above?[index].Text ?? "" : headings[index].Text);
            if (YearOf(headings[index].Text) is { } year)
                Add(_byYear, year, column);
            else if (FieldOf(column.Name) is { } field)
                Add(_byField, field, column);
            else if (!headings[index].IsEmpty || Body.Exists(row => !row[index].IsEmpty))
                throw new InputRefusedException(column.ToString(), $"is not a known column; expected {ExpectedHeadings}", headings.Line);
        }

        void Add<TKey>(IDictionary<TKey, Column> columns, TKey key, Column column)
        {
            if (!columns.TryAdd(key, column))
                throw new InputRefusedException(column.ToString(), $"means the same as {columns[key]}; expected it once", headings.Line);
        }
    }

    private void CheckYears(long line)
    {
        if (_byYear.TryGetValue(0, out var atIssue))
            throw new InputRefusedException(atIssue.ToString(), "values are for the ends of years 1, 2 and so on; take out year 0", line);
        foreach (var (index, year) in _byYear.Keys.Index())
        {
            if (year != index + 1)
                throw new InputRefusedException("", $"there is no column for year {index + 1}; expected one for every year", line);
        }
    }

    /// <summary>An unquoted comma in a number, or an empty cell between spaces, would shift values into the wrong year.</summary>
    private void CheckWidths(Row headings)
    {
        if (Delimiter == DelimitedRows.Spaces && Body.Find(row => row.Width != headings.Width) is { } ragged)
        {
            var cause = $"found {ragged.Width.Counted("cell")} under {headings.Width.Counted("heading")}, and spaces do not show which is which";
            throw new InputRefusedException("", $"{cause}; separate the cells with tabs or commas", ragged.Line);
        }

        // A separator at the end of every row adds no column.
        var usual = Math.Max(headings.Cells.Length, Body.Min(row => row.Cells.Length));
        if (Delimiter == ',' && Body.Find(row => row.Width > headings.Cells.Length || row.Cells.Length > usual) is { } wide)
            throw new InputRefusedException("", "found more cells than headings; a number with a comma in it needs quotation marks", wide.Line);
    }

    private static void CheckUnit(List<Row> titlesAndNotes)
    {
        foreach (var row in titlesAndNotes)
        {
            if (Array.FindIndex(row.Cells, cell => OtherUnit().IsMatch(cell.Text)) is >= 0 and var index)
                throw new InputRefusedException("", $"found {row[index].Quoted}; expected values for each 1,000 of sum assured", row.Line);
        }
    }

    /// <summary>Under a merged cell the others are empty, and would fit any policy.</summary>
    private void CheckMergedCells(WorkbookRows workbook)
    {
        foreach (var (index, line) in workbook.MergedDown.Where(merged => merged.Line >= Body[0].Line && merged.Line <= Body[^1].Line))
        {
            if (_byField.Values.FirstOrDefault(column => column.Index == index) is { } merged)
                throw new InputRefusedException(merged.ToString(), "has merged cells; give each row its own value", line);
        }
    }

    [GeneratedRegex(
        @"^((end of |akhir )?(policy[\s_]?)?(year|yr|tahun|thn|th|[xy])([\s_]?polis)?([\s_]?ke)?[\s_.-]*)?(?<year>[0-9]{1,3})([.,]0{1,2})?$",
        RegexOptions.IgnoreCase)]
    private static partial Regex YearHeading();

    /// <summary>As in "per Rp 1.000.000", "for each 100", "per juta" or "% of sum assured".</summary>
    [GeneratedRegex(
        @"\b(per|each|(se)?tiap)\s*(rp\.?|idr|usd|\p{Sc})?\s*(1(00|([ .,]?0){4,})(?![.,]?[0-9])|(1\s*)?(juta|million))"
        + @"|(?<![0-9] ?)(%|\bper ?cent(age)?|\bpersen(tase)?)\s*(\)|$|(of |dari )?(the )?(sum|face|up\b|uang))",
        RegexOptions.IgnoreCase)]
    private static partial Regex OtherUnit();
}
