using PolicyAdmin.Files.Tests.Support;

namespace PolicyAdmin.Files.Tests.Policies;

/// <summary>
/// Columns that are not stored, but say what a loan's or an annuity's terms are. Each row is issued on 2020-01-15 at age 40,
/// for a sum of 1000. PENSION has no deferral of its own, and LATER has ten years.
/// </summary>
public sealed class CrossCheckTests : SheetTest
{
    [Theory]
    [InlineData("PENSION", "First payment date", "2035-01-15", "the row has no deferral")]
    [InlineData("PENSION", "Tgl Mulai Anuitas", "16/01/2035", "headed Deferral")]
    [InlineData("PENSION", "Tanggal Pembayaran Pertama", "16/01/2035", "headed Deferral")]
    [InlineData("PENSION", "Retirement date", "2035-01-15", "headed Deferral")]
    [InlineData("PENSION", "issueDate;Commencement date", "2020-01-15;2035-01-15", "headed Deferral")]
    [InlineData("LATER", "Annuity start date", "2020-01-15", "a deferral of 10 years")]
    [InlineData("PENSION", "Annuity start age", "60", "--map deferredYears=3")]
    [InlineData("PENSION", "AgeAtFirstPayment", "60", "--map deferredYears=3")]
    [InlineData("LATER", "Usia Mulai Manfaat", "55", "a deferral of 10 years from age 40")]
    [InlineData("LATER", "Annuity term", "20", "would be paid for life")]
    [InlineData("LATER", "Annuity term;Term", "20;20", "would be paid for 10 years")]
    [InlineData("PENSION", "Masa Manfaat", "15", "would be paid for life")]
    [InlineData("PENSION", "Lama Pembayaran Manfaat (bulan)", "120", "would be paid for life")]
    [InlineData("PENSION", "Payout period;Term", "life;20", "would be paid for 20 years")]
    [InlineData("PENSION", "Annuity end date", "2040-01-15", "would be paid for life")]
    [InlineData("PENSION", "sumAssured;Monthly benefit", "180000;1000", "the first year's payments")]
    [InlineData("PENSION", "sumAssured;Manfaat per Bulan", "300000000;Rp 2.000.000", "the first year's payments")]
    [InlineData("PENSION", "sumAssured;Annual pension", "180000;12000", "the first year's payments")]
    [InlineData("PENSION", "Monthly premium", "50", "would have a single premium")]
    [InlineData("LOAN", "termMonths;Interest type", "36;Interest only", "level cover")]
    [InlineData("LOAN", "termMonths;Interest rate;Interest type", "36;0;Bullet", "level cover")]
    [InlineData("LOAN", "termMonths;Interest type", "36;Add-on", "the rate is flat")]
    [InlineData("LOAN", "termMonths;Metode Perhitungan Bunga", "36;Flat", "the rate is flat")]
    [InlineData("LOAN", "termMonths;Jenis Bunga;Jenis Angsuran", "36;Anuitas;Bullet", "level cover")]
    [InlineData("LOAN", "termMonths;Jenis Angsuran", "36;Menurun", "give it a rate of 0")]
    [InlineData("LOAN", "termMonths;Repayment method", "36;Equal principal", "give it a rate of 0")]
    [InlineData("LOAN", "termMonths;Balloon payment", "36;300", "whose cover fits")]
    [InlineData("LOAN", "Term (months);Monthly Premium", "36;20", "would have a single premium")]
    [InlineData("LOAN", "Tenor (bln);Premi/Bln", "36;20.000", "would have a single premium")]
    [InlineData("LOAN", "termMonths;Suku Bunga;Periode Bunga", "36;3%;per bulan", "loanRate: would be read as a rate for a year")]
    [InlineData("LOAN", "termMonths;Interest rate;Unit", "36;3%;Monthly", "loanRate: would be read as a rate for a year")]
    public async Task A_row_that_says_other_terms_is_refused(string product, string headings, string row, string cause)
    {
        var imported = await Imported.FromAsync(SheetOf(product, headings, row));

        Assert.Contains(cause, Assert.Single(imported.Errors), StringComparison.Ordinal);
        Assert.Empty(imported.Warnings);
    }

