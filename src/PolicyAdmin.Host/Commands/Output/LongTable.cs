using Spectre.Console;
using Spectre.Console.Rendering;

namespace PolicyAdmin.Host.Commands.Output;

/// <summary>
/// Prints a table a few rows at a time, looking as it would in one piece.
/// Spectre.Console needs kilobytes of memory for each row that it lays out.
/// </summary>
internal static class LongTable
{
    private const int RowsAtOnce = 500;

    /// <param name="console">Where to print.</param>
    /// <param name="columns">The columns, with their headers.</param>
    /// <param name="rows">The text of each cell.</param>
    public static void Write(IAnsiConsole console, IReadOnlyList<TableColumn> columns, IReadOnlyList<string[]> rows)
    {
        if (rows.Count <= RowsAtOnce)
        {
            console.Write(TableOf(columns, rows));
            return;
        }

        foreach (var (index, column) in columns.Index())
            column.Header = new HeaderAsWideAsColumn(column.Header, rows.Select(row => row[index]));
        foreach (var (index, some) in rows.Chunk(RowsAtOnce).Index())
        {
            var table = TableOf(columns, some);
            table.ShowHeaders = index == 0;
            console.Write(new Part(table, IsFirst: index == 0, IsLast: (index + 1) * RowsAtOnce >= rows.Count));
        }
    }

    private static Table TableOf(IReadOnlyList<TableColumn> columns, IEnumerable<string[]> rows)
    {
        var table = new Table().Border(TableBorder.Rounded).AddColumns([.. columns]);
        foreach (var row in rows)
            table.AddRow(row.Select(cell => new Text(cell)));
        return table;
    }

    /// <summary>A column is as wide as the widest of its header and cells, so this gives every part the widths of the whole.</summary>
    private sealed class HeaderAsWideAsColumn(IRenderable header, IEnumerable<string> cells) : IRenderable
    {
        private readonly Dictionary<int, Measurement> _byMaxWidth = [];

        public Measurement Measure(RenderOptions options, int maxWidth)
        {
            if (_byMaxWidth.TryGetValue(maxWidth, out var known))
                return known;
            return _byMaxWidth[maxWidth] = cells.Select(cell => ((IRenderable)new Text(cell)).Measure(options, maxWidth)).Aggregate(
                header.Measure(options, maxWidth),
                (widest, next) => new Measurement(Math.Max(widest.Min, next.Min), Math.Max(widest.Max, next.Max)));
        }

        public IEnumerable<Segment> Render(RenderOptions options, int maxWidth) => header.Render(options, maxWidth);
    }

    /// <summary>A table without the borders at which it joins the parts above and below.</summary>
    private sealed record Part(IRenderable Table, bool IsFirst, bool IsLast) : IRenderable
    {
        public Measurement Measure(RenderOptions options, int maxWidth) => Table.Measure(options, maxWidth);

        public IEnumerable<Segment> Render(RenderOptions options, int maxWidth) => Segment.SplitLines(Table.Render(options, maxWidth))
            .Skip(IsFirst ? 0 : 1)
            .SkipLast(IsLast ? 0 : 1)
            .SelectMany(line => line.Append(Segment.LineBreak));
    }
}
