using PolicyAdmin.Application.Intake.Import;
using PolicyAdmin.Files.Tests.Support;

namespace PolicyAdmin.Files.Tests.Policies;

/// <summary>Terms in months, to an age and by an end date, and the rows and notes that give their unit.</summary>
public sealed class TermTests : SheetTest
{
    private const string Headings = "No Polis;Produk;Tanggal Terbit;Usia;UP";
    private const string Policy = "A;TERM;2020-01-15;40;5";

    [Theory]
    [InlineData("tenor-in-months.csv", "1|2|3")]
    [InlineData("units-row-months.csv", "1|2|3")]
    [InlineData("units-note-months.csv", "1")]
    public async Task Months_are_not_years(string file, string years)
    {
        var imported = await ImportCaseAsync(file);

        Assert.Equal(years, imported.Values("termYears"));
        Assert.Empty(imported.Errors.Concat(imported.Warnings));
    }

    [Fact]
    public async Task Months_beside_years_are_not_dropped()
    {
        var imported = await ImportCaseAsync("years-and-months-heading.xlsx");

        Assert.Equal(("K-002", "10"), (imported.Values("policyNumber"), imported.Values("termYears")));
        Assert.Equal(
            ["line 3: termYears: found 5 years and 6 months; expected whole years, or a single premium (paymentsPerYear: single)"],
            imported.Errors);
    }

    [Theory]
    [InlineData("Term (months)", "120", "10", "")]
    [InlineData("term;premium_term_months", "10;60", "10", "5")]
    [InlineData("Masa Asuransi;Masa Bayar\n(tahun);(bulan)", "10;60", "10", "5")]
    [InlineData("Policy;Premium\nterm;term", "10;5", "10", "5")]
    [InlineData("Masa;\nAsuransi;Bayar", "10;5", "10", "5")]
    [InlineData("Tenor;\nBulan;Tahun", "0;10|24;", "10|2", "|")]
    [InlineData("Term\n(1-60 bulan)", "24", "2", "")]
    [InlineData("Term;Premium term", "Age 65;usia 55", "25", "15")]
    [InlineData("Term years;Term months", "10;120|10;0|;36", "10|10|3", "||")]
    [InlineData("Maturity date", "2030-01-15|2030-01-14|15 Januari 2025", "10|10|5", "||")]
    [InlineData("issueDate;End date", "2020-02-29;2021-02-28|2020-02-29;2021-03-01|2020-02-29;2024-02-28", "1|1|4", "||")]
    [InlineData("issueDate;Tanggal Akhir", "13/01/2020;13/01/2030|03/04/2020;02/04/2025", "10|5", "|")]
    [InlineData("Tenor;End date;Masa Bayar", "24;2022-01-15;24|2;2022-01-14;2|120;2030-01-15;5", "2|2|10", "2|2|5")]
    [InlineData("Term;End date", "10;|10;9999-12-31|10;NULL", "10|10|10", "||")]
    [InlineData("productCode;Maturity date", "WL;2080-01-15|WL;2079-06-02|WL;31/12/9999", "||", "||")]
    [InlineData("productCode;Term;Premium term", "WL;to age 99;to age 99|WL;TO_100;TO_65", "|", "|25")]
    [InlineData("Maturity age;Premium to age", "65;55", "25", "15")]
    [InlineData("productCode;birthDate;Term", "TERM;1980-03-01;TO_65|NEAR;1980-03-01;TO_65", "26|25", "|")]
    public async Task A_term_may_be_written_in_many_ways(string headings, string rows, string terms, string premiumTerms)
    {
        var imported = await ImportAsync(headings, rows);

        Assert.Empty(imported.Errors.Concat(imported.Warnings));
        Assert.Equal((terms, premiumTerms), (imported.Values("termYears"), imported.Values("premiumYears")));
    }

