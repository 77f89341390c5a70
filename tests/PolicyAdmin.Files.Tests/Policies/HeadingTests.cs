using PolicyAdmin.Files.Tests.Support;

namespace PolicyAdmin.Files.Tests.Policies;

/// <summary>Columns that set the price are read, or named in a warning.</summary>
public sealed class HeadingTests : SheetTest
{
    [Fact]
    public async Task The_usual_Indonesian_headings_give_the_premium_term_and_frequency()
    {
        var imported = await ImportCaseAsync("cara-pembayaran.csv");

        Assert.Equal(("K-001", "5", "12"), (imported.Values("policyNumber"), imported.Values("premiumYears"), imported.Values("paymentsPerYear")));
        Assert.Equal(["line 3: premiumYears: found 10; expected 1 or nothing with a single premium"], imported.Errors);
    }

    [Theory]
    [InlineData("Extra mortality (%)", "50|+100%|0|", "mortalityPercent", "150|200||")]
    [InlineData("EM", "25%|STD", "mortalityPercent", "125|")]
    [InlineData("Mortality percent\n(extra)", "50", "mortalityPercent", "150")]
    [InlineData("Billing mode", "Quarterly", "paymentsPerYear", "4")]
    [InlineData("Mode Pembayaran", "Bulanan", "paymentsPerYear", "12")]
    [InlineData("Lama Pembayaran Premi", "5 tahun", "premiumYears", "5")]
    [InlineData("Status Merokok", "Ya", "riskClass", "smoker")]
    [InlineData("Frequency;Cara Pembayaran", "4;Bulanan", "paymentsPerYear", "4")]
    public async Task A_usual_heading_is_read(string headings, string rows, string field, string values)
    {
        var imported = await ImportAsync(headings, rows);

        Assert.Equal(values, imported.Values(field));
        Assert.Empty(imported.Errors.Concat(imported.Warnings));
    }

    [Theory]
    [InlineData("joint_age", "35", "--map age2=joint_age")]
    [InlineData("Spouse DOB", "1985-01-01", "--map birthDate2=\"Spouse DOB\"")]
    [InlineData("Usia Pasangan", "35", "--map age2=")]
    [InlineData("risk_class;smoking_status", "preferred;Y", "--map riskClass=smoking_status")]
    [InlineData("Tobacco use", "N", "--map riskClass=")]
    [InlineData("UW rating", "150", "--map mortalityPercent=")]
    [InlineData("Prem. paying yrs", "10", "--map premiumYears=3")]
    [InlineData("Cara Pembayaran", "B|T", "--map paymentsPerYear=")]
    [InlineData("Periode Pembayaran", "12", "--map premiumYears=")]
    [InlineData("Periode Pembayaran", "Bulanan", "--map paymentsPerYear=")]
    [InlineData("Smoker;rate_class", "N;preferred", "--map riskClass=rate_class")]
    [InlineData("Mortality percent;Extra mortality", "100;50", "or combine them")]
    [InlineData("Premi Tunggal", "450.000", "--map paymentsPerYear=")]
    [InlineData("X;", "1;Monthly", "--map paymentsPerYear=4")]
    [InlineData("X", "M|F", "--map sex=X")]
    [InlineData("X", "Monthly|Annual", "--map paymentsPerYear=X")]
    [InlineData("X", "Non-smoker", "--map riskClass=X")]
    [InlineData("X", "|+50%", "--map mortalityPercent=X")]
    [InlineData("X", "PAY_10", "--map premiumYears=X")]
    [InlineData("X", "USD|IDR", "--map currency=X")]
    [InlineData("Kurs", "USD|Rp", "--map currency=Kurs")]
    [InlineData("Premium type", "Single|Regular", "some premiums are single")]
    [InlineData("Cara Pembayaran;Jenis Premi", "Tahunan;Sekaligus", "some premiums are single")]
    [InlineData("Cara Pembayaran", "Autodebet Bulanan", "--map paymentsPerYear=")]
    [InlineData("Metode Pembayaran", "Tahunan|Transfer", "--map paymentsPerYear=")]
    [InlineData("Premium end date", "2030-01-15", "may say when premiums end")]
    [InlineData("Premium cessation age", "55", "--map premiumYears=")]
    [InlineData("Masa Kontribusi", "5", "--map premiumYears=")]
    [InlineData("Extra mortality (‰)", "25", "--map mortalityPercent=")]
    [InlineData("EMR", "50", "--map mortalityPercent=")]
    [InlineData("Usia Tertanggung II", "28", "--map age2=")]
    [InlineData("Satuan UP", "Juta", "thousands or millions")]
    [InlineData("Premium term;Premium term type", "65;To age", "run to an age")]
    [InlineData("Keterangan", "Aktif|Meninggal", "--map status=Keterangan")]
    public async Task An_unused_column_that_looks_like_a_field_is_a_warning(string headings, string rows, string advice) =>
        Assert.Contains(advice, Assert.Single((await ImportAsync(headings, rows)).Warnings), StringComparison.Ordinal);

    [Theory]
    [InlineData("Nama;Agent;Branch;Channel;Coverage;Premium;Marital status", "Budi;A7;M;Agency;Basic;500;Single")]
    [InlineData("Cara Pembayaran", "Transfer|Autodebet")]
    [InlineData("Current age;Policyholder sex;Next premium date;First year premium", "45;F;2026-01-15;120")]
    [InlineData("Sex;Gender code;Mode;Payment frequency", "M;M;1;12")]
    [InlineData("Term;Tanggal Jatuh Tempo;Loan term (months);Rider term", "10;2026-01-15;120;5")]
    [InlineData("Manager 2;Address 2;Page", "Ani;Jl. Mawar;1")]
    [InlineData("Premium term;Premium type;Frekuensi Klaim;State", "1;Single;0;NY")]
    public async Task Other_unused_columns_are_not(string headings, string rows)
    {
        var imported = await ImportAsync(headings, rows);

        Assert.Empty(imported.Errors.Concat(imported.Warnings));
    }

    [Fact]
    public async Task A_mapped_heading_that_names_an_age_is_a_term_to_that_age() =>
        Assert.Equal("15", (await ImportAsync("Premium cessation age", "55", "premiumYears=Premium cessation age")).Values("premiumYears"));

    [Theory]
    [InlineData("50.000.000|75.000.000|50.000,000")]
    [InlineData("250.500|1000.000")]
    public async Task A_lone_amount_with_three_decimals_is_a_warning(string amounts) => AssertOne("three decimals", (await ImportAsync("sumAssured", amounts)).Warnings);

    [Fact]
    public async Task Leaving_the_field_unread_ends_the_warning() => Assert.Empty((await ImportAsync("joint_age", "35", "age2=")).Warnings);

    [Fact]
    public async Task A_currency_in_the_row_of_units_must_be_the_products() =>
        AssertOne("not in USD", (await ImportAsync("sumAssured\n(USD)", "25000")).Errors);

    [Fact]
    public async Task A_missing_reference_makes_no_second_life() =>
        Assert.Single((await ImportAsync("age2;reference2", "NULL;NULL")).Events[0]["insureds"]!.AsArray());
}
