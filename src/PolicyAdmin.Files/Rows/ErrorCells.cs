using System.Globalization;
using System.IO.Compression;
using System.Xml;
using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Files.Rows;

/// <summary>
/// Finds the cells of an .xlsx sheet that hold an error such as #N/A, or a formula that was never calculated.
/// ExcelDataReader gives both as empty, and an empty cell would quietly give a field its default.
/// </summary>
internal static class ErrorCells
{
    /// <summary>Gives their rows and columns, counted from 0.</summary>
    public static HashSet<(int Row, int Column)> Find(ZipArchive workbook, string sheet)
    {
        var id = Elements(workbook, "xl/workbook.xml").Where(xml => xml.LocalName == "sheet" && xml.GetAttribute("name") == sheet)
            .Select(xml => xml.GetAttribute("id", "http://schemas.openxmlformats.org/officeDocument/2006/relationships")).First();
        var target = Elements(workbook, "xl/_rels/workbook.xml.rels").Where(xml => xml.GetAttribute("Id") == id).Select(xml => xml.GetAttribute("Target")).First() ?? "";

        var found = new HashSet<(int, int)>();
        var (row, column, type) = (-1, -1, default(string));
        foreach (var xml in Elements(workbook, target.StartsWith('/') ? target[1..] : $"xl/{target}"))
        {
            switch (xml.LocalName)
            {
                case "row" when xml.Depth == 2:
                    (row, column) = (xml.GetAttribute("r") is { } number ? int.Parse(number, CultureInfo.InvariantCulture) - 1 : row + 1, -1);
                    break;
                case "c" when xml.Depth == 3:
                    column = xml.GetAttribute("r") is { } name ? name.TakeWhile(char.IsAsciiLetter).Aggregate(0, (sum, letter) => (sum * 26) + (letter & 31)) - 1 : column + 1;
                    if ((type = xml.GetAttribute("t")) == "e")
                        found.Add((row, column));
                    break;
                case "f" when xml.Depth == 4 && type != "str":
                    found.Add((row, column));
                    break;
                case "v" when xml.Depth == 4 && type != "e" && !xml.IsEmptyElement && found.Count > 0 && xml.Read() && xml.HasValue:
                    found.Remove((row, column));
                    break;
            }

            if (found.Count > Limits.SmallFileCells)
                throw new InputRefusedException("", $"the sheet has more than {Limits.SmallFileCells:N0} cells with errors");
        }

        return found;
    }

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
}
