using System.Globalization;
using System.Xml;
using System.Xml.Linq;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Rows;

namespace PolicyAdmin.Files.Tables;

/// <summary>The Society of Actuaries' XML format.</summary>
internal static class Xtbml
{
    public static SoaDocument Parse(Stream stream)
    {
        var root = Load(stream);
        if (!Is(root, "XTbML"))
            throw new InputRefusedException("", $"the file is XML with the root <{Fault.Excerpt(root.Name.LocalName)}>, not a mortality table; expected <XTbML>");
        var about = Children(root, "ContentClassification").FirstOrDefault();
        return new SoaDocument("XTbML", Text(about, "TableName"), Text(about, "ContentType"), [.. Children(root, "Table").Select(Part)]);
    }

    private static XElement Load(Stream stream)
    {
        // An editor that changes the encoding leaves the declaration as it was, so the bytes decide.
        var encoding = TextFile.EncodingOf(stream);
        stream.Position = 0;
        using var text = new StreamReader(stream, System.Text.Encoding.GetEncoding(encoding.CodePage is 1252 ? 28591 : encoding.CodePage), leaveOpen: true);
        var xml = text.ReadToEnd().TrimStart();
        var settings = new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit, XmlResolver = null };
        try
        {
            using (var scan = XmlReader.Create(new StringReader(xml), settings))
            {
                for (var nodes = 0; scan.Read(); nodes++)
                {
                    if (scan.Depth > Limits.XmlDepth || nodes > Limits.SmallFileCells)
                        throw new InputRefusedException("", $"the XML is past the limit of {Limits.XmlDepth} levels or {Limits.SmallFileCells:N0} nodes", ((IXmlLineInfo)scan).LineNumber);
                }
            }

            using var reader = XmlReader.Create(new StringReader(xml), settings);
            return XElement.Load(reader, LoadOptions.SetLineInfo);
        }
        catch (XmlException error)
        {
            throw xml.Contains("<!DOCTYPE", StringComparison.OrdinalIgnoreCase)
                ? new InputRefusedException("", "the file has a DOCTYPE, which is never read; expected XTbML with none, not a web page")
                : new InputRefusedException("", $"malformed XML: {error.Message}", error.LineNumber);
        }
    }

    private static SoaPart Part(XElement table)
    {
        var about = Children(table, "MetaData").FirstOrDefault();
        var axes = Children(about, "AxisDef").Select(axis => Text(axis, "AxisName") is { Length: > 0 } name ? name : axis.Attribute("id")?.Value ?? "");
        var cells = Children(table, "Values").Descendants().Where(element => Is(element, "Y")).Select(CellOf);
        return new SoaPart(Text(about, "TableDescription"), Text(about, "ScalingFactor"), [.. axes], [.. cells]);
    }

    private static SoaCell CellOf(XElement y)
    {
        var line = ((IXmlLineInfo)y).LineNumber;
        return y.Ancestors().Where(axis => Is(axis, "Axis") && axis.Attribute("t") is not null).ToList() switch
        {
            [] => new SoaCell(Place(y), null, Cell.Written(y.Value), line),
            [var row] => new SoaCell(Place(row), Place(y), Cell.Written(y.Value), line),
            _ => throw new InputRefusedException("", "the table has more than two axes; expected age, or age and duration", line),
        };
    }

    private static int Place(XElement element) =>
        int.TryParse(element.Attribute("t")?.Value, NumberStyles.Integer, CultureInfo.InvariantCulture, out var place) ? place
        : throw new InputRefusedException("t", $"found {new Cell(element.Attribute("t")?.Value ?? "").Quoted}; expected a whole age or duration", ((IXmlLineInfo)element).LineNumber);

    private static bool Is(XElement element, string name) => element.Name.LocalName.Equals(name, StringComparison.OrdinalIgnoreCase);

    private static IEnumerable<XElement> Children(XElement? parent, string name) => parent?.Elements().Where(child => Is(child, name)) ?? [];

    private static string Text(XElement? parent, string name) => Children(parent, name).FirstOrDefault()?.Value.Trim() ?? "";
}
