using PolicyAdmin.Core;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Rows;
using PolicyAdmin.Files.Values;

namespace PolicyAdmin.Files.Tables;

/// <summary>The Society of Actuaries' export to CSV or Excel: labelled lines, then a grid, for each part.</summary>
internal static class SoaExport
{
    private const string PartLabel = "table";
    private const string GridLabel = "rowcolumn";

    public static bool Matches(IReadOnlyList<Row> rows) => rows.Any(row => Label(row) == GridLabel) && rows.Any(row => Label(row) == PartLabel);

    public static SoaDocument Parse(List<Row> rows, string format)
    {
        var margin = rows.Min(row => Array.FindIndex(row.Cells, cell => !cell.IsEmpty));
        rows = rows.ConvertAll(row => row with { Cells = row.Cells[margin..] });
        var starts = Enumerable.Range(0, rows.Count).Where(index => Label(rows[index]) == PartLabel).Append(rows.Count).ToList();
        var parts = starts.Zip(starts.Skip(1), (start, end) => Part(rows[start..end]));
        return new SoaDocument($"the Society of Actuaries' export, as {format}", Value(rows, "tablename"), Value(rows, "contenttype"), [.. parts]);
    }

    private static SoaPart Part(List<Row> rows)
    {
        var top = rows.FindIndex(row => Label(row) == GridLabel);
        if (top < 0)
            throw new InputRefusedException("", @"this part has no line that starts with Row\Column", rows[0].Line);
        var heading = rows[top];
        var axes = rows.Find(row => Label(row).EndsWith("axisname", StringComparison.Ordinal))?.Cells.Skip(1).Where(cell => !cell.IsEmpty).Select(cell => cell.Text).ToList() ?? [];
        var isGrid = heading.Width > 2;
        var cells = new List<SoaCell>();
        foreach (var row in rows.Skip(top + 1).Where(row => row.Filled > 1 || WrittenNumber.Of(row[0]).IsNumber))
        {
            if (row.Width > heading.Width)
                throw new InputRefusedException("", $"found {row.Width} cells under {heading.Width.Counted("heading")}", row.Line);
            for (var column = 1; column < heading.Width; column++)
                cells.Add(new SoaCell(Place(row, 0), isGrid ? Place(heading, column) : null, row[column], row.Line));
        }

        return new SoaPart(Value(rows, "tabledescription"), Value(rows, "scalingfactor"), axes, cells);
    }

    private static int Place(Row row, int column) =>
        WrittenNumber.Of(row[column]) is { Unit: "" } number && number.Whole() is { } place ? place
        : throw new InputRefusedException("", $"found {row[column].Quoted}; expected a whole age or duration", row.Line);

    private static string Label(Row row) => Column.KeyOf(row.First.Text);

    private static string Value(List<Row> rows, string label) => rows.Find(row => Label(row) == label)?[1].Text ?? "";
}
