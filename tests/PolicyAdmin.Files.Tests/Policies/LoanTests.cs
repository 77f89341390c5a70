using PolicyAdmin.Application.Intake.Import;
using PolicyAdmin.Files.Tests.Support;

namespace PolicyAdmin.Files.Tests.Policies;

/// <summary>Lenders' lists: their headings, terms in months, rates and single premiums.</summary>
public sealed class LoanTests : SheetTest
{
    private static readonly string[] Fields =
        ["policyNumber", "issueDate", "sumAssured", "termMonths", "termYears", "loanRate", "chargedAnnualPremium", "group"];

    [Theory]
    [InlineData("No. Rekening;Tgl Akad;Usia;Plafon;Tenor (bulan);Suku Bunga;Tgl Jatuh Tempo;Premi;Kreditur")]
    [InlineData("No. Pinjaman;Tanggal Realisasi;Usia;Pokok Pinjaman (Rp);Jangka Waktu (bln);Bunga (% p.a.);Jatuh Tempo;Premi (Rp);Bank")]
    [InlineData("NO AKAD;TGL PENCAIRAN;USIA;PLAFOND;JW;BUNGA;TGL JT;PREMI TUNGGAL;KOPERASI")]
    [InlineData("Loan No;Disbursement date;Age;Loan amount;Term (months);Interest rate;Maturity date;Premium;Lender")]
    [InlineData("loan_id;loan_date;age;principal;loan_term_months;annual_interest_rate;end_date;single_premium;portfolio")]
    [InlineData("No. Rekening;Tgl Akad;Usia;Plafon;Tenor;Bunga;Tgl Akhir;Premi;Group\n;;;(Rp);(bulan);(% p.a.);;(Rp);")]
    public async Task A_lenders_headings_are_known(string headings)
    {
        var path = Write($"Daftar pinjaman\n{headings}\n007;2024-01-15;40;50.000.000;24;12,5%;2026-01-15;400000;BPR A");

        var imported = await Imported.FromAsync(new ImportOptions(path) { Set = ["productCode=LOAN"] });

        Assert.Empty(imported.Errors.Concat(imported.Warnings));
        Assert.Equal("007;2024-01-15;50000000;24;;0.125;400000;BPR A", string.Join(';', Fields.Select(imported.Values)));
    }

    [Fact]
    public async Task Those_headings_mean_nothing_in_a_file_with_no_loan()
    {
        var imported = await ImportAsync("Term;Interest rate;Premi;Bank;Tgl Jatuh Tempo;Masa Tunggu", "10;5%;100;BCA;2025-02-15;90");

        Assert.Equal(["Interest rate", "Premi", "Bank", "Tgl Jatuh Tempo", "Masa Tunggu"], imported.Plan.UnusedColumns);
        Assert.Empty(imported.Errors.Concat(imported.Warnings));
    }

    [Theory]
    [InlineData("Tenor (bulan)", "24|30|6", "24|30|6", "||")]
    [InlineData("Tenor", "24 bulan|18 months", "24|18", "|")]
    [InlineData("Tenor;Maturity date", "24;2022-01-15|5;2020-06-14", "24|5", "|")]
    [InlineData("Maturity date", "2022-01-15|2022-07-14", "24|30", "|")]
    [InlineData("issueDate;Maturity date", "2024-01-31;2024-02-29", "1", "")]
    [InlineData("Tenor;\nTahun;Bulan", "2;6|0;9", "30|9", "|")]
    [InlineData("Tenor (bulan);Cara Bayar;Masa Bayar", "24;sekaligus;|24;1;0|24;tahunan;1|12;tahunan;", "24|24|24|12", "|||")]
    [InlineData("Tenor (bulan);Cara Bayar;Masa Bayar", "180;bulanan;10", "", "15")]
    [InlineData("Tenor (tahun);Cara Bayar", "15;tahunan|3;sekaligus", "|", "15|3")]
    [InlineData("Tenor;Maturity date;Cara Bayar", "3;2023-01-15;sekaligus", "", "3")]
    public async Task A_loan_keeps_its_months(string headings, string rows, string months, string years)
    {
        var imported = await LoansAsync(headings, rows);

        Assert.Empty(imported.Errors.Concat(imported.Warnings));
        Assert.Equal((months, years), (imported.Values("termMonths"), imported.Values("termYears")));
    }

