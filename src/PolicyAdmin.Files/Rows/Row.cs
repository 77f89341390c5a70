using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Files.Rows;

internal enum CellKind
{
    /// <summary>As someone wrote it, so its form has yet to be found.</summary>
    Text,

    /// <summary>A workbook's number, written with a decimal point and no grouping, and with % where the sheet shows one.</summary>
    Number,

    /// <summary>A workbook's date, written as in ISO 8601.</summary>
    Date,
}

/// <summary>A cell's content, with no space around it.</summary>
internal readonly struct Cell(string text, CellKind kind = CellKind.Text)
{
    public string Text => text ?? "";

    public CellKind Kind => kind;

    /// <summary>What a workbook shows with this number, where that is more than its digits.</summary>
    public CellFormat? Format { get; init; }

    /// <summary>Whether, as a day number, it counts from 1904 as its workbook does.</summary>
    public bool CountsDaysFrom1904 { get; init; }

    public bool IsEmpty => string.IsNullOrEmpty(text);

    /// <summary>Its text with the words that its format adds.</summary>
    public string Shown => Format is { Words: [_, ..] words } && !Text.Contains(words, StringComparison.Ordinal) ? $"{Text} {words}" : Text;

    public string Quoted => IsEmpty ? "an empty cell" : $"\"{Fault.Excerpt(text)}\"";

    public static Cell Written(string text)
    {
        var trimmed = text.Trim();
        if (trimmed is [> '~', ..] or [.., > '~'] or [.., '\u001a'])
            trimmed = trimmed.Trim('\ufeff', '\u200b', '\u200e', '\u200f', '\u001a').Trim();
        return new Cell(trimmed);
    }
}

/// <summary>A row that is not wholly empty, and the line or sheet row where it starts.</summary>
internal sealed record Row(long Line, Cell[] Cells)
{
    /// <summary>Whether the sheet hides it, by hand or by a filter.</summary>
    public bool IsHidden { get; init; }

    public Cell this[int column] => column < Cells.Length ? Cells[column] : default;

    /// <summary>The number of cells up to the last that holds something.</summary>
    public int Width => Array.FindLastIndex(Cells, cell => !cell.IsEmpty) + 1;

    public int Filled => Cells.Count(cell => !cell.IsEmpty);

    public Cell First => Array.Find(Cells, cell => !cell.IsEmpty);

    public bool Repeats(Row other) =>
        Width == other.Width && Enumerable.Range(0, Width).All(column => this[column].Text.Equals(other[column].Text, StringComparison.OrdinalIgnoreCase));
}
