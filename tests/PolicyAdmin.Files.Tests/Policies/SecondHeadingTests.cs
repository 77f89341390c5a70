using PolicyAdmin.Application.Intake.Import;
using PolicyAdmin.Files.Tests.Support;

namespace PolicyAdmin.Files.Tests.Policies;

/// <summary>Words around the headings are read, refuse the file, or give a warning.</summary>
public sealed class SecondHeadingTests : SheetTest
{
    [Theory]
    [InlineData("sumAssured;\nDasar;Rider", "5000;300", "sumAssured", "5000")]
    [InlineData("Jangka Waktu;\nAsuransi;Bayar Premi", "20;5", "termYears", "20")]
    [InlineData("Jangka Waktu;\nAsuransi;Bayar Premi", "20;5", "premiumYears", "5")]
    [InlineData("Masa Asuransi;\nTahun;Sisa", "20;18", "termYears", "20")]
    [InlineData("Masa Asuransi\n(Bl)", "60", "termYears", "5")]
    [InlineData("Masa Asuransi\n(bulanan)", "60", "termYears", "5")]
    [InlineData("Term\n(M)", "60", "termYears", "5")]
    [InlineData("Term\n(age)", "55", "termYears", "15")]
    [InlineData("Masa Bayar\n(usia)", "65", "premiumYears", "25")]
    public async Task The_words_under_a_heading_say_which_column_and_unit(string headings, string row, string field, string value) =>
        Assert.Equal(value, (await ImportAsync(headings, row)).Values(field));

    [Theory]
    [InlineData("Term;\nYears;Mo", "20;6", "20 years and 6 months")]
    [InlineData("sumAssured\n(US Dollar)", "25000", "not in $")]
    [InlineData("sumAssured\n(RM)", "25000", "not in MYR")]
    public async Task A_unit_that_does_not_fit_refuses_the_row(string headings, string row, string cause) => AssertOne(cause, (await ImportAsync(headings, row)).Errors);

    [Theory]
    [InlineData("sumAssured\n(Rp rb)", "thousands or millions")]
    [InlineData("sumAssured\n(IDR mio)", "thousands or millions")]
    [InlineData("Mortality percent\n(per mille)", "per mille")]
    public void A_scale_refuses_the_file(string headings, string cause) => AssertRefused(cause, () => Imported.Open(Sheet(headings, "25")));

    [Theory]
    [InlineData("Term\n(cycles)", "10", "\"(cycles)\" under its heading was not understood")]
    [InlineData("Term;Premium term\n(dalam bulan);", "240;12", "--map premiumMonths=")]
    public async Task Other_words_are_a_warning(string headings, string row, string warning) => AssertOne(warning, (await ImportAsync(headings, row)).Warnings);

    [Theory]
    [InlineData("All amounts in USD", true)]
    [InlineData("Mata Uang: Rupiah", false)]
    public async Task A_title_with_another_currency_is_a_warning(string title, bool warns)
    {
        var path = Write($"{title}\nPolicy No,Product,Issue date,Sum assured,Issue age,Term\nA,TERM,2020-01-15,25000,30,10");

        Assert.Equal(warns, (await Imported.FromAsync(new ImportOptions(path))).Warnings.Any(warning => warning.Contains("speaks of USD", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task Unknown_words_in_the_format_of_an_amount_are_a_warning()
    {
        var path = Write(Workbook.WithFormat(
            "#,##0 \"kr\"", ["Policy No", "Product", "Issue date", "Sum assured", "Issue age"], ["A", "WL", "2020-01-15", Workbook.Formatted(25000), 30]));

        AssertOne("the sheet shows \"kr\"", (await Imported.FromAsync(new ImportOptions(path))).Warnings);
    }
}