    [Theory]
    [InlineData("termMonths=Tenor", "5", "")]
    [InlineData("termYears=Tenor", "", "5")]
    public async Task The_user_can_give_the_unit_of_a_bare_tenor(string map, string months, string years)
    {
        var imported = await LoansAsync("Tenor", "5", map);

        Assert.Equal((months, years), (imported.Values("termMonths"), imported.Values("termYears")));
    }

    [Theory]
    [InlineData("Bunga", "12%|12,5 %|12|12,125|0|", "0.12|0.125|0.12|0.12125|0|")]
    [InlineData("Bunga", "0.12|0,095|1.2E-1|14 persen|9% p.a.|0,9% per tahun", "0.12|0.095|0.12|0.14|0.09|0.009")]
    [InlineData("Bunga (%)", "12|6,75|12%", "0.12|0.0675|0.12")]
    [InlineData("Bunga per bulan", "1,5%|0,9%|2", "0.18|0.108|0.24")]
    [InlineData("Monthly interest rate", "0.01", "0.12")]
    [InlineData("Bunga (%/bln)", "0,9|1", "0.108|0.12")]
    [InlineData("Bunga", "1%/bln|1,25% per bulan", "0.12|0.15")]
    public async Task A_rate_is_stored_as_a_fraction_for_a_year(string heading, string cells, string rates)
    {
        var imported = await LoansAsync($"termMonths;{heading}", $"24;{cells.Replace("|", "|24;", StringComparison.Ordinal)}");

        Assert.Empty(imported.Errors);
        Assert.Equal(rates, imported.Values("loanRate"));
    }

    [Fact]
    public async Task A_percent_cell_of_a_workbook_is_a_rate()
    {
        var book = Workbook.Of(
            ["Loan No", "Disbursement date", "Age", "Principal", "Term (months)", "Interest rate (%)"],
            ["A", new DateOnly(2024, 1, 15), 40, 1000, 30, Workbook.Percent(0.1175)],
            ["B", new DateOnly(2024, 1, 15), 40, 1000, 30, 11.75]);

        var imported = await Imported.FromAsync(new ImportOptions(Write(book, "file.xlsx")) { Set = ["productCode=LOAN"] });

        Assert.Equal("0.1175|0.1175", imported.Values("loanRate"));
    }

