using System.IO.Compression;
using System.Security;
using System.Text;

namespace PolicyAdmin.Files.Tests.Support;

/// <summary>Writes .xlsx files part by part, so that a test can put in what no library would.</summary>
internal static class Workbook
{
    private const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    public static Xml Error { get; } = new("<c t='e'><f>VLOOKUP(A1,B:C,2)</f><v>#N/A</v></c>");

    public static Xml Percent(double share) => new($"<c s='2'><v>{share}</v></c>");

    public static Xml FiveDigits(int number) => new($"<c s='3'><v>{number}</v></c>");

    public static Xml Formula(string result) => new($"<c><f>1+1</f><v>{result}</v></c>");

    /// <summary>A number in the format that <see cref="WithFormat"/> is given.</summary>
    public static Xml Formatted(double number) => new($"<c s='4'><v>{number}</v></c>");

    public static byte[] WithFormat(string format, params object?[][] rows) => Of("0", "", [("Sheet1", rows)], format);

    /// <param name="date1904">The attribute as the workbook writes it.</param>
    /// <param name="rows">The sheet's rows.</param>
    public static byte[] Dated(string date1904, params object?[][] rows) => Of(date1904, "", [("Sheet1", rows)]);

    public static byte[] Of(params object?[][] rows) => Of(from1904: false, ("Sheet1", rows));

    public static byte[] Of(bool from1904, params (string Name, object?[][] Rows)[] sheets) => Of(from1904 ? "1" : "0", "", sheets);

    public static byte[] Merged(string range, object?[][] rows) => Of("0", $"<mergeCells><mergeCell ref='{range}'/></mergeCells>", [("Sheet1", rows)]);

    private static byte[] Of(string date1904, string afterCells, (string Name, object?[][] Rows)[] sheets, string format = "0")
    {
        var epoch = date1904 is "1" or "true" ? new DateOnly(1904, 1, 1) : new DateOnly(1899, 12, 30);
        string Cell(object? value) => value switch
        {
            null => "<c/>",
            Xml xml => xml.Text,
            string text => $"<c t='inlineStr'><is><t>{SecurityElement.Escape(text)}</t></is></c>",
            DateOnly date => $"<c s='1'><v>{date.DayNumber - epoch.DayNumber}</v></c>",
            _ => $"<c><v>{value}</v></c>",
        };

        return Zip(
        [
            ("xl/workbook.xml", $"<workbook {Main} xmlns:r='{Relations}'><workbookPr date1904='{date1904}'/><sheets>"
                + string.Concat(sheets.Select((sheet, index) => $"<sheet name='{sheet.Name}' sheetId='{index + 1}' r:id='r{index}'/>")) + "</sheets></workbook>"),
            ("xl/_rels/workbook.xml.rels", "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                + string.Concat(sheets.Select((_, index) => $"<Relationship Id='r{index}' Type='{Relations}/worksheet' Target='worksheets/sheet{index}.xml'/>")) + "</Relationships>"),
            ("xl/styles.xml", $"<styleSheet {Main}><numFmts><numFmt numFmtId='164' formatCode='00000'/>"
                + $"<numFmt numFmtId='165' formatCode='{SecurityElement.Escape(format)}'/></numFmts><cellXfs>"
                + string.Concat(new[] { 0, 14, 10, 164, 165 }.Select(id => $"<xf numFmtId='{id}' applyNumberFormat='1'/>")) + "</cellXfs></styleSheet>"),
            .. sheets.Select((sheet, index) => ($"xl/worksheets/sheet{index}.xml",
                $"<worksheet {Main}><sheetData>{string.Concat(sheet.Rows.Select(row => $"<row>{string.Concat(row.Select(Cell))}</row>"))}</sheetData>{afterCells}</worksheet>")),
        ]);
    }

    public static byte[] Zip(IEnumerable<(string Name, string Text)> parts)
    {
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, text) in parts)
            {
                using var part = archive.CreateEntry(name, CompressionLevel.NoCompression).Open();
                part.Write(Encoding.UTF8.GetBytes(text));
            }
        }

        return bytes.ToArray();
    }

    internal sealed record Xml(string Text);
}
