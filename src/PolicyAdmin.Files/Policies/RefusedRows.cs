using System.Text;
using PolicyAdmin.Files.Exports;
using PolicyAdmin.Files.Rows;

namespace PolicyAdmin.Files.Policies;

/// <summary>
/// Writes refused rows under their own headings, with the line and the reason after them, so that the file can be fixed
/// and imported with the same options.
/// </summary>
internal sealed class RefusedRows(ColumnMapping mapping, bool hasHeadings, char? sourceDelimiter)
{
    private static readonly string[] OwnHeadings = ["refused_line", "refused_because"];

    private readonly char _delimiter = sourceDelimiter is ';' ? ';' : ',';

    public static bool IsOwn(Column column) => OwnHeadings.Contains(column.Name);

    public void Write(Stream output, Row row, string reason, bool isFirst, bool isInItsColumns)
    {
        var columns = mapping.Columns.Where(column => !IsOwn(column)).ToList();
        var text = new StringBuilder();
        if (isFirst)
        {
            // Without the mark Excel takes UTF-8 for a code page.
            text.Append('\ufeff');
            if (hasHeadings)
                AppendHeadings(text, columns);
        }

        string CellOf(Column column) => !isInItsColumns && column.Index >= row.Cells.Length ? RowShape.Mark
            : isInItsColumns && mapping.Readers.Find(reader => reader.Column == column) is { } reader ? reader.Plain(row[column.Index])
            : row[column.Index].Text;

        string[] beyond = isInItsColumns || row.Cells.Length <= mapping.Columns.Count ? []
            : [.. row.Cells.Skip(mapping.Columns.Count).Select(cell => cell.Text).Where(text => text is not ("" or RowShape.Mark)), RowShape.Mark];
        AppendLine(text, [.. columns.Select(CellOf), $"{row.Line}", reason, .. beyond]);
        output.Write(Encoding.UTF8.GetBytes(text.ToString()));
    }

    /// <summary>A row of units goes along, or the rows would mean something else when they come back.</summary>
    private void AppendHeadings(StringBuilder text, List<Column> columns)
    {
        if (columns.Exists(column => column.Group.Length > 0))
            AppendLine(text, [.. columns.Select(column => column.Group)]);
        AppendLine(text, [.. columns.Select(column => column.Name), .. OwnHeadings]);
        if (columns.Exists(column => column.Note.Length > 0))
            AppendLine(text, [.. columns.Select(column => column.Note)]);
    }

    private void AppendLine(StringBuilder text, string[] cells) => text.AppendJoin(_delimiter, cells.Select(CsvExport.Text)).Append("\r\n");
}