    [Theory]
    [InlineData("Tenor", "24", "may be months or years")]
    [InlineData("Tenor;Maturity date", "24;2022-01-15|3;", "line 3: termMonths: found a term of 3")]
    [InlineData("Tenor", "3 tahun|36 bulan", "line 2: termYears: found 3 years, which has yearly premiums")]
    [InlineData("Tenor (bulan);Maturity date", "24;2022-03-15", "expected them to agree")]
    [InlineData("Maturity date", "2022-03-25", "not a whole number of months")]
    [InlineData("Tenor (bulan);Cara Bayar", "24;bulanan", "--map paymentsPerYear=")]
    [InlineData("Tenor (bulan);Cara Bayar", "24;tahunan", "has a single premium")]
    [InlineData("Tenor (bulan);Masa Bayar", "30;2", "expected whole years")]
    [InlineData("Tenor (tahun);Premi", "3;500", "the row has regular premiums")]
    [InlineData("termMonths;Premi;Annual premium", "24;500;250", "expected one of them")]
    [InlineData("termMonths;Bunga", "24;0.9", "may be a percentage or a fraction")]
    [InlineData("termMonths;Bunga", "24;1", "may be a percentage or a fraction")]
    [InlineData("termMonths;Bunga", "24;0,25|24;12", "line 2: loanRate: found \"0,25\"")]
    [InlineData("termMonths;Bunga (%)", "24;0.12", "may be a percentage or a fraction")]
    [InlineData("termMonths;Bunga per bulan", "24;0.9", "may be a percentage or a fraction")]
    [InlineData("termMonths;Bunga", "24;1200%", "below 100%")]
    [InlineData("termMonths;Bunga", "24;-5%|24;5%", "a rate for a year")]
    [InlineData("termMonths;Bunga", "24;1% per minggu|24;5%", "a rate for a year")]
    [InlineData("termMonths;Bunga", "24;1,5% flat", "not flat")]
    [InlineData("termMonths;Bunga p.a.", "24;1% per bulan", "the period that its heading names")]
    [InlineData("termMonths;Bunga;Jenis Bunga", "24;12%;Flat|24;12%;Anuitas|24;0;Flat", "line 2: interestMethod: says that the rate is flat")]
    [InlineData("termMonths;Status;Exit date", "30;Matured;2022-01-15", "its term runs to 2022-07-15")]
    public async Task A_loan_in_doubt_is_refused(string headings, string rows, string cause) =>
        Assert.Contains(cause, Assert.Single((await LoansAsync(headings, rows)).Errors), StringComparison.Ordinal);

    [Theory]
    [InlineData("termMonths;Bunga flat (% p.a.)", "24;9", "the rate is flat")]
    [InlineData("termMonths;Bunga\n;(per minggu)", "24;1%", "for a year or for a month")]
    [InlineData("termMonths;Bunga;Suku Bunga", "24;9%;10%", "choose with --map loanRate=NUMBER")]
    public void A_column_of_rates_in_doubt_refuses_the_file(string headings, string rows, string cause) =>
        AssertRefused(cause, () => Imported.Open(Loans(headings, rows)));

    [Fact]
    public void A_rate_cannot_be_set_for_a_file_with_no_loan()
    {
        var sheet = Sheet("Term", "10");

        AssertRefused("no product in the file is cover on a loan", () => Imported.Open(sheet with { Set = [.. sheet.Set, "loanRate=12%"] }));
    }

    [Theory]
    [InlineData("Tenor (tahun)", "3", "has a premium each year")]
    [InlineData("Tenor;Tgl Jatuh Tempo", "24;2022-01-25", "on another day")]
    [InlineData("termMonths;Bunga", "24;1,5%", "though it is low")]
    [InlineData("termMonths;Bunga per bulan", "24;1,5%", "was multiplied by 12")]
    [InlineData("termMonths;Bunga Efektif", "24;12%", "level repayments")]
    [InlineData("termMonths;Bunga;Jenis Bunga", "24;12%;Menurun", "level repayments")]
    [InlineData("termMonths;Rate", "24;12%", "--map loanRate=Rate")]
    [InlineData("termMonths;Margin Pembiayaan", "24;12%", "--map loanRate=")]
    [InlineData("termMonths;Bunga;Ket", "24;12%;Flat", "--map interestMethod=Ket")]
    [InlineData("termMonths;Lender;Portfolio", "24;A;B", "--map group=Lender")]
    [InlineData("Term;productCode;loanRate", "10;TERM;0.12", "no product in the file is cover on a loan")]
    public async Task What_may_be_meant_otherwise_is_a_warning(string headings, string rows, string warning)
    {
        var imported = await LoansAsync(headings, rows);

        Assert.Empty(imported.Errors);
        AssertOne(warning, imported.Warnings);
    }

    [Fact]
    public async Task A_note_on_the_interest_is_a_warning()
    {
        var options = Loans("termMonths;Bunga", "24;12%");
        await File.AppendAllTextAsync(options.Path, "\nSemua bunga dihitung flat", TestContext.Current.CancellationToken);

        AssertOne("line 3 speaks of a flat or monthly rate", (await Imported.FromAsync(options)).Warnings);
    }

