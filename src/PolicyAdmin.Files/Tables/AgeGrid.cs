using PolicyAdmin.Core;
using PolicyAdmin.Core.Assumptions;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Rows;
using PolicyAdmin.Files.Values;
using static PolicyAdmin.Files.Tables.AgeLabels;
using static PolicyAdmin.Files.Tables.GridLayout;

namespace PolicyAdmin.Files.Tables;

/// <summary>Rows that go by age, with whatever titles and headings stand above them.</summary>
internal sealed class AgeGrid
{
    private readonly List<Row> _body;
    private readonly List<Row> _headings;

    /// <summary>The rows of the body that have an age.</summary>
    private readonly List<Row> _aged;

    public AgeGrid(List<Row> rows, RowFile source, RowFilter? filter, string wanted = "a mortality table")
    {
        if (source.Delimiter is not null)
            rows = AlignHeadings(rows);
        var (ageColumn, top) = Find(rows) ?? throw new InputRefusedException(
            "", $"the file is not {wanted}: it has no column of ages with values beside it. Head that column age, x or usia");

        _headings = HeadingsOf(rows[..top], ageColumn, isSpaced: source.Delimiter == DelimitedRows.Spaces);
        Title = TextOf(rows[..(top - _headings.Count)]);
        Format = source.Description;

        var width = rows.Max(row => row.Width);
        var columns = Enumerable.Range(0, width).Select(index => new Column(index, NameOf(index, ageColumn), GroupOf(index, ageColumn))).ToList();
        Ages = columns[ageColumn];

        var body = rows[top..].FindAll(row => !_headings.Exists(row.Repeats));
        var end = body.FindLastIndex(row => !IsNote(row)) + 1;
        Notes = TextOf(body[end..]);
        Stack = new StackedTables(body[..end], columns, Ages, filter);
        _body = Stack.Rows;
        _aged = _body.FindAll(row => Age(row[ageColumn]) is not null);
        if (source.Delimiter is { } delimiter)
            CheckWidths(delimiter);

        AgeColumns = columns.FindAll(column =>
            column == Ages || (IsAgeHeading(column.Name) && _body.Exists(row => Age(row[column.Index]) is not null)));
        Columns = columns.FindAll(column => !AgeColumns.Contains(column) && _body.Exists(row => IsValue(row[column.Index])) && !LabelsRows(column));
        WithoutNumbers = columns.FindAll(column => !AgeColumns.Contains(column) && !_body.Exists(row => IsValue(row[column.Index])));
    }

    public string Format { get; }

    public string Title { get; }

    /// <summary>The text under the last row of values.</summary>
    public string Notes { get; }

    /// <summary>The headings over the ages and to their left, where a title with more cells beside it ends up.</summary>
    public string Corner => TextOf(_headings.ConvertAll(row => row with { Cells = [.. row.Cells.Take(Ages.Index + 1)] }).SkipLast(1));

    public StackedTables Stack { get; }

    public Column Ages { get; }

    /// <summary>Tables side by side may each have ages of their own.</summary>
    public List<Column> AgeColumns { get; }

    /// <summary>The other columns that hold numbers, except those that only label the rows.</summary>
    public List<Column> Columns { get; }

    /// <summary>The columns that are empty or hold only text.</summary>
    public List<Column> WithoutNumbers { get; }

    public static bool Matches(IReadOnlyList<Row> rows) => Find(rows) is not null;

    /// <summary>The cells of a column, each with the age that stands beside it in <paramref name="ages"/>.</summary>
    public IEnumerable<TableCell> Cells(Column column, Column ages)
    {
        foreach (var row in _body)
        {
            var cell = row[column.Index];
            if (Age(row[ages.Index]) is { } age)
                yield return new TableCell(age, null, cell, row.Line);
            else if (IsValue(cell) && !Column.IsTotalsLabel(row.First))
                throw new InputRefusedException(ages.ToString(), $"found {row[ages.Index].Quoted}; expected one whole age, since a table needs a row for every age", row.Line);
        }
    }

    /// <summary>Whether a column counts up by one, as a row number does.</summary>
    public bool IsCounter(Column column) => CountsUp(_aged.Select(row => row[column.Index]));

    /// <summary>Whether a column counts up as ages do, for as long as it is filled, and from another start.</summary>
    public bool MayHoldOtherAges(Column column, Column ages)
    {
        var rows = _body.FindAll(row => Age(row[column.Index]) is not null);
        return rows.Count > 2 && rows.Zip(rows.Skip(1)).All(pair => Age(pair.Second[column.Index]) - Age(pair.First[column.Index]) == 1)
            && rows.Exists(row => Age(row[column.Index]) != Age(row[ages.Index]));
    }

