using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Files.Rows;

/// <summary>The rows of a text file or of one sheet, whatever they stand for. They can be read many times, one pass at a time.</summary>
internal abstract class RowFile
{
    /// <summary>How far down a file its headings may be.</summary>
    public const int OpeningRows = 100;

    /// <summary>The file's form in words, such as "utf-8 text with semicolons".</summary>
    public abstract string Description { get; }

    /// <summary>What separates the cells of a text file; null for a workbook.</summary>
    public virtual char? Delimiter => null;

    /// <summary>Whether the text was taken for Windows-1252 because it is not Unicode. Any other code page would pass for that too.</summary>
    public virtual bool IsCodePage => false;

    /// <summary>Goes by the file's content and not by its name.</summary>
    /// <param name="stream">The file, which the caller closes.</param>
    /// <param name="sheet">The sheet that the user named.</param>
    /// <param name="holdsData">Whether a sheet with these opening rows is of the kind wanted, so that a sheet of notes is skipped.</param>
    public static RowFile Open(Stream stream, string? sheet, Func<IReadOnlyList<Row>, bool> holdsData)
    {
        if (WorkbookRows.IsWorkbook(stream))
            return new WorkbookRows(stream, sheet, holdsData);
        OtherFormats.Refuse(stream);
        if (sheet is not null)
            throw new InputRefusedException("sheet", $"found \"{Fault.Excerpt(sheet)}\", but the file is not a workbook and has no sheets");
        return new DelimitedRows(stream);
    }

    public abstract IEnumerable<Row> Rows();

    public List<Row> ReadWhole()
    {
        var (rows, cells) = (new List<Row>(), 0);
        foreach (var row in Rows())
        {
            if ((cells += row.Cells.Length) > Limits.SmallFileCells)
                throw new InputRefusedException("", $"the file has more than the limit of {Limits.SmallFileCells:N0} cells", row.Line);
            rows.Add(row);
        }

        return rows.Count > 0 ? rows : throw new InputRefusedException("", "the file has no rows");
    }

    protected static void CheckWidth(int columns, long? line)
    {
        if (columns > Limits.Columns)
            throw new InputRefusedException("", $"found {columns:N0} columns; the limit is {Limits.Columns:N0}", line);
    }
}
