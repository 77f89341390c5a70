using System.Text;
using PolicyAdmin.Application.Intake.Import;
using PolicyAdmin.Core.Assumptions;
using PolicyAdmin.Files.Rates;
using PolicyAdmin.Files.Tables;
using PolicyAdmin.Files.Tests.Support;

namespace PolicyAdmin.Files.Tests.Rows;

/// <summary>Packed files, mixed encodings, and files that only look like a workbook.</summary>
public sealed class ContainerTests : FileTest
{
    private const string Policies = "policy,product,issue date,age,sum assured,reference,name\nA,TERM,2020-01-15,40,5,";

    [Fact]
    public async Task Every_reader_takes_a_gzipped_file()
    {
        var policies = new ImportOptions(Write(Packed($"{Policies},"), "book.csv.gz"));
        var workbook = new ImportOptions(Write(Gzipped(await File.ReadAllBytesAsync(TestData.Case("dates-from-1904.xlsx"))), "book.xlsx.gz"));
        var events = new ImportOptions(Write([.. Packed("# two members\n{}\n"), .. Packed("{\"a\": 1}\n")], "events.jsonl.gz"));

        Assert.Equal("A", (await Imported.FromAsync(policies)).Values("policyNumber"));
        Assert.Equal("2020-02-29", (await Imported.FromAsync(workbook)).Values("issueDate"));
        Assert.Equal(["{}", "{\"a\": 1}"], (await Imported.FromAsync(events)).Json);
        Assert.Equal([0.1, 1], MortalityFiles.Read(new TableFile(Write(Packed("age,qx\n60,0.1\n61,1\n")))).Rates.Q);
        Assert.Equal([0.05, 0.04, 0.045], RateFiles.Read(new RateFile(Write(Packed("year,rate\n2020,0.05\n2021,0.04\n2022,0.045\n")))).Rates);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(8)]
    [InlineData(20)]
    public void A_gzipped_file_that_was_cut_short_is_refused(int lost) =>
        AssertRefused("damaged or cut short", () => Imported.Open(new ImportOptions(Write(Packed($"{Policies},")[..^lost]))));

    [Theory]
    [InlineData("content.xml", "OpenDocument file (.ods)")]
    [InlineData("xl/workbook.bin", ".xlsb")]
    [InlineData("Index/Document.iwa", "Apple Numbers")]
    [InlineData("word/document.xml", "Word")]
    [InlineData("policies.csv", "a zip archive and not a workbook; unpack it")]
    public void A_zip_file_that_is_no_workbook_is_named(string part, string kind) =>
        AssertRefused(kind, () => Imported.Open(new ImportOptions(Write(Workbook.Zip([(part, "<a/>")]), "book.xlsx"))));

    [Theory]
    [InlineData("<html><body><table><tr><td>policy", "a web page or XML")]
    [InlineData("<?xml version='1.0'?><a xmlns='urn:oasis:names:tc:opendocument:xmlns:office:1.0'/>", "OpenDocument")]
    [InlineData("PAR1\u0015\u0004", "Parquet")]
    public void So_is_any_other_file_that_says_what_it_is(string start, string kind) =>
        AssertRefused(kind, () => Imported.Open(new ImportOptions(Write(start, "book.xls"))));

    [Fact]
    public async Task A_cell_with_two_encodings_is_refused()
    {
        var imported = await Imported.FromAsync(new ImportOptions(TestData.Case("mixed-encoding.csv")));

        Assert.Empty(imported.Json);
        AssertOne("mixes UTF-8 with another encoding", imported.Errors);
    }

    [Fact]
    public async Task A_mix_in_a_column_that_is_not_read_does_no_harm()
    {
        var file = Write([.. Encode($"{Policies}Café,", "windows-1252"), .. Encode("Mühle", "utf-8")]);

        Assert.Equal("Café", (await Imported.FromAsync(new ImportOptions(file))).Values("reference"));
    }

    private static byte[] Packed(string text) => Gzipped(Encoding.UTF8.GetBytes(text));
}