    [Theory]
    [InlineData("LATER", "First payment date", "2031-01-15", "pays in arrears")]
    [InlineData("LATER", "First payment date", "2020-01-15", "Check the deferral")]
    [InlineData("LATER", "Annuity start date", "soon", "could not be compared")]
    [InlineData("LATER", "Payment period", "5", "how long premiums are paid")]
    [InlineData("LATER", "Masa Pembayaran", "5", "how long premiums are paid")]
    [InlineData("LATER", "Benefit term", "20", "counted from the issue date")]
    [InlineData("LATER", "Premi Bulanan", "50", "--set paymentsPerYear=12")]
    [InlineData("PENSION", "Escalation", "3%", "the product decides")]
    [InlineData("PENSION", "Kenaikan Manfaat per Tahun", "3%", "the product decides")]
    [InlineData("PENSION", "Spouse's share", "60%", "the product decides")]
    [InlineData("PENSION", "Spouse %", "60", "the product decides")]
    [InlineData("PENSION", "Manfaat Janda/Duda", "60%", "the product decides")]
    [InlineData("PENSION", "Frekuensi Pembayaran Anuitas", "bulanan", "the product decides")]
    [InlineData("LOAN", "termMonths;Interest type", "36;F", "\"F\" was not understood")]
    [InlineData("LOAN", "termMonths;Jenis Bunga", "36;Tetap", "was not understood")]
    [InlineData("LOAN", "termMonths;Repayment frequency", "36;Quarterly", "was not understood")]
    [InlineData("LOAN", "termMonths;Loan type", "36;Interest only", "--map interestMethod=\"Loan type\"")]
    [InlineData("LOAN", "termMonths;Grace period (months)", "36;6", "falls from the first month")]
    [InlineData("LOAN", "termMonths;Masa Tenggang", "36;3 bulan", "falls from the first month")]
    [InlineData("LOAN", "termMonths;Annual premium", "36;240", "the loan's single premium")]
    [InlineData("LOAN", "termMonths;Bunga p.a.;Periode Bunga", "36;12%;Bulanan", "was read as a rate for a year")]
    public async Task A_row_that_may_have_other_terms_is_a_warning(string product, string headings, string row, string warning)
    {
        var imported = await Imported.FromAsync(SheetOf(product, headings, row));

        Assert.Empty(imported.Errors);
        Assert.Contains(warning, Assert.Single(imported.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("PENSION", "First payment date;Masa Manfaat", "2020-02-15;Seumur hidup")]
    [InlineData("LATER", "Tgl Mulai Anuitas;Annuity start age;Annuity term;Term", "15/01/2030;50;20;30")]
    [InlineData("LATER", "issueDate;Start date;Premium term;paymentsPerYear", "2020-01-15;2020-01-01;5;12")]
    [InlineData("PENSION", "sumAssured;Monthly benefit;Spouse name;Next payment date", "1000;83.33;Ann;2026-01-15")]
    [InlineData("LOAN", "termMonths;Interest type;Jenis Angsuran;Grace period;Monthly premium", "36;Fixed;Anuitas;0;0")]
    [InlineData("LOAN", "termMonths;Bunga;Jenis Angsuran;Grace period (days);Angsuran per Bulan", "36;0;Menurun;30;28")]
    [InlineData("LOAN", "termMonths;Bunga;Periode Bunga;Repayment method", "36;12%;per tahun;Auto debit")]
    [InlineData("LOAN", "Term (months);Premium term;Premium frequency;Monthly premium", "36;3;monthly;20")]
    [InlineData("END", "Term;First payment date;Masa Manfaat;Monthly benefit;Escalation", "10;2035-01-15;15;7;3%")]
    [InlineData("TERM", "Term;Jenis Angsuran;Grace period (months);Monthly premium", "10;Bullet;6;20")]
    public async Task A_row_that_agrees_or_has_another_product_passes(string product, string headings, string row)
    {
        var imported = await Imported.FromAsync(SheetOf(product, headings, row));

        Assert.Empty(imported.Errors.Concat(imported.Warnings));
    }

    [Theory]
    [InlineData("PENSION", "First payment date", "2035-01-15", "deferredYears=")]
    [InlineData("PENSION", "Annuity start age", "60", "deferredYears=3")]
    [InlineData("PENSION", "Annuity term", "20", "termYears=")]
    [InlineData("LATER", "Payment period", "5", "premiumYears=3")]
    [InlineData("LOAN", "termMonths;Jenis Angsuran;Grace period", "36;Bullet;6", "interestMethod=")]
    public async Task An_option_settles_it(string product, string headings, string row, string map)
    {
        var imported = await Imported.FromAsync(SheetOf(product, headings, row, map));

        Assert.Empty(imported.Errors.Concat(imported.Warnings));
    }

    [Fact]
    public async Task A_deferral_that_is_set_is_checked_too()
    {
        var sheet = SheetOf("PENSION", "First payment date", "2025-01-15|2035-01-15");

        var imported = await Imported.FromAsync(sheet with { Set = [.. sheet.Set, "deferredYears=5"] });

        Assert.StartsWith("line 3: deferredYears", Assert.Single(imported.Errors), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Every_loan_is_checked_and_no_other_row()
    {
        var rows = string.Concat(Enumerable.Repeat("LOAN;24;Anuitas|", 200)) + "TERM;24;Bullet|LOAN;24;Bullet";

        var imported = await ImportAsync("productCode;Term (months);Jenis Angsuran", rows);

        Assert.StartsWith("line 203: interestMethod", Assert.Single(imported.Errors), StringComparison.Ordinal);
    }
}
