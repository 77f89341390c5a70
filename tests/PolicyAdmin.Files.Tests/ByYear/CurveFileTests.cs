using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Assumptions;
using PolicyAdmin.Files.ByYear;
using PolicyAdmin.Files.Tests.Support;

namespace PolicyAdmin.Files.Tests.ByYear;

public sealed class CurveFileTests : FileTest
{
    private static readonly double[] Ours = [0.05, 0.055, 0.06125];

    [Theory]
    [InlineData("term,spot\n1,0.05\n2,0.055\n3,0.06125\n")]
    [InlineData("year,zero_spot\n0,0\n1,0.05\n2,0.055\n3,0.06125\n")]
    [InlineData("Tenor Year,Spot-Rate\n0.1,0.04\n1.0,0.05\n2.0,0.055\n3.0,0.06125\n")]
    [InlineData("Maturity,Zero coupon yield\nO/N,\n1W,4%\n6M,4.5%\n1Y,5%\n2 Yr,5.5%\n3-year,6.125%\n")]
    [InlineData("Tenor;Bunga\n3 bulan;4,5\n12 bulan;5\n2 tahun;5,5\n3 thn;6,125\n")]
    [InlineData("Tenor (bulan);Spot (%)\n6;4\n12;5\n24;5,5\n36;6,125\n")]
    [InlineData("Tenor;Spot\n(bulan);(%)\n12;5\n24;5,5\n36;6,125\n")]
    [InlineData("months,rate\n12,0.05\n24,0.055\n36,0.06125\n")]
    [InlineData("Kurva bulan Desember\nTahun;2025\n\nNo;Jangka waktu;Spot\n1;1;5%\n2;2;5,5%\n3;3;6,125%\nRata-rata;;5,5%\nSumber: kami\n")]
    [InlineData(",term,spot\n0,1,0.05\n1,2,0.055\n2,3,0.06125\n")]
    [InlineData("spot,term\n0.06125,3\n0.055,2\n0.05,1\n")]
    [InlineData("term,spot\n12M,0.05\n1Y,0.05\n2Y,0.055\nterm,spot\n3Y,0.06125\n")]
    [InlineData("term spot\n1 0.05\n2 0.055\n3 0.06125\n")]
    public void A_curve_is_read_however_it_is_written(string text)
    {
        var curve = Read(text);

        Assert.Equal(Ours, curve.Rates);
        Assert.Empty(curve.Warnings);
    }

    [Fact]
    public void A_workbook_has_its_sheet_found_and_its_formats_read()
    {
        object?[][] rows = [["Tenor", "Spot"], [1, Workbook.Percent(0.05)], [2, Workbook.Percent(0.055)], [3, Workbook.Percent(0.06125)]];
        object?[][] inMonths = [["Tenor", "Spot"], [Workbook.Formatted(12), 5], [Workbook.Formatted(24), 5.5], [Workbook.Formatted(36), 6.125]];
        var twoCurves = Workbook.Of(from1904: false, ("Old", [["Tenor", "Spot"], [1, 0.01]]), ("New", rows));

        Assert.Equal(Ours, Read(Workbook.Of(from1904: false, ("Notes", [["Made up"]]), ("Curve", rows))).Rates);
        Assert.Equal(Ours, Read(Workbook.WithFormat("0 \"bulan\"", inMonths)).Rates);
        Assert.Equal(Ours, Read(twoCurves, "New").Rates);
        AssertRefused("several sheets", () => Read(twoCurves));
    }

