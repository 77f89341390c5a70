using PolicyAdmin.Application.Intake.Import;
using PolicyAdmin.Files.Tests.Support;

namespace PolicyAdmin.Files.Tests.Policies;

/// <summary>What a workbook says outside the values of its cells.</summary>
public sealed class WorkbookTests : SheetTest
{
    private static readonly object?[] Headings = ["policy", "product", "issue date", "age", "sum assured"];

    [Theory]
    [InlineData("true", 42428)]
    [InlineData("1", 42428)]
    [InlineData("false", 43890)]
    public async Task Dates_and_day_numbers_count_from_the_workbooks_day_0(string date1904, int dayNumber)
    {
        object?[] Row(object date) => ["A", "TERM", date, 40, 5];
        var isoDate = new Workbook.Xml("<c t='d' s='1'><v>2020-02-29</v></c>");
        var file = Workbook.Dated(date1904, Headings, Row(new DateOnly(2020, 2, 29)), Row(dayNumber), Row("2020-02-29"), Row(isoDate));

        Assert.Equal("2020-02-29|2020-02-29|2020-02-29|2020-02-29", (await Imported.FromAsync(new ImportOptions(Write(file)))).Values("issueDate"));
    }

    [Theory]
    [InlineData("sum assured", "\"Rp\"#,##0.00;[Red]-\"Rp\"#,##0.00", 25000, "sumAssured", "25000")]
    [InlineData("sum assured", "_-[$Rp-421]* #,##0_-;\\-[$Rp-421]* #,##0_-;_-[$Rp-421]* \"-\"_-;_-@_-", 25000, "sumAssured", "25000")]
    [InlineData("sum assured", "\"Rp. \"#,##0\",00\"", 25000, "sumAssured", "25000")]
    [InlineData("sum assured", "[$-409]#,##0.00_);\\(#,##0.00\\)", 25000, "sumAssured", "25000")]
    [InlineData("sum assured", "0.0,,\" juta\"", 25000000, "sumAssured", "25000000")]
    [InlineData("term", "0\" bulan\"", 24, "termYears", "2")]
    [InlineData("term", "0\" tahun\"", 24, "termYears", "24")]
    [InlineData("term", "\"s/d usia \"0", 65, "termYears", "25")]
    [InlineData("mortality percent", "+0%", 0.5, "mortalityPercent", "150")]
    [InlineData("mortality percent", "0%", 1.5, "mortalityPercent", "150")]
    public async Task A_number_means_what_its_format_shows(string heading, string format, double number, string field, string value)
    {
        var imported = await ImportFormattedAsync(heading, format, number);

        Assert.Equal(value, imported.Values(field));
        Assert.Empty(imported.Warnings);
    }

    [Theory]
    [InlineData("sum assured", "[$USD]\\ #,##0.00", "found \"2500 USD\"; expected an amount in IDR")]
    [InlineData("sum assured", "[$$-409]#,##0", "not in $")]
    [InlineData("sum assured", "_(\"$\"* #,##0.00_)", "not in $")]
    [InlineData("sum assured", "#,##0\\ [$€-407]", "not in EUR")]
    [InlineData("sum assured", "\\R\\M#,##0", "not in MYR")]
    [InlineData("sum assured", "\"Rp \"0\" juta\"", "thousands or millions")]
    [InlineData("sum assured", "0\"K\"", "thousands or millions")]
    [InlineData("sum assured", "#,##0\".000\"", "thousands or millions")]
    [InlineData("term", "0\" hari\"", "expected a whole number of years")]
    [InlineData("age", "0\" bulan\"", "expected a whole number of years")]
    [InlineData("frequency", "0\" months\"", "expected the payments in a year")]
    public async Task A_format_that_shows_another_unit_refuses_the_row_also_when_it_comes_back(string heading, string format, string cause)
    {
        var refusals = Path.Combine(Folder, "refused.csv");

        AssertOne(cause, (await ImportFormattedAsync(heading, format, 2500, refusals)).Errors);
        Assert.Equal(1, (await Imported.FromAsync(new ImportOptions(refusals))).Report.Refused.Count);
    }

    [Theory]
    [InlineData("sum assured", "#,##0,", "the sheet shows 1 amount in thousands or millions")]
    [InlineData("policy", "\"POL-\"0", "only the number was read")]
    public async Task A_format_that_shows_something_else_than_was_read_is_a_warning(string heading, string format, string warning)
    {
        var imported = await ImportFormattedAsync(heading, format, 25000);

        Assert.Contains("\"25000\"", Assert.Single(imported.Json), StringComparison.Ordinal);
        AssertOne(warning, imported.Warnings);
    }

    [Fact]
    public async Task Hidden_rows_are_imported_and_counted()
    {
        object?[] Row(string number) => [number, "TERM", "2020-01-15", 40, 5];
        object?[] Hidden(string how, string number) => [new Workbook.Xml($"</row><row {how}>"), .. Row(number)];
        var file = Workbook.Of(Headings, Row("A"), Hidden("hidden='true'", "B"), Hidden("hidden='1'", "C"), Hidden("hidden='false'", "D"));

        var imported = await Imported.FromAsync(new ImportOptions(Write(file)));

        Assert.Equal("A|B|C|D", imported.Values("policyNumber"));
        AssertOne("2 rows are hidden or filtered out", imported.Warnings);
    }

    private Task<Imported> ImportFormattedAsync(string heading, string format, double number, string? refusals = null)
    {
        var cells = Headings.Zip<object?, object?>(["A", "TERM", "2020-01-15", 40, 5]).Where(cell => !heading.Equals(cell.First)).ToList();
        var file = Workbook.WithFormat(format, [heading, .. cells.Select(cell => cell.First)], [Workbook.Formatted(number), .. cells.Select(cell => cell.Second)]);
        return Imported.FromAsync(new ImportOptions(Write(file)), refusals);
    }
}