    /// <summary>A title has one cell, at the left; a heading row has more, or has its one over the values.</summary>
    private static List<Row> HeadingsOf(List<Row> above, int ageColumn, bool isSpaced)
    {
        const int MostRows = 3;
        var nearest = above.TakeLast(MostRows).ToList();

        // Under the heading of the ages every row is a heading, even one that only gives their unit.
        var lowest = nearest.FindLastIndex(row => IsAgeHeading(row[ageColumn].Text));
        var end = lowest < 0 ? nearest.Count : lowest;
        var headings = nearest[(nearest[..end].FindLastIndex(IsTitle) + 1)..];
        bool IsTitle(Row row) => row.Width <= ageColumn + 1 && !IsAgeHeading(row[ageColumn].Text);

        // Between spaces a title falls into cells too, and only a heading row can start with an empty one.
        var named = headings.FindIndex(row => IsAgeHeading(row[ageColumn].Text) || (isSpaced && row[ageColumn].IsEmpty));
        if (named > 0)
            headings.RemoveRange(0, headings[named - 1][ageColumn].IsEmpty ? named - 1 : named);
        return headings;
    }

    private static string TextOf(IEnumerable<Row> rows) =>
        string.Join(" ", rows.SelectMany(row => row.Cells).Where(cell => !cell.IsEmpty).Select(cell => cell.Text));

    /// <summary>A note has no age and no value, but may be numbered "1.", which looks like an age.</summary>
    private bool IsNote(Row row)
    {
        var others = row.Cells.Where((cell, index) => index != Ages.Index && !cell.IsEmpty).ToList();
        var isNumbered = row.First.Text is [>= '1' and <= '9', '.'];
        if (isNumbered && row.Cells.Count(IsValue) == 1)
            return true;
        return Age(row[Ages.Index]) is null && !others.Exists(IsValue);
    }

    /// <summary>Whether a column of numbers is no column of values: a year or a code that every row shares, or a row number.</summary>
    private bool LabelsRows(Column column)
    {
        if (Stack.ChoosesBy(column))
            return true;

        var cells = _aged.ConvertAll(row => row[column.Index]);
        var isLeftOfAges = column.Index < Ages.Index;
        if (CountsUp(cells))
        {
            var repeatsAges = _aged.TrueForAll(row => Age(row[column.Index]) == Age(row[Ages.Index]));
            var agesAreNamed = IsAgeHeading(Ages.Name) || MentionsAge(Ages.Name);
            return repeatsAges || NamesOtherCount(column.Name) || IsListNumbering(cells) || (isLeftOfAges && agesAreNamed);
        }

        var filled = cells.FindAll(cell => !cell.IsEmpty);
        var isOneWholeNumber = filled.Select(cell => WrittenNumber.Of(cell).Whole()).Distinct().ToList() is [not null];
        return isOneWholeNumber && (isLeftOfAges || NamesOtherCount(column.Name));
    }

    private string NameOf(int column, int ageColumn)
    {
        var names = _headings.Select(row => row[column].Text).Where(text => text.Length > 0).ToList();
        return (column == ageColumn ? names.FindLast(IsAgeHeading) : null) ?? names.LastOrDefault() ?? "";
    }

    /// <summary>A heading over several columns is written in the first of them.</summary>
    private string GroupOf(int column, int ageColumn)
    {
        var above = _headings.Take(_headings.FindLastIndex(row => !row[column].IsEmpty));
        return string.Join(" ", above.Select(row => row.Cells.Take(column + 1).Skip(ageColumn + 1).LastOrDefault(cell => !cell.IsEmpty).Text)).Trim();
    }

    /// <summary>An unquoted decimal comma adds a cell, and between spaces an empty cell cannot be seen. Either would shift values into the wrong column.</summary>
    private void CheckWidths(char delimiter)
    {
        if (_aged.Count == 0)
            return;

        var spaced = _headings.FindLast(row => row.Width > Ages.Index + 1) ?? _headings.LastOrDefault() ?? _aged[0];
        if (delimiter == DelimitedRows.Spaces && _aged.Find(row => row.Width != spaced.Width) is { } ragged)
        {
            var cause = $"found {ragged.Width.Counted("cell")}, which is not one for each column, and spaces do not show which is which";
            throw new InputRefusedException("", $"{cause}; separate the cells with tabs or commas", ragged.Line);
        }

        var columns = _headings.Count > 0 ? _headings.Max(row => row.Cells.Length) : _aged.Min(row => row.Cells.Length);
        if (_aged.Find(row => row.Cells.Skip(columns).Any(IsValue)) is { } wide)
            throw new InputRefusedException("", $"found {wide.Width} cells, more than there are columns; a number with a comma in it needs quotation marks", wide.Line);
    }
}