    [Theory]
    [InlineData("Bunga (Rp)", "50")]
    [InlineData("Bunga", "6.000.000")]
    [InlineData("Premi (%)", "1,25")]
    public async Task An_amount_is_no_rate_and_a_rate_is_no_premium(string heading, string cell) =>
        Assert.Equal([heading], (await LoansAsync($"termMonths;{heading}", $"24;{cell}")).Plan.UnusedColumns);

    [Fact]
    public async Task In_a_mixed_book_each_row_takes_only_what_its_product_can_use()
    {
        var imported = await ImportAsync(
            "productCode;Term (months);Interest rate;Deferral;Premi;Tgl Jatuh Tempo",
            "LOAN;24;12%;0;70;2022-01-15|END;24;0%;;50;2020-02-15|TERM;24;;-;50;2020-02-15|LATER;;0;5;50;|END;24;5%;;;");

        Assert.Equal(("24|||", "|2|2|"), (imported.Values("termMonths"), imported.Values("termYears")));
        Assert.Equal(("0.12|||", "|||5"), (imported.Values("loanRate"), imported.Values("deferredYears")));
        Assert.Equal("70|||", imported.Values("chargedAnnualPremium"));
        Assert.Equal(["line 6: loanRate: found \"5%\", but product END is not cover on a loan; expected an empty cell or 0"], imported.Errors);
    }

    [Fact]
    public async Task A_value_that_is_set_goes_to_the_rows_that_can_use_it()
    {
        var sheet = Sheet("productCode;Term (months)", "LOAN;24|END;24");

        var imported = await Imported.FromAsync(sheet with { Set = [.. sheet.Set, "loanRate=12%", "group=Bank A"] });

        Assert.Equal(("0.12|", "Bank A|Bank A"), (imported.Values("loanRate"), imported.Values("group")));
    }

    [Fact]
    public void A_master_policys_number_is_not_that_of_each_loan()
    {
        var path = Write("No Polis;No Pinjaman;Tgl Akad;Usia;Plafon;Tenor (bulan)\nM-1;1;2024-01-15;40;500;24\nM-1;2;2024-01-15;40;500;24");

        AssertRefused("--map policyNumber=\"No Pinjaman\"", () => Imported.Open(new ImportOptions(path) { Set = ["productCode=LOAN"] }));
    }

    [Fact]
    public async Task A_product_that_is_not_in_the_catalog_is_the_fault_and_not_the_headings()
    {
        var path = Write("No Pinjaman;Tgl Akad;Usia;Plafon;Tenor (bulan)\n1;2024-01-15;40;500;30");

        var imported = await Imported.FromAsync(new ImportOptions(path) { Set = ["productCode=UNKNOWN"] });

        AssertOne("not in the catalog", imported.Errors);
    }

    [Fact]
    public async Task A_refused_loan_keeps_the_period_of_its_rate()
    {
        var refusals = Path.Combine(Folder, "refused.csv");
        var options = Loans("Tenor;Bunga\n(bulan);(% per bulan)", "x;1,5|24;1");
        await Imported.FromAsync(options, refusals);
        var corrected = (await File.ReadAllTextAsync(refusals, TestContext.Current.CancellationToken)).Replace(";x;", ";30;", StringComparison.Ordinal);

        var again = await Imported.FromAsync(options with { Path = Write(corrected) });

        Assert.Equal(("30", "0.18"), (again.Values("termMonths"), again.Values("loanRate")));
    }

    private ImportOptions Loans(string headings, string rows, params string[] map) => SheetOf("LOAN", headings, rows, map);

    private Task<Imported> LoansAsync(string headings, string rows, params string[] map) => Imported.FromAsync(Loans(headings, rows, map));
}
