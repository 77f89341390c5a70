using PolicyAdmin.Application.Intake.Import;
using PolicyAdmin.Files.Tests.Support;

namespace PolicyAdmin.Files.Tests.Policies;

/// <summary>One column at a time, with its cells separated by bars.</summary>
public sealed class WrittenValueTests : FileTest
{
    private static readonly string[] Others = ["productCode=TERM", "issueDate=2020-01-01", "sumAssured=1000", "age=40"];

    [Theory]
    [InlineData("sumAssured", "50.000.000|250.000", "50000000|250000")]
    [InlineData("sumAssured", "50,000,000|250,000", "50000000|250000")]
    [InlineData("sumAssured", "1.234,56|1.234", "1234.56|1234")]
    [InlineData("sumAssured", "1,234.50|1,234|1000.00", "1234.5|1234|1000")]
    [InlineData("sumAssured", "1234.567|1.234", "1234.567|1.234")]
    [InlineData("sumAssured", "Rp 500.000|Rp750.000,-|Rp. 5.000|IDR 1.000", "500000|750000|5000|1000")]
    [InlineData("sumAssured", "1 234 567,5|1\u00a0000|1'000", "1234567.5|1000|1000")]
    [InlineData("sumAssured", "12,34,567|1e+06|1.5E7|1.234567E+06", "1234567|1000000|15000000|1234567")]
    [InlineData("issueDate", "03/04/2020|13/04/2020", "2020-04-03|2020-04-13")]
    [InlineData("issueDate", "3/4/2020|4/13/2020 12:00:00 AM", "2020-03-04|2020-04-13")]
    [InlineData("issueDate", "03.04.2020|29-02-2020|05/05/2020", "2020-04-03|2020-02-29|2020-05-05")]
    [InlineData("issueDate", "2020-04-03|2020/4/3|20200403|2020-04-03T00:00:00Z|2020-04-03 23:30:00+07:00|43924", "2020-04-03|2020-04-03|2020-04-03|2020-04-03|2020-04-03|2020-04-03")]
    [InlineData("issueDate", "17 Agustus 2020|Senin, 4 Mei 2020|3-OKT-2020|March 4th, 2020|04Feb2018", "2020-08-17|2020-05-04|2020-10-03|2020-03-04|2018-02-04")]
    [InlineData("sex", "M|f|Male|L|P|Laki-laki|perempuan|Pria|wanita|", "male|female|male|male|female|male|female|male|female|")]
    [InlineData("sex", "P|W", "male|female")]
    [InlineData("termYears", "10|10.0|10,00|20 tahun|5 years|-|seumur hidup", "10|10|10|20|5||")]
    [InlineData("termYears", "120 months|24 bulan|36 bln|TO_65|to age 60|s/d usia 55|Sampai umur 70 tahun|s.d. 50", "10|2|3|25|20|15|30|10")]
    [InlineData("premiumYears", "PAY_10|Pay 5|20-pay|15PAY|PAY_TO_65|sekaligus|life pay", "10|5|20|15|25|1|")]
    [InlineData("premiumYears", @"\N|NULL|NA|NaN|<NA>|N/A|5", "||||||5")]
    [InlineData("riskClass", @"\N|NULL|NA|NaN|preferred", "||||preferred")]
    [InlineData("reference", @"\N|NULL|NA|NaN|-", @"\N|NULL|NA|NaN|")]
    [InlineData("productCode", "end|Term|TWIN|twin", "END|TERM|TWIN|twin")]
    [InlineData("mortalityPercent", "+50%|+100|+25|'+12,5%|+0|standard|150", "150|200|125|112.5|||150")]
    [InlineData("sumAssured", "1234.567|2345.678|1.250", "1234.567|2345.678|1.25")]
    [InlineData("issueDate", "01/02/2020|01/03/2020|01/04/2020|15/04/2020", "2020-02-01|2020-03-01|2020-04-01|2020-04-15")]
    [InlineData("paymentsPerYear", "12|Monthly|tahunan|Semi-annual|triwulan|4x|sekaligus", "12|12|1|2|4|4|1")]
    [InlineData("mortalityPercent", "150|150 %|112,5", "150|150|112.5")]
    [InlineData("reference", "007|'007|\"=\"\"007\"\"\"|A 1/2|'=1+1", "007|007|007|A 1/2|=1+1")]
    public async Task The_whole_column_decides_how_its_cells_are_read(string field, string cells, string expected) =>
        Assert.Equal(expected, (await Imported.FromAsync(Column(field, cells))).Values(field));