    [Theory]
    [InlineData("term,spot\n0.5,0.01\n1,0.05\n3,0.06\n", "")]
    [InlineData("term,spot\n1,0.05\n2,\n3,0.06\n", "1 term has no rate, first on line 3")]
    public void A_gap_has_a_constant_forward_rate(string text, string warning)
    {
        var curve = Read(text);

        Assert.Equal(Math.Pow(1.05 * Math.Pow(1.06, 3), 0.25) - 1, curve.Rates[1], 1e-12);
        Assert.StartsWith(warning, string.Concat(curve.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Several_columns_need_a_choice_and_yields_give_a_warning()
    {
        const string Both = "Tenor,Yield,Spot\n1,0.04,0.05\n";

        AssertRefused("\"column\": column 2 \"Yield\", column 3 \"Spot\"", () => Read(Both));
        Assert.Empty(Read(Both, "spot").Warnings);
        Assert.Equal([0.05], Read(Both, "3").Rates);
        AssertOne("is headed as yields", Read(Both, "Yield").Warnings);
        AssertOne("is headed as yields", Read("Tenor,Spot,,Yield,\n,IDR,USD,IDR,USD\n1,0.05,0.03,0.05,0.03\n", "5").Warnings);
    }

    [Fact]
    public void Curves_side_by_side_each_have_their_own_terms() =>
        Assert.Equal(Ours, Read("term,USD,term,IDR\n5,0.01,1,0.05\n10,0.02,2,0.055\n,,3,0.06125\n", "IDR").Rates);

    [Theory]
    [InlineData("term,spot\n1,0.65\n", true, 0.0065)]
    [InlineData("term,spot\n1,0.25\n", false, 0.25)]
    [InlineData("term,spot (%)\n1,0.065\n", false, 0.065)]
    [InlineData("term,spot (%)\n1,0.1\n", true, 0.001)]
    [InlineData("Rates in percent\nterm,spot\n1,0.1\n", true, 0.001)]
    [InlineData("term,spot\n1,0.02\n2,0.15\n", true, 0.0002)]
    [InlineData("term,spot\n1,-0.1\n2,-0.05\n", true, -0.001)]
    [InlineData("term,spot\n1,0.05\n2,0.051\n3,1.2\n", true, 0.0005)]
    [InlineData("term,spot\n1,5\n2,5.5%\n", true, 0.05)]
    public void Rates_that_may_be_percentages_need_the_user_to_say(string text, bool percent, double first)
    {
        AssertRefused("add \"percent\": true", () => Read(text));
        Assert.Equal(first, Read(text, percent: percent).Rates[0]);
    }

    [Theory]
    [InlineData("term,YTM\n1,0.05\n", "is headed as yields")]
    [InlineData("Par curve\nterm,rate\n1,0.05\n", "speaks of \"par\"")]
    [InlineData("term,spot (continuous)\n1,0.05\n", "read as effective yearly rates")]
    [InlineData("term,spot\n1,0.05\n20,0.055\n3,0.06\n", "not in order")]
    [InlineData("term,spot\n1,5\n2,5.5\n10,0.06\n", "5.5% on line 3 and 0.06% on line 4")]
    [InlineData("term,spot\n1,0.05\n5,0.055\n120,0.06\n", "were read as years")]
    public void What_looks_odd_gives_a_warning(string text, string warning) => AssertOne(warning, Read(text).Warnings);

    [Theory]
    [InlineData("term,spot\n1,0.05\n2,0.055\n2,0.06\n", "line 4: the term \"2\" has another rate on line 3")]
    [InlineData("term,1,2,3\nspot,0.05,0.055,0.06\n", "run across this row")]
    [InlineData("Date,1 Yr,2 Yr,3 Yr\n2025-12-31,5,6,7\n2025-12-30,5,6,7\n", "run across this row")]
    [InlineData("1,0.05\n2,0.055\n", "head that column term or tenor")]
    [InlineData("tenor,spot\n1,0.05\n3,0.05\n6,0.05\n12,0.05\n24,0.05\n", "may be months or years")]
    [InlineData("Tenor dalam bulan\ntenor,spot\n1,0.05\n2,0.05\n", "may be months or years")]
    [InlineData("term (days),spot\n30,0.05\n365,0.05\n", "in years or months")]
    [InlineData("year,rate\n2024,0.05\n2025,0.06\n", "a term of up to 200 years")]
    [InlineData("term,spot\nl,0.05\n2,0.06\n", "line 2: column 1 \"term\": found \"l\"")]
    [InlineData("term,spot\n1,0.05\n,0.06\n", "found an empty cell; expected a term")]
    [InlineData("term,spot\n1,0.05\n2,#REF!\n", "found \"#REF!\"")]
    [InlineData("term,spot\n1,0.05\n2 yaers,0.06*\n", "found \"2 yaers\"")]
    [InlineData("tenor,duration,spot\n5,4.4,0.05\n", "several columns may hold the terms")]
    [InlineData("term,May,June\n1,0.05,#REF!\n", "several columns")]
    [InlineData("term,spot\n1,5,5\n2,6,5\n", "needs quotation marks")]
    [InlineData("term;spot\n1;5,5\n2;6.5\n", "mixes number forms")]
    [InlineData("term,spot\n3M,0.05\n6M,0.06\n", "no rate for a term of a year or more")]
    [InlineData("term,forward\n1,0.05\n", "does not hold spot rates")]
    [InlineData("term,discount factor\n1,0.95\n", "does not hold spot rates")]
    [InlineData("term,spot (bps)\n1,50\n", "a unit other than percent")]
    [InlineData("term,spot\n1,650\n", "between -100% and 100%")]
    [InlineData("age,qx\n1,0.001\n2,0.002\n", "goes by age")]
    public void What_cannot_be_read_exactly_is_refused(string text, string cause) => AssertRefused(cause, () => Read(text));

    [Fact]
    public void Published_curves_give_their_known_figures()
    {
        var bonds = new YearlyRateFile(TestData.RealFile("rates/PHEI-Yield-Curve-31-Desember-2025.xlsx"));
        var byMonth = new YearlyRateFile(TestData.RealFile("rates/PHEI-spot-rates-month-end.csv"));
        var spot = CurveFiles.Read(bonds with { Column = "Spot-Rate" });
        var december = CurveFiles.Read(byMonth with { Column = "2024-12-Desember" });
        var fromYearZero = CurveFiles.Read(new YearlyRateFile(TestData.RealFile("rates/lifelib-disc_rate_ann.xlsx")));

        Assert.Equal(0.5435543186, Interest.Curve(spot.Rates).Discount(10), 1e-10);
        Assert.Equal(0.0708752, december.Rates[9], 1e-7);
        Assert.Equal(0.01188, fromYearZero.Rates[9]);
        Assert.Empty(spot.Warnings.Concat(december.Warnings).Concat(fromYearZero.Warnings));
        AssertRefused("column 2 \"IBPA Yield\", column 3 \"Spot-Rate\"", () => CurveFiles.Read(bonds));
        AssertRefused("\"2024-12-Desember\"", () => CurveFiles.Read(byMonth));
    }

    private YearlyRates Read(string text, string? column = null, bool? percent = null) =>
        CurveFiles.Read(new YearlyRateFile(Write(text), column, Percent: percent));

    private YearlyRates Read(byte[] workbook, string? sheet = null) => CurveFiles.Read(new YearlyRateFile(Write(workbook), Sheet: sheet));
}