    [Theory]
    [InlineData("Term;End date", "10;2025-01-15", "found 10 years, but by endDate, from 2020-01-15 to 2025-01-15 is 5 years")]
    [InlineData("Term;End date", "10;2023-06-20", "--map exitDate=")]
    [InlineData("Tenor;End date", "18;2021-07-15", "found 18, which by the end date is months")]
    [InlineData("Tenor;End date", "12;|24;2022-01-15", "line 2: termYears: found 12 and no end date")]
    [InlineData("Tenor;End date;Masa Bayar", "240;2040-01-15;12", "found 12 beside a term in months")]
    [InlineData("End date", "2022-07-15", "is 2 years and 6 months; expected whole years")]
    [InlineData("End date", "2019-01-15", "expected whole years")]
    [InlineData("productCode;End date", "WL;2030-01-15", "on a whole life product")]
    [InlineData("Term (months)", "30", "found 2 years and 6 months")]
    [InlineData("Term;Term months", "10;60", "found 10 years, but also 60 months")]
    [InlineData("Term", "TO_40", "expected an age above 40")]
    [InlineData("Term;Age 2", "TO_65;35", "several lives")]
    public async Task A_term_that_is_not_clearly_whole_years_refuses_its_row(string headings, string rows, string cause) =>
        Assert.Contains(cause, Assert.Single((await ImportAsync(headings, rows)).Errors), StringComparison.Ordinal);

    [Theory]
    [InlineData($"Tenor dalam bulan\n{Headings};Tenor\n{Policy};24", "2")]
    [InlineData($"{Headings};Masa Asuransi\n{Policy};24\n*) Masa asuransi dalam bulan", "2")]
    [InlineData($";;;;;(bulan)\n{Headings};Tenor\n{Policy};24", "2")]
    [InlineData($"{Headings};Tenor\n1;2;3;4;5;6\n;;;;;bulan\n{Policy};24\n{Headings};Tenor\n;;;;;bulan", "2")]
    [InlineData($";;;;;Masa Asuransi;\n{Headings};Tahun;Bulan\n{Policy};0;24", "2")]
    [InlineData($"Laporan;;;;;Bulan;Maret\n{Headings};Tenor;Nama\n{Policy};20;Budi", "20")]
    [InlineData($"Tenor polis yang terbit dalam bulan Januari\n{Headings};Tenor\n{Policy};20", "20")]
    [InlineData($"{Headings};Masa Asuransi;\n;;;;;Mulai;Akhir\n{Policy};2020-01-15;2022-01-15", "2")]
    public async Task The_unit_may_stand_above_or_below_the_headings(string text, string years)
    {
        var imported = await Imported.FromAsync(new ImportOptions(Write(text)));

        Assert.Empty(imported.Errors);
        Assert.Equal(years, imported.Values("termYears"));
    }

    [Theory]
    [InlineData($"{Headings};Tenor\n;;;;;(hari)\n{Policy};360", "counts days")]
    [InlineData($"{Headings};Tenor\n;;;;;(thn/bln)\n{Policy};24", "counts months")]
    [InlineData($"{Headings};Tenor\n;;;(bulan);;\n{Policy};24", "counts months")]
    [InlineData($"{Headings};Tenor\n{Policy};2\n;;;;;(bulan)\n{Policy};24", "line 3: column 6 \"Tenor\": this line says that it counts months")]
    public void A_unit_that_cannot_be_applied_refuses_the_file(string text, string cause) =>
        AssertRefused(cause, () => Imported.Open(new ImportOptions(Write(text))));

