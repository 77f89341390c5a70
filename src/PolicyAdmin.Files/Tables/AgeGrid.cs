using System.Globalization;
using System.Text.RegularExpressions;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Rows;
using PolicyAdmin.Files.Values;

namespace PolicyAdmin.Files.Tables;

/// <summary>Rows that go by age, with whatever titles and headings stand above them.</summary>
internal sealed partial class AgeGrid
{
    private readonly List<Row> _body;
    private readonly List<Row> _headings;

    public AgeGrid(List<Row> rows, RowFile source)
    {
        var (ageColumn, top) = Locate(rows)
            ?? throw new InputRefusedException("", "the file is not a mortality table: it has no column of ages with values beside it. Head that column age, x or usia");
        _body = rows[top..];

        // A title has one cell, at the left; a heading row has more, or has its one over the values.
        _headings = [.. rows[..top].AsEnumerable().Reverse().TakeWhile(row => row.Width > ageColumn + 1 || IsAgeHeading(row[ageColumn].Text)).Take(3).Reverse()];
        var named = _headings.FindIndex(row => IsAgeHeading(row[ageColumn].Text));
        if (named > 0)
            _headings.RemoveRange(0, _headings[named - 1][ageColumn].IsEmpty ? named - 1 : named);
        Title = string.Join(" ", rows[..(top - _headings.Count)].SelectMany(row => row.Cells).Where(cell => !cell.IsEmpty).Select(cell => cell.Text));
        Format = source.Description;

        var width = rows.Max(row => row.Width);
        var columns = Enumerable.Range(0, width).Select(index => new Column(index, NameOf(index), GroupOf(index, ageColumn))).ToList();
        Ages = columns[ageColumn];
        AgeColumns = columns.FindAll(column => column == Ages || (IsAgeHeading(column.Name) && _body.Exists(row => Age(row[column.Index]) is not null)));
        Columns = columns.FindAll(column => !AgeColumns.Contains(column) && _body.Exists(row => IsValue(row[column.Index])));
        if (source.Delimiter is { } delimiter)
            CheckWidths(delimiter);
    }

    public string Format { get; }

    public string Title { get; }

    public Column Ages { get; }

    /// <summary>Tables side by side may each have ages of their own.</summary>
    public List<Column> AgeColumns { get; }

    /// <summary>The other columns that hold numbers.</summary>
    public List<Column> Columns { get; }

    public static bool Matches(IReadOnlyList<Row> rows) => Locate(rows) is not null;

    public static bool IsAgeHeading(string heading) => AgeHeading().IsMatch(Column.KeyOf(heading));

    /// <summary>The cells of a column, each with the age that stands beside it in <paramref name="ages"/>.</summary>
    public IEnumerable<TableCell> Cells(Column column, Column ages)
    {
        foreach (var row in _body.Where(row => !_headings.Exists(row.Repeats)))
        {
            var cell = row[column.Index];
            if (Age(row[ages.Index]) is { } age)
                yield return new TableCell(age, null, cell, row.Line);
            else if (IsValue(cell) && !Column.IsTotalsLabel(row.First))
                throw new InputRefusedException(ages.ToString(), $"found {row[ages.Index].Quoted}; expected one whole age, since a table needs a row for every age", row.Line);
        }
    }

    /// <summary>Whether a column counts up by one, as a row number does.</summary>
    public bool IsCounter(Column column)
    {
        var counts = _body.Where(row => Age(row[Ages.Index]) is not null).Select(row => WrittenNumber.Of(row[column.Index]).Whole()).ToList();
        return counts.Count > 1 && counts.Zip(counts.Skip(1)).All(pair => pair.Second - pair.First == 1);
    }

    /// <summary>Whether a column counts up as ages do, for as long as it is filled, and from another start.</summary>
    public bool MayHoldOtherAges(Column column, Column ages)
    {
        var rows = _body.FindAll(row => Age(row[column.Index]) is not null);
        return rows.Count > 2 && rows.Zip(rows.Skip(1)).All(pair => Age(pair.Second[column.Index]) - Age(pair.First[column.Index]) == 1)
            && rows.Exists(row => Age(row[column.Index]) != Age(row[ages.Index]));
    }

    /// <summary>The first row whose age an earlier row has too.</summary>
    public Row? RepeatedAge()
    {
        var seen = new HashSet<int>();
        return _body.Find(row => Age(row[Ages.Index]) is { } age && !seen.Add(age));
    }

    private static bool IsValue(Cell cell) => WrittenNumber.Of(cell) is { IsNumber: true, Unit: "" or "%" or "‰" };

