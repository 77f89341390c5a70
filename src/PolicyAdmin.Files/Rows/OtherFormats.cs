using System.IO.Compression;
using System.Text;
using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Files.Rows;

/// <summary>Names the kinds of file that people take for a workbook or CSV, and says what to do with them.</summary>
internal static class OtherFormats
{
    private const string SaveAgain = "save it as .xlsx or CSV";
    private const string Unpack = "unpack it first, as only gzip is read packed";

    /// <summary>How each begins, read as Latin-1.</summary>
    private static readonly (string Start, string Kind, string Advice)[] Signatures =
    [
        ("%PDF-", "a PDF document, which is binary data", "ask for the figures as .xlsx or CSV"),
        ("PAR1\u0015", "a Parquet file", SaveAgain),
        ("ARROW1\0", "an Arrow or Feather file", SaveAgain),
        ("SQLite format 3", "an SQLite database", SaveAgain),
        ("\0\u0001\0\0Standard ", "an Access database", SaveAgain),
        ("7z\u00bc\u00af", "a 7-Zip archive", Unpack),
        ("Rar!\u001a", "a RAR archive", Unpack),
        ("BZh91AY", "packed with bzip2", Unpack),
        ("\u00fd7zXZ", "packed with xz", Unpack),
        ("(\u00b5/\u00fd", "packed with Zstandard", Unpack),
    ];

    /// <summary>Refuses a file that is neither a workbook nor rows of text, where its first bytes say what it is.</summary>
    public static void Refuse(Stream stream)
    {
        var start = Encoding.Latin1.GetString(TextFile.Start(stream, 4096));
        foreach (var (signature, kind, advice) in Signatures)
        {
            if (start.StartsWith(signature, StringComparison.Ordinal))
                throw Refusal(kind, advice);
        }

        bool Has(string text) => start.Contains(text, StringComparison.OrdinalIgnoreCase);
        if (Has("\0ustar"))
            throw Refusal("a tar archive", Unpack);
        if (TextFile.FirstCharacter(stream) != '<')
            return;
        if (Has("opendocument"))
            throw Refusal("an OpenDocument file (.fods)", SaveAgain);
        if (Has("<html") || Has("<table") || Has("<?xml"))
            throw Refusal("a web page or XML, whatever its name says", $"open it in a spreadsheet, and {SaveAgain}");
    }

    /// <summary>Refuses a zip archive that is not an .xlsx workbook.</summary>
    public static void Refuse(ZipArchive archive)
    {
        bool Has(string part) => archive.Entries.Any(
            entry => entry.FullName.Replace('\\', '/').StartsWith(part, StringComparison.OrdinalIgnoreCase));

        if (Has("xl/workbook.bin"))
            throw Refusal("a binary Excel workbook (.xlsb)", SaveAgain);
        if (Has("xl/"))
            return;
        if (Has("content.xml"))
            throw Refusal("an OpenDocument file (.ods), as LibreOffice saves by default", SaveAgain);
        if (Has("Index/Document.iwa") || Has("Index.zip"))
            throw Refusal("an Apple Numbers file", "export it as .xlsx or CSV");
        if (Has("word/") || Has("ppt/"))
            throw Refusal("a Word or PowerPoint document", $"copy its table to a spreadsheet, and {SaveAgain}");
        throw Refusal("a zip archive and not a workbook", Unpack);
    }

    private static InputRefusedException Refusal(string kind, string advice) => new("", $"the file is {kind}; {advice}");
}
