using PolicyAdmin.Core;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Rows;

namespace PolicyAdmin.Files.Policies;

/// <summary>In text, a cell too many or too few moves the rest into the wrong columns, and a file that was cut short ends in part of a number.</summary>
internal sealed class RowShape
{
    /// <summary>Keeps such a row refused in the file of refused rows, where a spreadsheet would give it the right length.</summary>
    public const string Mark = "#CHECK!";

    private readonly char? _delimiter;
    private readonly int _columns;
    private readonly int _usualCells;
    private readonly int[] _amounts;

    public RowShape(ColumnMapping mapping, char? delimiter, IEnumerable<Row> firstRows)
    {
        (_delimiter, _columns) = (delimiter, mapping.Columns.Count);
        _amounts = [.. mapping.Readers.Where(reader => reader.Field.Kind == FieldKind.Amount).Select(reader => reader.Column).OfType<Column>().Select(column => column.Index)];

        // Some programs end every row with a separator, or leave out an empty last column.
        var lengths = firstRows.Select(row => row.Cells.Length).ToList();
        _usualCells = lengths.CountBy(length => length).FirstOrDefault(usual => usual.Value * 2 > lengths.Count).Key is var usual && usual >= mapping.LeastCells ? usual : _columns;
    }

    public Fault? FaultOf(Row row)
    {
        if (Array.Exists(row.Cells, cell => cell.Text == Mark))
            return new Fault("", $"the row is marked {Mark}; put each of its cells under its heading, and take the mark out");
        return _delimiter is null || row.Cells.Length == _columns || (row.Cells.Length == _usualCells && row.Width <= _columns && !MayHaveSplitAmount(row)) ? null
            : new Fault("", $"found {row.Cells.Length.Counted("cell")}; expected {_columns}, one for each column. A value with the separator in it needs quotation marks");
    }

    private bool MayHaveSplitAmount(Row row) =>
        _delimiter == ',' && row.Cells.Length > _columns && Array.Exists(_amounts, column => row[column].Text.Length <= 3 && row[column + 1].Text is { Length: 3 } next && next.All(char.IsAsciiDigit));
}
