using PolicyAdmin.Files.Rows;
using PolicyAdmin.Files.Values;
using static PolicyAdmin.Files.Tables.AgeLabels;

namespace PolicyAdmin.Files.Tables;

/// <summary>Where a table stands among a file's rows: its column of ages, and its first row of values.</summary>
internal sealed record GridLayout(int AgeColumn, int Top)
{
    /// <summary>The ages are under a heading that names them, or else in a column that is full of them. Null where there are none.</summary>
    public static GridLayout? Find(IReadOnlyList<Row> rows)
    {
        var opening = rows.Take(RowFile.OpeningRows).ToList();
        if ((UnderHeading(opening) ?? WithoutHeading(opening)) is not { } layout)
            return null;

        // A first row whose value is damaged must not pass for headings.
        var (column, top) = layout;
        while (top > 0 && Math.Abs(Age(opening[top - 1][column]) - Age(opening[top][column]) ?? 0) == 1 && !IsNumbering(opening[top - 1], column))
            top--;
        return layout with { Top = top };
    }

    /// <summary>R writes no heading over the names of its rows, and between spaces an empty heading cannot be seen. This puts one in.</summary>
    public static List<Row> AlignHeadings(List<Row> rows)
    {
        var aged = rows.FindAll(row => Age(row[0]) is not null && row.Cells.Skip(1).Any(IsValue));
        if (aged.Count < 2)
            return rows;

        // A separator at the end of each row adds no column.
        var width = aged[^1].Width;
        var top = rows.IndexOf(aged.Find(row => row.Width == width)!);
        var body = aged.FindAll(row => row.Line >= rows[top].Line);
        if (top == 0 || width < 3 || body.Count < 2 || body.Exists(row => row.Width != width))
            return rows;
        if (rows[top - 1].Width != width - 1 || rows[top - 1][0].IsEmpty || rows[top - 1].Cells.Length >= body[0].Cells.Length)
            return rows;

        var heading = rows[top - 1];
        var isRowOfValues = heading.Cells.Any(IsValue) && !CountsUp(heading.Cells);

        // A heading for the ages belongs further right only where row numbers come before them.
        var named = Array.FindIndex(heading.Cells, cell => IsAgeHeading(cell.Text) || MentionsAge(cell.Text));
        var fits = named < 0 || (RunsLikeAges(body, 0) && RunsLikeAges(body, named + 1));
        if (isRowOfValues || !fits)
            return rows;
        return rows.ConvertAll(row => row.Repeats(heading) ? row with { Cells = [default, .. row.Cells] } : row);
    }

    public static bool IsValue(Cell cell) => WrittenNumber.Of(cell) is { IsNumber: true, Unit: "" or "%" or "‰" };

    public static bool CountsUp(IEnumerable<Cell> cells)
    {
        var counts = cells.Select(cell => WrittenNumber.Of(cell).Whole()).ToList();
        return counts.Count > 1 && counts.Zip(counts.Skip(1)).All(pair => pair.Second - pair.First == 1);
    }

    /// <summary>Whether cells number their rows as a list does: 1., 2., 3.</summary>
    public static bool IsListNumbering(IEnumerable<Cell> cells) => cells.First().Text == "1." && CountsUp(cells);

    private static GridLayout? UnderHeading(List<Row> opening)
    {
        foreach (var (index, row) in opening.Index())
        {
            var column = Array.FindIndex(row.Cells, cell => IsAgeHeading(cell.Text));
            if (column >= 0 && FirstRow(opening, column, index + 1) is >= 0 and var top && top <= index + 3)
                return new GridLayout(column, opening.FindIndex(index + 1, below => below == opening[top] || HasValues(below, column)));
        }

        return null;
    }

    /// <summary>The leftmost column of whole numbers, unless it is something else and just one other column can be the ages.</summary>
    private static GridLayout? WithoutHeading(List<Row> opening)
    {
        var layouts = Enumerable.Range(0, opening.Max(row => row.Width))
            .Where(column => opening.Count(row => Age(row[column]) is not null) * 2 > opening.Count)
            .Select(column => new GridLayout(column, FirstRow(opening, column, 0)))
            .Where(layout => layout.Top >= 0)
            .ToList();
        if (layouts.Count < 2)
            return layouts.FirstOrDefault();

        var top = layouts[0].Top;
        var body = opening[top..].FindAll(row => Age(row[layouts[0].AgeColumn]) is not null);
        string HeadingOf(GridLayout layout) => top > 0 ? opening[top - 1][layout.AgeColumn].Text : "";

        var possible = layouts.FindAll(layout => RunsLikeAges(body, layout.AgeColumn)
            && !NamesOtherCount(HeadingOf(layout))
            && !IsListNumbering(body.Select(row => row[layout.AgeColumn])));
        if (possible.FindAll(layout => MentionsAge(HeadingOf(layout))) is [var named])
            return named;
        return possible is [var only] && (only == layouts[0] || HeadingOf(only).Length == 0) ? only : layouts[0];
    }

    private static int FirstRow(List<Row> rows, int ageColumn, int from) => rows.FindIndex(from, row =>
        Age(row[ageColumn]) is not null && Others(row, ageColumn).Any(cell => IsValue(cell) || TableBuilder.IsBlank(cell)));

    /// <summary>A first row whose age is damaged must be refused, and not pass for a second row of headings such as 1, 2, 3.</summary>
    private static bool HasValues(Row row, int ageColumn) => Others(row, ageColumn).Any(IsValue) && !IsNumbering(row, ageColumn);

    private static bool IsNumbering(Row row, int ageColumn) => CountsUp(Others(row, ageColumn).Where(IsValue));

    private static IEnumerable<Cell> Others(Row row, int ageColumn) => row.Cells.Where((_, index) => index != ageColumn);

    /// <summary>Most rows are one year on from the row before. Not all need be, since tables may be stacked.</summary>
    private static bool RunsLikeAges(List<Row> body, int column)
    {
        var steps = body.Zip(body.Skip(1), (before, after) => Age(after[column]) - Age(before[column])).ToList();
        return Math.Max(steps.Count(step => step == 1), steps.Count(step => step == -1)) * 2 > steps.Count;
    }
}
