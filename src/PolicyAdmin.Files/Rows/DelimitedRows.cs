using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;
using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Files.Rows;

/// <summary>Text whose cells are separated by commas, semicolons, tabs, bars or runs of spaces.</summary>
internal sealed partial class DelimitedRows : RowFile
{
    public const char Spaces = ' ';

    /// <summary>For a single column. The reader lets no NUL through, so this separates nothing.</summary>
    private const char NoDelimiter = '\0';

    private readonly Stream _stream;
    private readonly Encoding _encoding;
    private readonly char _delimiter;

    public DelimitedRows(Stream stream)
    {
        (_stream, _encoding) = (stream, TextFile.EncodingOf(stream));
        using var text = TextFile.Read(stream, _encoding);
        var sample = new char[1 << 16];
        _delimiter = FindDelimiter(new string(sample, 0, text.ReadBlock(sample, 0, sample.Length)));
    }

    public override char? Delimiter => _delimiter;

    public override bool IsCodePage => _encoding.IsSingleByte;

    public override string Description => $"{_encoding.WebName} text " + _delimiter switch
    {
        ',' => "with commas",
        ';' => "with semicolons",
        '\t' => "with tabs",
        '|' => "with bars",
        Spaces => "with spaces",
        _ => "in one column",
    };

    public override IEnumerable<Row> Rows()
    {
        var line = 1L;
        using var parser = new CsvParser(TextFile.Read(_stream, _encoding), new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = (_delimiter == Spaces ? NoDelimiter : _delimiter).ToString(),
            Mode = _delimiter == Spaces ? CsvMode.NoEscape : CsvMode.RFC4180,
            IgnoreBlankLines = false,
            TrimOptions = TrimOptions.Trim,
            MaxFieldSize = Limits.LineLength,
            BufferSize = 1 << 16,
            BadDataFound = bad =>
            {
                // A stray quotation mark within a line does no harm. One that is left open swallows the rows after it.
                if (bad.Field.AsSpan().TrimEnd().ContainsAny('\r', '\n'))
                    throw UnclosedQuote(line);
            },
        });

        for (; Advance(parser, line); line = parser.RawRow + 1)
        {
            var cells = _delimiter == Spaces ? [.. SpacedCell().Matches(parser[0]).Select(match => Cell.Written(match.Value.Trim('"')))] : Cells(parser, line);
            CheckWidth(cells.Length, line);
            var row = new Row(line, cells);
            if (row.Width > 0 && !(line == 1 && row.Width == 1 && row[0].Text.StartsWith("sep=", StringComparison.OrdinalIgnoreCase)))
                yield return row;
        }
    }

    private Cell[] Cells(CsvParser parser, long line)
    {
        if (parser.RawRow > line && parser.RawRecord.AsSpan().Count('"') % 2 == 1)
            throw UnclosedQuote(line);
        var cells = new Cell[parser.Count];
        for (var column = 0; column < cells.Length; column++)
            cells[column] = Cell.Written(SpreadsheetText.Unguard(parser[column]));

        // Ditto marks on two rows make one valid cell, which has swallowed a whole row's worth of separators.
        if (parser.RawRow > line && cells.Length > 2 && Array.Exists(parser.Record ?? [], text =>
            text is [var first, ..] && (first is '\r' or '\n' || first == _delimiter) && text.AsSpan().Count(_delimiter) >= cells.Length - 1))
        {
            throw UnclosedQuote(line);
        }

        return cells;
    }

    private static bool Advance(CsvParser parser, long line)
    {
        try
        {
            return parser.Read();
        }
        catch (MaxFieldSizeException)
        {
            throw new InputRefusedException("", $"a cell is longer than the limit of {Limits.LineLength:N0} characters; a quotation mark may be left open", line);
        }
    }

    private static InputRefusedException UnclosedQuote(long line) => new("", "a quotation mark is opened and not properly closed, so the rows after it cannot be told apart", line);

    /// <summary>The mark that is on the most lines. A comma between digits may be part of a number, and counts only where nothing else splits the line.</summary>
    private static char FindDelimiter(string sample)
    {
        if (Declaration().Match(sample) is { Success: true } declared)
            return declared.Groups[1].Value[0];

        var lines = QuotedCell().Replace(sample, "x").Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries).Where(line => !string.IsNullOrWhiteSpace(line)).ToList();
        if (lines is [var heading, _, ..] && !heading.Contains(',') && !OneNumber().IsMatch(heading) && lines.Skip(1).All(OneNumber().IsMatch))
            return NoDelimiter;

        var (delimiter, count) = "\t;|, ".Select(mark => (mark, count: lines.Count(line => Splits(mark, line)))).MaxBy(candidate => candidate.count);
        return count == 0 ? NoDelimiter : delimiter;
    }

    private static bool Splits(char mark, string line) => mark switch
    {
        Spaces => SpacedNumbers().IsMatch(line),
        ',' when line.AsSpan().Trim().ContainsAny("\t;|") || SpacedNumbers().IsMatch(line) => CommaOutsideNumber().IsMatch(line),
        _ => line.Contains(mark),
    };

    [GeneratedRegex("""^"?sep=([,;\t|])""", RegexOptions.IgnoreCase)]
    private static partial Regex Declaration();

    [GeneratedRegex("\"[^\"]*\"")]
    private static partial Regex QuotedCell();

    [GeneratedRegex("\"[^\"]*\"|\\S+")]
    private static partial Regex SpacedCell();

    [GeneratedRegex(@"^\s*-?[0-9]+(,[0-9]+)?\s?%?\s*$")]
    private static partial Regex OneNumber();

    [GeneratedRegex(@"^\s*[0-9][-0-9/.+]*(\s+-?[.0-9]([-+0-9.,eE]*[0-9])?%?)+\s*$", RegexOptions.NonBacktracking)]
    private static partial Regex SpacedNumbers();

    [GeneratedRegex("(?<![0-9]),|,(?![0-9])")]
    private static partial Regex CommaOutsideNumber();
}