    [Theory]
    [InlineData("sumAssured", "1.234|500", "--decimal-mark")]
    [InlineData("sumAssured", "250,000|100,000", "--decimal-mark")]
    [InlineData("sumAssured", "250.000|100.000|50.00", "--decimal-mark")]
    [InlineData("sumAssured", "1,000,000|250.000", "--decimal-mark")]
    [InlineData("sumAssured", "1,000,000|2.000.000", "mixes number forms")]
    [InlineData("issueDate", "03/04/2020|05/06/2020|2020-01-31", "--date-order")]
    [InlineData("issueDate", "13/04/2020|04/13/2020", "mixes date forms")]
    [InlineData("sumAssured", "250.000|500.000|1000.000", "line 4: column 2 \"sumAssured\": \"1000.000\" may be mistyped")]
    [InlineData("sumAssured", "250,000|1000,000", "\"1000,000\" may be mistyped")]
    [InlineData("sumAssured", "250.000|125.500|75.0000", "\"75.0000\" may be mistyped")]
    [InlineData("sumAssured", "250.000|500.000|0.750", "\"0.750\" may be mistyped")]
    [InlineData("issueDate", "01/02/2020|01/03/2020|01/04/2020|01/13/2020", "\"01/13/2020\" may be mistyped")]
    [InlineData("issueDate", "1/2/2020|2/3/2020|3/4/2020|4/5/2020|5/6/2020|6/7/2020|7/8/2020|8/9/2020|9/21/2020", "--date-order")]
    [InlineData("issueDate", "4-Feb-18", "--latest-year")]
    [InlineData("sex", "L|P|W", "perempuan or pria")]
    public void Real_doubt_stops_the_import_and_names_what_settles_it(string field, string cells, string cause) => AssertRefused(cause, () => Imported.Open(Column(field, cells)));

    [Theory]
    [InlineData("sumAssured", "1.234", DecimalMark.Comma, null, "1234")]
    [InlineData("sumAssured", "1.234", DecimalMark.Point, null, "1.234")]
    [InlineData("sumAssured", "250.000|500.000|1000.000", DecimalMark.Comma, null, "250000|500000")]
    [InlineData("issueDate", "01/02/2020|01/03/2020|01/04/2020|01/13/2020", null, DateOrder.DayFirst, "2020-02-01|2020-03-01|2020-04-01")]
    [InlineData("issueDate", "03/04/2020", null, DateOrder.DayFirst, "2020-04-03")]
    [InlineData("issueDate", "03/04/30|03/04/31", null, DateOrder.MonthFirst, "2030-03-04|1931-03-04")]
    public async Task An_option_settles_the_doubt(string field, string cells, DecimalMark? mark, DateOrder? order, string expected) =>
        Assert.Equal(expected, (await Imported.FromAsync(Column(field, cells) with { Forms = new WrittenForms(mark, order, 2030) })).Values(field));

    [Theory]
    [InlineData("sumAssured", "|-5|(5)|5 juta|5k|5%|1.23457E+11|12.34.56|1,23,4|1e99|#N/A|$ 5|5 EUR|1 23")]
    [InlineData("issueDate", "|2021-02-29|31 April 2020|2020|0001-01-01|2020-04-03T17:00:00Z|soon")]
    [InlineData("termYears", "10.5|126 months|520 weeks|ten|#REF!")]
    [InlineData("paymentsPerYear", "S|weekly")]
    [InlineData("sex", "1|X")]
    [InlineData("mortalityPercent", "1.5|+5")]
    [InlineData("reference", "1.23457E+15")]
    public async Task A_cell_that_cannot_be_read_exactly_refuses_its_row(string field, string cells)
    {
        var imported = await Imported.FromAsync(Column(field, cells));

        Assert.Empty(imported.Json);
        Assert.Equal(cells.Split('|').Select((_, index) => (field, (long?)index + 2)), imported.Report.Errors.Select(fault => (fault.Field, fault.Line)));
    }

    [Theory]
    [InlineData("issueDate", "02/03/2020|04/05/2020|06/07/2020|08/21/2020", "only 1 cell shows: \"08/21/2020\" on line 5")]
    [InlineData("sumAssured", "250.000|1000.000|2000.000", "\"250.000\" on line 2 was read with three decimals")]
    [InlineData("mortalityPercent", "+50%|75%", "\"75%\" on line 3 has no plus")]
    [InlineData("reference", "17.0|18.00", "2 values end in .0")]
    [InlineData("reference", "MÃ¼hle", "the wrong encoding")]
    public async Task What_a_column_does_not_prove_is_a_warning(string field, string cells, string warning) =>
        Assert.Contains(warning, Assert.Single((await Imported.FromAsync(Column(field, cells))).Warnings), StringComparison.Ordinal);

    [Theory]
    [InlineData("issueDate", "02/03/2020|04/05/2020|21/08/2020")]
    [InlineData("reference", "1.10|A.0|Mühle")]
    public async Task An_ordinary_column_gives_no_warning(string field, string cells) =>
        Assert.Empty((await Imported.FromAsync(Column(field, cells))).Warnings);

    private ImportOptions Column(string field, string cells) =>
        new(Write($"policyNumber;{field}" + string.Concat(cells.Split('|').Select((cell, index) => $"\nP{index};{cell}")))) { Set = [.. Others.Where(other => other.Split('=')[0] != field)] };
}
