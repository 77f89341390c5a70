using System.Buffers.Binary;
using PolicyAdmin.Application.Intake.Import;
using PolicyAdmin.Core.Assumptions;
using PolicyAdmin.Files.Tables;
using PolicyAdmin.Files.Tests.Support;

namespace PolicyAdmin.Files.Tests;

public sealed class LimitTests : FileTest
{
    [Theory]
    [InlineData("", "x", 2 << 20, "a line is longer than the limit")]
    [InlineData("age,qx\n\"", "x\n", 1 << 20, "quotation mark")]
    [InlineData("age", ",x", 3_000, "the limit is 2,000")]
    [InlineData("", "1,2,3,4\n", 600_000, "limit of 2,000,000 cells")]
    [InlineData("", "\n", 33 << 20, "the limit is 32 MB")]
    [InlineData("<XTbML>", "<a>", 100_000, "32 levels")]
    [InlineData("%PDF-1.7 ", "\0", 1, "binary data")]
    [InlineData("PK\u0003\u0004", "x", 100, "cannot be read as an Excel workbook")]
    [InlineData("", "", 0, "is empty")]
    public void A_table_past_a_limit_is_refused(string start, string part, int times, string cause) =>
        AssertRefused(cause, () => MortalityFiles.Read(new TableFile(Write(start + string.Concat(Enumerable.Repeat(part, times))))));

    [Theory]
    [InlineData("{}\n\"", 'x', "line 2: a line or event is longer than the limit")]
    [InlineData("[", '[', "malformed JSON")]
    public void Events_past_a_limit_are_refused(string start, char fill, string cause) =>
        AssertRefused(cause, () => Imported.Open(new ImportOptions(Write(start + new string(fill, 2 << 20), "events.json"))));

    [Theory]
    [InlineData("xl/worksheets/sheet1.xml", 3_000_000_000, "limit of 2 GB")]
    [InlineData("xl/sharedStrings.xml", 300_000_000, "limit of 256 MB")]
    public void A_workbook_is_refused_by_its_unpacked_size_before_it_is_unpacked(string part, uint size, string cause)
    {
        var bytes = Workbook.Zip([(part, "<a/>")]);
        const int UnpackedSizeInDirectory = 24;
        BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(bytes.AsSpan().IndexOf("PK\u0001\u0002"u8) + UnpackedSizeInDirectory), size);

        AssertRefused(cause, () => Imported.Open(new ImportOptions(Write(bytes))));
    }

    [Fact]
    public void A_gzipped_file_is_limited_by_its_unpacked_size() =>
        AssertRefused("unpacks to more than the limit of 32 MB", () => MortalityFiles.Read(new TableFile(Write(Gzipped(new byte[33 << 20])))));

    [Fact]
    public void A_row_number_beyond_any_sheet_is_refused() =>
        AssertRefused("Excel's last", () => Imported.Open(new ImportOptions(Write(Workbook.Of([new Workbook.Xml("</row><row r='2000000000'>"), "x"])))));
}
