using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using ExcelDataReader;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Files.Rows;

/// <summary>One sheet of an Excel workbook.</summary>
internal sealed partial class WorkbookRows : RowFile
{
    /// <summary>The days between the two days 0 that a workbook can have.</summary>
    public const int DaysFrom1900To1904 = 1462;

    private readonly Stream _stream;
    private readonly Sheet _sheet;
    private readonly SheetMarkup _markup = new();
    private readonly Dictionary<string, CellFormat?> _formats = [];

    // The library asks for Windows-1252 even where a workbook has no use for it.
    static WorkbookRows() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public WorkbookRows(Stream stream, string? name, Func<IReadOnlyList<Row>, bool> holdsData)
    {
        _stream = stream;
        using var archive = TextFile.Start(stream) is [(byte)'P', ..] ? Guarded(() => new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true)) : null;
        if (archive is not null)
            Guarded(() => CheckUnpackedSize(archive));
        else if (stream.Length > Limits.UnpackedPartBytes)
            throw new InputRefusedException("", $"the workbook is larger than the limit of {Limits.UnpackedPartBytes >> 20} MB for .xls");
        if (archive is not null)
            OtherFormats.Refuse(archive);

        var sheets = Guarded(() => ListSheets(holdsData));
        _sheet = name is null ? OnlySheet(sheets)
            : sheets.Find(sheet => sheet.Name.Trim().Equals(name.Trim(), StringComparison.OrdinalIgnoreCase))
            ?? sheets.Find(sheet => $"{sheet.Index + 1}" == name)
            ?? throw new InputRefusedException("sheet", $"found \"{Fault.Excerpt(name)}\"; expected one of {Names(sheets)}");
        OtherSheets = name is null ? [.. sheets.Where(sheet => sheet is { IsVisible: true, IsEmpty: false } && sheet != _sheet).Select(sheet => sheet.Name)] : [];
        IsXls = archive is null;
        if (archive is not null)
            _markup = Guarded(() => SheetMarkup.Read(archive, _sheet.Name));
    }

    /// <summary>In the old .xls format a cell with an error cannot be told from an empty one, and day 0 is not known.</summary>
    public bool IsXls { get; }

    public bool CountsDaysFrom1904 => _markup.CountsDaysFrom1904;

    /// <summary>The visible sheets that were skipped, where the user named none.</summary>
    public IReadOnlyList<string> OtherSheets { get; }

    /// <summary>Where a cell of one column is merged with those below it.</summary>
    public IEnumerable<(int Column, long Line)> MergedDown =>
        _sheet.Merged.Where(range => range.FromColumn == range.ToColumn && range.ToRow > range.FromRow).Select(range => (range.FromColumn, range.FromRow + 1L));

    public override string Description => $"sheet \"{_sheet.Name}\" of a workbook";

    public static bool IsWorkbook(Stream stream) => TextFile.Start(stream) is [(byte)'P', (byte)'K', 3, 4] or [0xD0, 0xCF, 0x11, 0xE0];

    /// <summary>Whether the library counted this cell's date from the wrong day 0, so that it had to be moved.</summary>
    public bool MovesDateAt(long line, int column) => _markup.LibraryMisses1904 && !_markup.IsoDates.Contains(((int)line - 1, column));

    public override IEnumerable<Row> Rows()
    {
        using var reader = Guarded(OpenReader);
        for (var index = 0; index < _sheet.Index; index++)
            Guarded(reader.NextResult);
        var next = () => NextRow(reader);
        while (Guarded(next) is { } row)
            yield return row;
    }

    private static Sheet OnlySheet(List<Sheet> sheets)
    {
        var shown = sheets.FindAll(sheet => sheet is { IsVisible: true, IsEmpty: false });
        return shown.FindAll(sheet => sheet.HoldsData) switch
        {
            [var only] => only,
            [] => shown.FirstOrDefault() ?? throw new InputRefusedException("", "the workbook shows no sheet with anything on it, or is in the Strict Open XML form; save it as a plain .xlsx"),
            var several => throw new InputRefusedException("sheet", $"the workbook has data on several sheets; choose one with --sheet: {Names(several)}"),
        };
    }

    private static string Names(List<Sheet> sheets) => string.Join(", ", sheets.Select(sheet => $"\"{Fault.Excerpt(sheet.Name)}\""));

    private Row? NextRow(IExcelDataReader reader)
    {
        while (reader.Read())
        {
            if (reader.Depth >= Limits.SheetRows)
                throw new InputRefusedException("", $"the sheet goes past row {Limits.SheetRows:N0}, which is Excel's last");

            // Formatting alone can stretch a sheet to its last column.
            var width = reader.FieldCount;
            while (width > Limits.Columns && reader.IsDBNull(width - 1))
                width--;
            CheckWidth(width, reader.Depth + 1);
            var cells = new Cell[width];
            for (var column = 0; column < cells.Length; column++)
                cells[column] = CellAt(reader, column) with { CountsDaysFrom1904 = CountsDaysFrom1904 };
            var isHidden = IsXls ? reader.RowHeight == 0 : _markup.HiddenRows.Contains(reader.Depth);
            if (new Row(reader.Depth + 1, cells) { IsHidden = isHidden } is { Width: > 0 } row)
                return row;
        }

        return null;
    }

    private Cell CellAt(IExcelDataReader reader, int column) => reader.GetValue(column) switch
    {
        null => _markup.Errors.Contains((reader.Depth, column)) ? new Cell("#ERROR") : default,
        string text => Cell.Written(text),
        DateTime moment => DateCell(DateOnly.FromDateTime(moment), MovesDateAt(reader.Depth + 1, column)),
        double number => FormattedCell(number, reader.GetNumberFormatString(column)),
        int number => FormattedCell(number, reader.GetNumberFormatString(column)),
        var other => new Cell(Convert.ToString(other, CultureInfo.InvariantCulture) ?? ""),
    };

    private Cell FormattedCell(double number, string? code)
    {
        CellFormat? format = null;
        if (code is not (null or "General") && !_formats.TryGetValue(code, out format))
            format = _formats[code] = CellFormat.Parse(code);
        return NumberCell(number, code) with { Format = format };
    }

    private static Cell DateCell(DateOnly date, bool moves)
    {
        var day = Math.Min(date.DayNumber + (moves ? DaysFrom1900To1904 : 0), DateOnly.MaxValue.DayNumber);
        return new Cell(DateOnly.FromDayNumber(day).Iso(), CellKind.Date);
    }

    /// <summary>Excel keeps fifteen digits; those after them are the noise of binary fractions.</summary>
    private static Cell NumberCell(double number, string? format)
    {
        if (format is not (null or "General"))
        {
            if (Literal().Replace(format, "").Contains('%'))
                return new Cell((number * 100).ToString("G15", CultureInfo.InvariantCulture) + "%", CellKind.Number);

            // Such a format is how a sheet shows 7 as the policy number 00007.
            if (double.IsInteger(number) && number is >= 0 and < 1e15 && PaddedDigits().IsMatch(format))
                return new Cell(number.ToString(format, CultureInfo.InvariantCulture), CellKind.Number);
        }

        return new Cell(number.ToString("G15", CultureInfo.InvariantCulture), CellKind.Number);
    }

    /// <summary>The library reports a damaged workbook with exceptions of any type.</summary>
    private static T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (ExcelDataReader.Exceptions.InvalidPasswordException)
        {
            throw new InputRefusedException("", "the workbook has a password; save a copy without one");
        }
        catch (Exception error) when (error is not InputRefusedException)
        {
            throw new InputRefusedException("", $"the file cannot be read as an Excel workbook ({error.Message}); save it again as .xlsx or CSV");
        }
    }

    private static long CheckUnpackedSize(ZipArchive archive)
    {
        // An entry's stream ends at its declared length, so a false declaration cannot get past this.
        if (archive.Entries.FirstOrDefault(entry => entry.Length > Limits.UnpackedPartBytes && !entry.FullName.Contains("worksheets/", StringComparison.OrdinalIgnoreCase)) is { } part)
            throw new InputRefusedException("", $"the workbook's part {Fault.Excerpt(part.FullName)} unpacks to more than the limit of {Limits.UnpackedPartBytes >> 20} MB; save the sheet as CSV");
        var size = archive.Entries.Sum(entry => entry.Length);
        return size <= Limits.UnpackedWorkbookBytes ? size
            : throw new InputRefusedException("", $"the workbook unpacks to more than the limit of {Limits.UnpackedWorkbookBytes >> 30} GB; save the sheet as CSV");
    }

    private IExcelDataReader OpenReader()
    {
        _stream.Position = 0;
        return ExcelReaderFactory.CreateReader(_stream, new ExcelReaderConfiguration { LeaveOpen = true });
    }

    private List<Sheet> ListSheets(Func<IReadOnlyList<Row>, bool> holdsData)
    {
        using var reader = OpenReader();
        var sheets = new List<Sheet>();
        for (var more = reader.ResultsCount > 0; more; more = reader.NextResult())
        {
            var opening = new List<Row>();
            while (opening.Count < OpeningRows && NextRow(reader) is { } row)
                opening.Add(row);
            sheets.Add(new Sheet(sheets.Count, reader.Name ?? "", reader.VisibleState is null or "visible", opening.Count == 0, opening.Count > 0 && holdsData(opening), reader.MergeCells ?? []));
        }

        return sheets;
    }

    [GeneratedRegex("""("[^"]*"|\\.)""")]
    private static partial Regex Literal();

    [GeneratedRegex("""^("[^"]*"|\\.)*00(0|-|\\.|"[^"]*")*$""", RegexOptions.NonBacktracking)]
    private static partial Regex PaddedDigits();

    private sealed record Sheet(int Index, string Name, bool IsVisible, bool IsEmpty, bool HoldsData, CellRange[] Merged);
}
