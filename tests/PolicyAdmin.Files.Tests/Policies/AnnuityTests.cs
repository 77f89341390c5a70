using PolicyAdmin.Application.Intake.Import;
using PolicyAdmin.Files.Tests.Support;

namespace PolicyAdmin.Files.Tests.Policies;

/// <summary>PENSION has no deferral of its own, and LATER has ten years.</summary>
public sealed class AnnuityTests : SheetTest
{
    private const string Headings = "No Polis;Produk;Tanggal Terbit;Usia";
    private const string Policy = "A;PENSION;2020-01-15;60";

    [Theory]
    [InlineData("Deferral;Guarantee period", "10;5|0;0|;", "10|0|", "5|0|")]
    [InlineData("Masa Tunggu (tahun);Masa Garansi (bulan)", "12;120", "12", "10")]
    [InlineData("Masa Penangguhan;Masa Jaminan", "5 tahun;60 bulan|s/d usia 55;10", "5|15", "5|10")]
    [InlineData("Deferral;Guarantee period", "Immediate;None|Tidak ada;Tidak ada", "0|0", "0|0")]
    [InlineData("deferredYears;guaranteed_years", "24;12", "24", "12")]
    public async Task A_row_may_give_its_deferral_and_guarantee(string headings, string rows, string deferrals, string guarantees)
    {
        var imported = await Imported.FromAsync(SheetOf("LATER", headings, rows));

        Assert.Empty(imported.Errors.Concat(imported.Warnings));
        Assert.Equal((deferrals, guarantees), (imported.Values("deferredYears"), imported.Values("guaranteedYears")));
    }

    [Fact]
    public async Task A_pension_age_that_is_mapped_gives_the_deferral() =>
        Assert.Equal("16", (await Imported.FromAsync(SheetOf("LATER", "Usia Pensiun", "56", "deferredYears=Usia Pensiun"))).Values("deferredYears"));

    [Theory]
    [InlineData("Annual pension")]
    [InlineData("Anuitas per Tahun (Rp)")]
    [InlineData("Manfaat Pensiun per Tahun")]
    public async Task The_sum_assured_is_a_years_payments(string heading)
    {
        var imported = await Imported.FromAsync(new ImportOptions(Write($"{Headings};{heading};Pensiun per Bulan;Premi Tunggal\n{Policy};1200;100;15000")));

        Assert.Empty(imported.Errors.Concat(imported.Warnings));
        Assert.Equal(("1200", "15000"), (imported.Values("sumAssured"), imported.Values("chargedAnnualPremium")));
    }

    [Theory]
    [InlineData("Monthly pension", "", "no column holds this field")]
    [InlineData("Pension", "", "no column holds this field")]
    [InlineData("Anuitas per bulan", "sumAssured=5", "the first year's payments")]
    [InlineData("Quarterly pension", "sumAssured=5", "the first year's payments")]
    [InlineData("Benefit amount\n;;;;(per month)", "", "the first year's payments")]
    public void A_payment_for_part_of_a_year_is_never_the_sum_assured(string heading, string map, string cause) =>
        AssertRefused(cause, () => Imported.Open(new ImportOptions(Write($"{Headings};{heading}\n{Policy};100")) { Map = map.Length == 0 ? [] : [map] }));

    [Theory]
    [InlineData("Benefit amount", "100", "was read as each annuity's payments in its first year")]
    [InlineData("Sum assured;Pension", "15000;100", "\"Pension\" is not read")]
    [InlineData("Annual pension;Monthly pension", "1200;110", "\"Monthly pension\" is not read")]
    public async Task A_sum_that_may_be_something_else_is_a_warning(string headings, string cells, string warning) =>
        AssertOne(warning, (await Imported.FromAsync(new ImportOptions(Write($"{Headings};{headings}\n{Policy};{cells}")))).Warnings);

    [Theory]
    [InlineData("PENSION", "Frequency", "monthly", "has a single premium")]
    [InlineData("LATER", "Deferral;Premium frequency", "0;monthly", "has a single premium")]
    [InlineData("LATER", "Deferral (months)", "18", "found 18 months; expected whole years")]
    [InlineData("LATER", "Deferral", "to age 35", "expected the years")]
    [InlineData("LATER", "Deferral", "-1", "from 0")]
    [InlineData("LATER", "Single premium", "500", "the row has regular premiums")]
    public async Task An_annuity_in_doubt_is_refused(string product, string headings, string rows, string cause) =>
        Assert.Contains(cause, Assert.Single((await Imported.FromAsync(SheetOf(product, headings, rows))).Errors), StringComparison.Ordinal);

    [Theory]
    [InlineData("Payment frequency", "monthly", "was read as how often premiums are paid")]
    [InlineData("Guarantee", "60", "60 was read as years")]
    [InlineData("Term", "0", "taken to be for life")]
    [InlineData("Retirement age", "56", "--map deferredYears=\"Retirement age\"")]
    [InlineData("Years certain", "5", "--map guaranteedYears=\"Years certain\"")]
    public async Task What_may_be_meant_otherwise_is_a_warning(string headings, string rows, string warning)
    {
        var imported = await Imported.FromAsync(SheetOf("LATER", headings, rows));

        Assert.Empty(imported.Errors);
        Assert.Contains(warning, Assert.Single(imported.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public async Task How_often_the_pension_is_paid_is_not_offered_as_that_of_the_premiums() =>
        Assert.Contains(
            "the product decides that",
            Assert.Single((await Imported.FromAsync(SheetOf("LATER", "Pension frequency;Term", "monthly;seumur hidup"))).Warnings),
            StringComparison.Ordinal);

    [Fact]
    public async Task A_premium_term_of_0_is_not_given()
    {
        var imported = await Imported.FromAsync(SheetOf("LATER", "premiumYears;paymentsPerYear", "0;12"));

        Assert.Equal((1, ""), (imported.Events.Count, imported.Values("premiumYears")));
        Assert.Contains("For a single premium, write 1", Assert.Single(imported.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Other_products_may_say_that_they_have_no_guarantee() =>
        Assert.Empty((await ImportAsync("productCode;Term;Guarantee period", "END;10;None|PENSION;10;5")).Errors);
}
