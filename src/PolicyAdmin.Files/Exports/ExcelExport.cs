using System.Globalization;
using System.Text.RegularExpressions;
using PolicyAdmin.Application.Reports;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Input;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace PolicyAdmin.Files.Exports;

/// <summary>One sheet, in which text is only ever text.</summary>
internal sealed partial class ExcelExport(Spreadsheet workbook)
{
    /// <summary>The carriage return is among them, since XML reads it as a line feed.</summary>
    private const string NotInXml = @"[\x00-\x08\x0B-\x1F\uFFFE\uFFFF]";

    /// <summary>Excel has no dates before 1900, and counts a 29 February in that year.</summary>
    private static readonly DateOnly FirstSafeDate = new(1900, 3, 1);

    private readonly StyleId _text = Style(workbook, "@");
    private readonly StyleId _date = Style(workbook, "yyyy-mm-dd");
    private readonly StyleId _instant = Style(workbook, "yyyy-mm-dd hh:mm:ss");
    private readonly StyleId[] _amounts = [.. Enumerable.Range(0, Money.MaxDecimals + 1).Select(decimals => Style(workbook, ("#,##0." + new string('0', decimals)).TrimEnd('.')))];

    public static async Task<long> WriteAsync(ExportTable table, Stream output, CancellationToken cancellation)
    {
        await using var workbook = await Spreadsheet.CreateNewAsync(output, cancellationToken: cancellation);
        var export = new ExcelExport(workbook);
        var sheet = new WorksheetOptions { FrozenRows = 1 };
        for (var column = 1; column <= table.Columns.Count; column++)
            sheet.Column(column).Width = 22;
        await workbook.StartWorksheetAsync(table.Name, sheet, cancellation);
        await workbook.AddHeaderRowAsync(table.Columns.Select(column => column.Name).ToArray(), workbook.AddStyle(new Style { Font = { Bold = true } }), cancellation);

        var count = 0L;
        await foreach (var row in table.Rows.WithCancellation(cancellation))
        {
            if (++count >= Limits.SheetRows)
                throw new InputRefusedException("--out", $"there are more rows than the {Limits.SheetRows - 1:N0} that an Excel sheet holds under its headings; export to .csv or .parquet");
            await workbook.AddRowAsync(Array.ConvertAll(row, export.ToCell), cancellation);
        }

        await workbook.FinishAsync(cancellation);
        return count;
    }

    private static StyleId Style(Spreadsheet workbook, string format) => workbook.AddStyle(new Style { Format = NumberFormat.Custom(format) });

    /// <summary>A workbook writes a character that XML cannot hold as <c>_x001B_</c>. So text that looks like such a code needs a code for its own underscore.</summary>
    private static string Encode(string text) => NeedsCode().Replace(text, match => $"_x{(int)match.ValueSpan[0]:X4}_");

    [GeneratedRegex($"{NotInXml}|_(?=x[0-9A-Fa-f]{{4}}(_|{NotInXml}))")]
    private static partial Regex NeedsCode();

    private Cell ToCell(object? value) => value switch
    {
        null => new Cell(default(string)),
        string text => new Cell(Encode(text), _text),
        bool flag => new Cell(flag),
        DateOnly date => date < FirstSafeDate ? new Cell(date.Iso(), _text) : new Cell(date.ToDateTime(default), _date),
        DateTimeOffset instant => new Cell(instant.UtcDateTime, _instant),

        // Excel would lose any digit after the fifteenth.
        decimal amount when Math.Abs(amount) > Money.FromMinorUnits(Money.MaxMinorUnits, amount.Scale) => new Cell(Money.Format(amount), _text),
        decimal amount => new Cell(double.Parse(Money.Format(amount), CultureInfo.InvariantCulture), _amounts[amount.Scale]),
        _ => new Cell(Convert.ToInt64(value, CultureInfo.InvariantCulture)),
    };
}