    [Theory]
    [InlineData("Term", "12|24|36", 1)]
    [InlineData("Tenor", "24", 1)]
    [InlineData("Term", "12", 0)]
    [InlineData("Term", "12|24|36|6", 1)]
    [InlineData("Term", "60|18|6|24", 1)]
    [InlineData("Term", "12|24|10|20|30", 0)]
    [InlineData("Term (years)", "12|24|36", 0)]
    public async Task Terms_that_are_mostly_dozens_may_be_months(string heading, string rows, int warnings)
    {
        var imported = await ImportAsync(heading, rows);

        Assert.Equal(rows, imported.Values("termYears"));
        Assert.Equal(warnings, imported.Warnings.Count(warning => warning.Contains("--map termMonths=3", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("Term;Bulan", "5;6", "--map termMonths=4")]
    [InlineData("Term;", "18;bulan|5;tahun", "says months")]
    [InlineData("Term;Term unit", "18;M|5;Y", "says months")]
    [InlineData("Term;Last day", "18;2021-07-14", "--map endDate=4")]
    [InlineData("Tanggal Jatuh Tempo", "2030-01-15", "--map endDate=3")]
    [InlineData("Term;End date", "10;2030-01-15|10;TBD", "\"TBD\" is not a date, and was not used")]
    public async Task What_may_change_a_term_and_is_not_read_is_a_warning(string headings, string rows, string warning)
    {
        var imported = await ImportAsync(headings, rows);

        Assert.Empty(imported.Errors);
        Assert.Contains(warning, Assert.Single(imported.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("Term (months)", "24", "2", "", "")]
    [InlineData("Term (months);Cara Bayar", "24;sekaligus|30;sekaligus", "2|", "|30", "1|1")]
    [InlineData("Tenor;End date;Masa Bayar", "18;2021-07-15;1", "", "18", "1")]
    [InlineData("termMonths", "24|30", "|", "24|30", "|")]
    [InlineData("termMonths;Frequency", "24;monthly", "2", "", "")]
    [InlineData("termYears;termMonths", "10;120", "10", "", "")]
    public async Task Level_cover_keeps_its_months_only_with_a_single_premium(
        string headings, string rows, string years, string months, string premiumYears)
    {
        var imported = await ImportAsync(headings, rows);

        Assert.Empty(imported.Errors);
        Assert.Equal((years, months, premiumYears), (imported.Values("termYears"), imported.Values("termMonths"), imported.Values("premiumYears")));
    }

    [Fact]
    public async Task Mapping_a_column_as_months_does_not_change_the_premiums_of_level_cover()
    {
        var imported = await ImportAsync("Tenor", "24|30", "termMonths=Tenor");

        Assert.Equal(("2", ""), (imported.Values("termYears"), imported.Values("termMonths")));
        AssertOne("or a single premium", imported.Errors);
    }

    [Fact]
    public async Task An_endowment_needs_whole_years_even_with_a_single_premium() =>
        AssertOne("expected whole years", (await ImportAsync("productCode;termMonths;Cara Bayar", "END;30;sekaligus")).Errors);

    [Fact]
    public async Task A_note_on_months_that_names_no_column_is_a_warning() =>
        AssertOne("line 1 speaks of months", (await Imported.FromAsync(new ImportOptions(Write($"Periods are in months\n{Headings};Tenor\n{Policy};18")))).Warnings);

    [Fact]
    public async Task A_first_policy_with_gaps_is_not_taken_for_headings()
    {
        var imported = await Imported.FromAsync(new ImportOptions(Write($"{Headings}\nFIRST;TERM;;;\n{Policy}")));

        Assert.Equal((2, 1), (imported.Report.Read.Count, imported.Report.Refused.Count));
    }

    [Fact]
    public async Task End_dates_in_doubt_do_not_stop_a_file_that_has_terms()
    {
        var imported = await ImportAsync("issueDate;Term;End date", "2020-03-04;10;04/03/2030");

        Assert.Equal("10", imported.Values("termYears"));
        AssertOne("the terms were not checked", imported.Warnings);
    }

    [Theory]
    [InlineData($"{Headings};Tenor\n;;;;;(bulan)\n{Policy};30")]
    [InlineData($"{Headings};Tenor;\n;;;;;Tahun;Bulan\n{Policy};0;30")]
    [InlineData($";;;;;Tenor;\n{Headings};Tahun;Bulan\n{Policy};0;30")]
    [InlineData($"{Headings};Tenor\n{Policy};30\nTenor dalam bulan")]
    public async Task Refused_rows_keep_their_unit(string text)
    {
        var refusals = Path.Combine(Folder, "refused.csv");
        await Imported.FromAsync(new ImportOptions(Write(text)), refusals);
        var corrected = (await File.ReadAllTextAsync(refusals)).Replace(";30;", ";36;", StringComparison.Ordinal);

        Assert.Equal("3", (await Imported.FromAsync(new ImportOptions(Write(corrected)))).Values("termYears"));
    }

    [Fact]
    public async Task An_end_date_at_the_end_of_the_right_month_is_only_a_warning()
    {
        var imported = await ImportAsync("Term;End date", "10;2030-01-31");

        Assert.Equal("10", imported.Values("termYears"));
        AssertOne("on another day", imported.Warnings);
    }
}
