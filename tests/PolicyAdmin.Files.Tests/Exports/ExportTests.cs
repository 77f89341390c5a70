using System.IO.Compression;
using System.Text;
using System.Xml.Linq;
using ExcelDataReader;
using Parquet;
using PolicyAdmin.Actuarial;
using PolicyAdmin.Application.Reports;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Exports;
using PolicyAdmin.Files.Tests.Support;

namespace PolicyAdmin.Files.Tests.Exports;

public sealed class ExportTests : FileTest
{
    private static readonly Sample[] Samples =
    [
        new("007", 3, new DateOnly(2024, 2, 29), new DateTimeOffset(2024, 3, 1, 1, 0, 0, TimeSpan.FromHours(7)), true, -1234.50m, ReserveMethod.FullPreliminaryTerm, new Part([1, 2])),
        new("=1+\"1\",é", null, new DateOnly(1899, 1, 1), null, false, 12345678901234567.89m, ReserveMethod.Illinois, null),
    ];

    [Fact]
    public async Task CSV_has_exact_amounts_and_no_formulas() => Assert.Equal(
        "policy_number,years,date,at,held,amount,method,part_ages\r\n"
        + "007,3,2024-02-29,2024-02-29T18:00:00Z,true,-1234.50,fullPreliminaryTerm,\"[1,2]\"\r\n"
        + "\"'=1+\"\"1\"\",é\",,1899-01-01,,false,12345678901234567.89,illinois,\r\n",
        await File.ReadAllTextAsync(await ExportAsync("out.csv", Samples)));

    [Theory]
    [InlineData("+1", "'+1")]
    [InlineData("-1", "'-1")]
    [InlineData("@A", "'@A")]
    [InlineData(" =A", "' =A")]
    [InlineData("a;=B", "\"a;=B\"")]
    public async Task Text_that_a_spreadsheet_would_calculate_is_guarded(string text, string expected) =>
        Assert.Equal(["text", expected], await File.ReadAllLinesAsync(await ExportAsync("out.csv", [new { Text = text }])));

    [Fact]
    public async Task Excel_has_numbers_as_numbers_and_text_as_text()
    {
        await using var workbook = await ZipFile.OpenReadAsync(await ExportAsync("out.XLSX", Samples));
        var sheet = XElement.Load(await workbook.GetEntry("xl/worksheets/sheet1.xml")!.OpenAsync());
        var rows = sheet.Descendants(sheet.Name.Namespace + "row").Skip(1).Select(row => string.Join('|', row.Elements().Select(cell => (string?)cell.Attribute("t") == "inlineStr" ? $"<{cell.Value}>" : cell.Value)));

        Assert.Equal(["<007>|3|45351|45351.75|1|-1234.5|<fullPreliminaryTerm>|<[1,2]>", "<=1+\"1\",é>||<1899-01-01>||0|<12345678901234567.89>|<illinois>|"], rows);
        Assert.Empty(sheet.Descendants(sheet.Name.Namespace + "f"));
    }

    [Theory]
    [InlineData("_x0041_", "_x005F_x0041_")]
    [InlineData("_x000d__x005F_x0041_", "_x005F_x000d__x005F_x005F_x005F_x0041_")]
    [InlineData("_x0041\u001b[2J\r\n", "_x005F_x0041_x001B_[2J_x000D_\n")]
    [InlineData("a_x41_b\t\u009b\u202e\uffff", "a_x41_b\t\u009b\u202e_xFFFF_")]
    public async Task Text_comes_back_from_Excel_unchanged(string text, string inXml)
    {
        var path = await ExportAsync("out.xlsx", [new { Text = text }]);

        await using var workbook = await ZipFile.OpenReadAsync(path);
        var sheet = XElement.Load(await workbook.GetEntry("xl/worksheets/sheet1.xml")!.OpenAsync());
        Assert.Equal(inXml, sheet.Descendants(sheet.Name.Namespace + "t").Last().Value);

        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var reader = ExcelReaderFactory.CreateReader(File.OpenRead(path));
        Assert.True(reader.Read() && reader.Read());
        Assert.Equal(text, reader.GetString(0));
    }

    [Fact]
    public async Task Parquet_has_decimals_dates_and_nulls()
    {
        await using var reader = await ParquetReader.CreateAsync(await ExportAsync("out.parquet", Samples));
        using var group = reader.OpenRowGroupReader(0);
        async Task<T?[]> Column<T>(int index)
            where T : struct
        {
            var cells = new T?[Samples.Length];
            await group.ReadAsync<T>(reader.Schema.DataFields[index], cells.AsMemory());
            return cells;
        }

        var numbers = new string?[Samples.Length];
        await group.ReadAsync(reader.Schema.DataFields[0], numbers.AsMemory());
        Assert.Equal(Samples.Select(sample => sample.PolicyNumber), numbers);
        Assert.Equal([3, null], await Column<long>(1));
        Assert.Equal([new DateTime(2024, 2, 29), new DateTime(1899, 1, 1)], await Column<DateTime>(2));
        Assert.Equal([new DateTime(2024, 2, 29, 18, 0, 0), null], await Column<DateTime>(3));
        Assert.Equal([-1234.50m, 12345678901234567.89m], await Column<decimal>(5));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(120_001)]
    public async Task Parquet_keeps_every_row(int count)
    {
        await using var reader = await ParquetReader.CreateAsync(await ExportAsync("out.parquet", Enumerable.Range(0, count).Select(number => new { number })));
        Assert.Equal(count, reader.RowGroups.Sum(group => group.RowCount));
    }

    [Fact]
    public async Task More_rows_than_a_sheet_holds_is_said()
    {
        var refusal = await Assert.ThrowsAsync<InputRefusedException>(() => ExportAsync("out.xlsx", Enumerable.Repeat(new { Held = true }, 1_048_576)));

        Assert.Contains("1,048,575", refusal.Message, StringComparison.Ordinal);
        Assert.Empty(Directory.GetFiles(Folder));
    }

    [Theory]
    [InlineData("out.csv")]
    [InlineData("out.xlsx")]
    [InlineData("out.parquet")]
    public async Task A_failed_export_leaves_the_old_file_and_no_other(string name)
    {
        var old = Write("old", name);

        await Assert.ThrowsAsync<TimeoutException>(() => ExportAsync(name, Enumerable.Range(0, 70_000).Select(number => number < 60_000 ? new { number } : throw new TimeoutException())));

        Assert.Equal([old], Directory.GetFiles(Folder));
        Assert.Equal("old", await File.ReadAllTextAsync(old));
    }

    [Theory]
    [InlineData("out.xls", ".csv, .xlsx, .parquet")]
    [InlineData("missing/out.csv", "there is no folder")]
    public async Task A_wrong_name_is_refused(string name, string cause) =>
        Assert.Contains(cause, (await Assert.ThrowsAsync<InputRefusedException>(() => ExportAsync(name, Samples))).Message, StringComparison.Ordinal);

    private async Task<string> ExportAsync<T>(string name, IEnumerable<T> records)
        where T : class
    {
        var path = Path.Combine(Folder, name);
        await ExportFiles.WriteAsync(ExportTable.Of("sheet", records.ToAsyncEnumerable()), path, default);
        return path;
    }

    private sealed record Part(int[] Ages);

    private sealed record Sample(string PolicyNumber, int? Years, DateOnly Date, DateTimeOffset? At, bool Held, decimal Amount, ReserveMethod Method, Part? Part);
}
