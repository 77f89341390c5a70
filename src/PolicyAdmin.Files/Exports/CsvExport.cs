using System.Buffers;
using System.Globalization;
using System.Text;
using PolicyAdmin.Application.Reports;
using PolicyAdmin.Core;
using PolicyAdmin.Files.Rows;

namespace PolicyAdmin.Files.Exports;

/// <summary>RFC 4180 in UTF-8.</summary>
public static class CsvExport
{
    // Semicolons and tabs too: a spreadsheet that separates cells by them could otherwise find a formula in the middle of a text.
    // Some readers also end a line at a form feed or at one of Unicode's separators.
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create("\",;\t\r\n\v\f\u0085\u2028\u2029");

    /// <summary>Gives the number of rows. It only ever writes asynchronously, as an HTTP response requires.</summary>
    public static async Task<long> WriteAsync(ExportTable table, Stream output, CancellationToken cancellation)
    {
        var text = new StringBuilder().AppendJoin(',', table.Columns.Select(column => Text(column.Name))).Append("\r\n");
        var count = 0L;
        await foreach (var row in table.Rows.WithCancellation(cancellation))
        {
            text.AppendJoin(',', row.Select(Format)).Append("\r\n");
            count++;
            if (text.Length > 1 << 15)
                await FlushAsync(text, output, cancellation);
        }

        await FlushAsync(text, output, cancellation);
        return count;
    }

    internal static string Text(string text)
    {
        var guarded = SpreadsheetText.Guard(text);
        return guarded.AsSpan().ContainsAny(NeedQuotes) ? $"\"{guarded.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : guarded;
    }

    private static string Format(object? cell) => cell switch
    {
        null => "",
        string text => Text(text),
        bool flag => flag ? "true" : "false",
        DateOnly date => date.Iso(),
        DateTimeOffset instant => instant.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFFF'Z'", CultureInfo.InvariantCulture),
        _ => ((IFormattable)cell).ToString(null, CultureInfo.InvariantCulture),
    };

    private static async Task FlushAsync(StringBuilder text, Stream output, CancellationToken cancellation)
    {
        await output.WriteAsync(Encoding.UTF8.GetBytes(text.ToString()), cancellation);
        text.Clear();
    }
}