    /// <summary>The column of ages and the first row of values: under a heading that names ages, or else the leftmost column full of them.</summary>
    private static (int Column, int Top)? Locate(IReadOnlyList<Row> rows)
    {
        var opening = rows.Take(RowFile.OpeningRows).ToList();
        int Top(int column, int from) => opening.FindIndex(from, row => Age(row[column]) is not null && row.Cells.Where((cell, index) => index != column && (IsValue(cell) || TableBuilder.IsBlank(cell))).Any());

        foreach (var (index, row) in opening.Index())
        {
            var column = Array.FindIndex(row.Cells, cell => IsAgeHeading(cell.Text));
            if (column >= 0 && Top(column, index + 1) is >= 0 and var top && top <= index + 3)
                return (column, opening.FindIndex(index + 1, below => below == opening[top] || HasValues(below, column)));
        }

        var first = Enumerable.Range(0, opening.Max(row => row.Width)).FirstOrDefault(column => opening.Count(row => Age(row[column]) is not null) * 2 > opening.Count, -1);
        return first >= 0 && Top(first, 0) is >= 0 and var start ? (first, start) : null;
    }

    /// <summary>A first row whose age is damaged must be refused, and not pass for a second row of headings such as 1, 2, 3.</summary>
    private static bool HasValues(Row row, int ageColumn)
    {
        var values = row.Cells.Where((cell, index) => index != ageColumn && IsValue(cell)).Select(cell => WrittenNumber.Of(cell).Whole()).ToList();
        var countsUp = values.Count > 1 && values.Zip(values.Skip(1)).All(pair => pair.Second - pair.First == 1);
        return values.Count > 0 && !countsUp;
    }

    /// <summary>An age as in 40, [40], 40–41 or "100 and over".</summary>
    private static int? Age(Cell cell)
    {
        if (AgeLabel().Match(cell.Text) is not { Success: true } match)
            return cell.Text.Contains("E+", StringComparison.OrdinalIgnoreCase) && WrittenNumber.Of(cell).Whole() is >= 0 and < 1000 and var whole ? whole : null;
        var age = int.Parse(match.Groups["age"].ValueSpan, CultureInfo.InvariantCulture);
        return !match.Groups["to"].Success || int.Parse(match.Groups["to"].ValueSpan, CultureInfo.InvariantCulture) == age + 1 ? age : null;
    }

    private string NameOf(int column) => _headings.LastOrDefault(row => !row[column].IsEmpty)?[column].Text ?? "";

    /// <summary>A heading over several columns is written in the first of them.</summary>
    private string GroupOf(int column, int ageColumn)
    {
        var above = _headings.Take(_headings.FindLastIndex(row => !row[column].IsEmpty));
        return string.Join(" ", above.Select(row => row.Cells.Take(column + 1).Skip(ageColumn + 1).LastOrDefault(cell => !cell.IsEmpty).Text)).Trim();
    }

    /// <summary>An unquoted decimal comma adds a cell, and between spaces an empty cell cannot be seen. Either would shift values into the wrong column.</summary>
    private void CheckWidths(char delimiter)
    {
        var rows = _body.FindAll(row => Age(row[Ages.Index]) is not null);
        var headed = _headings.Count > 0 ? _headings.Max(row => row.Cells.Length) : (int?)null;
        if (delimiter == DelimitedRows.Spaces && rows.Find(row => row.Width != (_headings.LastOrDefault() ?? rows[0]).Width) is { } ragged)
            throw new InputRefusedException("", $"found {ragged.Width} cells, which is not one for each column, and spaces do not show which is which; part the cells with tabs or commas", ragged.Line);
        if (rows.Find(row => row.Cells.Skip(headed ?? rows.Min(other => other.Cells.Length)).Any(IsValue)) is { } wide)
            throw new InputRefusedException("", $"found {wide.Width} cells, more than there are columns; a number with a comma in it needs quotation marks", wide.Line);
    }

    [GeneratedRegex(@"^((issue|entry|attained|att|exact|select)?(ages?|usia|umur|âge|alter|edad|idade|leeftijd|età)(at(issue|entry)|masuk|in|lastbirthday|nearestbirthday)?x?(years?|yrs|tahun|thn|th)?x?|x[0-9]{0,2}|x(age|usia|umur))$")]
    private static partial Regex AgeHeading();

    [GeneratedRegex(@"^\[?(?<age>[0-9]{1,3})([.,]0+)?\]?\s*(([-–—]|to)\s*(?<to>[0-9]{1,3})|\+|(years?|tahun)?\s*((and|or|&)\s+(over|older|above|more)|ke\s+atas)?)$", RegexOptions.IgnoreCase)]
    private static partial Regex AgeLabel();
}
