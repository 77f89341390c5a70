using System.Globalization;
using System.IO.Compression;
using System.Xml;
using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Files.Rows;

/// <summary>What an .xlsx sheet says that ExcelDataReader does not pass on. Rows and columns count from 0.</summary>
internal sealed class SheetMarkup
{
    private const string WorkbookPart = "xl/workbook.xml";
    private const string Relationships = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    /// <summary>
    /// Cells with an error such as #N/A, or a formula that was never calculated.
    /// The library gives both as empty, and an empty cell would quietly give a field its default.
    /// </summary>
    public HashSet<(int Row, int Column)> Errors { get; } = [];

    /// <summary>Rows that were hidden by hand or by a filter.</summary>
    public HashSet<int> HiddenRows { get; } = [];

    /// <summary>Whether day 0 is 1 January 1904, and not the end of 1899.</summary>
    public bool CountsDaysFrom1904 { get; private init; }

    /// <summary>The library knows <c>date1904="1"</c>, but not <c>"true"</c>, which LibreOffice writes.</summary>
    public bool LibraryMisses1904 { get; private init; }

    /// <summary>Dates that are stored as text and so need no day 0. They are gathered only where that matters.</summary>
    public HashSet<(int Row, int Column)> IsoDates { get; } = [];

    public static SheetMarkup Read(ZipArchive workbook, string sheet)
    {
        var date1904 = Elements(workbook, WorkbookPart)
            .Where(xml => xml.LocalName == "workbookPr")
            .Select(xml => xml.GetAttribute("date1904"))
            .FirstOrDefault();
        var markup = new SheetMarkup
        {
            CountsDaysFrom1904 = IsTrue(date1904),
            LibraryMisses1904 = IsTrue(date1904) && date1904 != "1",
        };
        markup.ReadCells(Elements(workbook, PartOf(workbook, sheet)));
        return markup;
    }

    private static bool IsTrue(string? attribute) => attribute?.Trim().ToLowerInvariant() is "1" or "true" or "on";

    private static string PartOf(ZipArchive workbook, string sheet)
    {
        var id = Elements(workbook, WorkbookPart)
            .Where(xml => xml.LocalName == "sheet" && xml.GetAttribute("name") == sheet)
            .Select(xml => xml.GetAttribute("id", Relationships))
            .First();
        var target = Elements(workbook, "xl/_rels/workbook.xml.rels")
            .Where(xml => xml.GetAttribute("Id") == id)
            .Select(xml => xml.GetAttribute("Target"))
            .First() ?? "";
        return target.StartsWith('/') ? target[1..] : $"xl/{target}";
    }

    private static int ColumnOf(string cellName) =>
        cellName.TakeWhile(char.IsAsciiLetter).Aggregate(0, (sum, letter) => (sum * 26) + (letter & 31)) - 1;

    private static IEnumerable<XmlReader> Elements(ZipArchive workbook, string part)
    {
        var entry = workbook.Entries.First(entry => entry.FullName.Replace('\\', '/').Equals(part, StringComparison.OrdinalIgnoreCase));
        using var xml = XmlReader.Create(entry.Open(), new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit, CloseInput = true });
        while (xml.Read())
        {
            if (xml.Depth > Limits.XmlDepth)
                throw new InputRefusedException("", $"the workbook's XML is nested past the limit of {Limits.XmlDepth} levels");
            if (xml.NodeType == XmlNodeType.Element)
                yield return xml;
        }
    }

    private void ReadCells(IEnumerable<XmlReader> elements)
    {
        var (row, column, type) = (-1, -1, default(string));
        foreach (var xml in elements)
        {
            switch (xml.LocalName)
            {
                case "row" when xml.Depth == 2:
                    row = xml.GetAttribute("r") is { } number ? int.Parse(number, CultureInfo.InvariantCulture) - 1 : row + 1;
                    column = -1;
                    if (row is >= 0 and < Limits.SheetRows && (IsTrue(xml.GetAttribute("hidden")) || xml.GetAttribute("ht") == "0"))
                        HiddenRows.Add(row);
                    break;
                case "c" when xml.Depth == 3:
                    column = xml.GetAttribute("r") is { } name ? ColumnOf(name) : column + 1;
                    type = xml.GetAttribute("t");
                    if (type == "e")
                        Errors.Add((row, column));
                    if (type == "d" && LibraryMisses1904)
                        IsoDates.Add((row, column));
                    break;
                case "f" when xml.Depth == 4 && type != "str":
                    Errors.Add((row, column));
                    break;
                case "v" when xml.Depth == 4 && type != "e" && !xml.IsEmptyElement && Errors.Count > 0 && xml.Read() && xml.HasValue:
                    Errors.Remove((row, column));
                    break;
            }

            if (Errors.Count > Limits.SmallFileCells)
                throw new InputRefusedException("", $"the sheet has more than {Limits.SmallFileCells:N0} cells with errors");
            if (IsoDates.Count > Limits.SmallFileCells)
                throw new InputRefusedException("", $"the sheet has more than {Limits.SmallFileCells:N0} dates stored as text; save it as CSV");
        }
    }
}
