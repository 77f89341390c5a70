using PolicyAdmin.Actuarial;
using PolicyAdmin.Application.Intake.Import;
using PolicyAdmin.Files.Rates;
using PolicyAdmin.Files.Tests.Support;

namespace PolicyAdmin.Files.Tests.Rates;

public sealed class RateFileTests : FileTest
{
    private static readonly double[] Rates = [0.05, 0.0475, 0.055];

    [Theory]
    [InlineData("BI-7Day-RR-2016-2025.xlsx", null, 117, 0.213662, 0.0456682, 0.0259619, 0.0475)]
    [InlineData("macrodata.csv", "tbilrate", 203, 0.172737, 0.0502123, 0.0653852, 0.0012)]
    public void A_published_history_gives_the_reference_fit(string name, string? column, int count, double kappa, double theta, double sigma, double r0)
    {
        var history = RateFiles.Read(new RateFile(TestData.RealFile($"rates/{name}"), column, Percent: column is not null));
        var fit = CirFit.Of(history.Rates, history.StepYears);

        Assert.Equal((count, r0), (history.Rates.Count, fit.R0));
        Assert.Equal(kappa, fit.Kappa, 5e-7);
        Assert.Equal(theta, fit.Theta, 5e-8);
        Assert.Equal(sigma, fit.Sigma, 5e-8);
    }

    [Theory]
    [InlineData("date,rate\n2020-01-31,0.05\n2020-02-29,0.0475\n2020-03-31,0.055", 1)]
    [InlineData("Suku bunga;;\n\nNO;Tanggal;Bunga\n1;19 Maret 2020;5,50 %\n2;20 Februari 2020;4,75 %\n3;3 Februari 2020;9,00 %\n4;23 Januari 2020;5,00 %\nSumber: kami", 1)]
    [InlineData("Date,Rate (%)\n01/15/2020,5.000\n02/03/2020,4.750\n02/04/2020,.\n03/02/2020,5.500\nAverage,5.083", 1)]
    [InlineData("2020-01,5%\n2020-02,4.75%\n2020-03,5.5%", 1)]
    [InlineData("period,r\n2020Q2,0.0475\n2020Q1,0.05\n2020Q3,0.055", 3)]
    [InlineData("year,quarter,r\n2020,4,0.05\n2021,1,0.0475\n2021,2,0.055", 3)]
    [InlineData("Bulan;Tahun;r\nDesember;2020;0,05\nJanuari;2021;0,0475\nFebruari;2021;0,055", 1)]
    [InlineData("year,r\n2022,0.055\n2021,0.0475\n2020,0.05", 12)]
    [InlineData("Tahun;Bulan;r\n2020;Des;0,05\n2021;Jan;0,0475\n;Feb;0,055", 1)]
    [InlineData("Tahun;Triwulan;r\n2021;II;0,055\n2021;I;0,0475\n2020;IV;0,05", 3)]
    [InlineData("Waktu,r\n43891,0.055\n43862,0.0475\n43831,0.05", 1)]
    [InlineData("date,r\n43831,0.05\n43862,0.0475\n43891,0.055", 1)]
    public void A_dated_history_is_put_in_order_with_the_last_rate_of_each_month(string text, int months)
    {
        var history = RateFiles.Read(new RateFile(Write(text)));

        Assert.Equal(Rates, history.Rates);
        Assert.Equal(months / 12.0, history.StepYears);
        Assert.Empty(history.Warnings);
    }

    [Theory]
    [InlineData("5\n4.75\n5.5")]
    [InlineData("rate\n5\n4,75\n5,5")]
    [InlineData("t,rate\n0,5\n1,4.75\n2,5.5")]
    [InlineData("rate\n5%\n4.75%\n5.5%")]
    public void A_history_without_dates_needs_its_step(string text)
    {
        var file = new RateFile(Write(text), Percent: true);

        AssertRefused("--step", () => RateFiles.Read(file));
        Assert.Equal(Rates, RateFiles.Read(file with { Step = 0.25 }).Rates);
    }

    [Theory]
    [InlineData("date,r\n2020-01-31,5\n2020-02-29,4.75", "line 2: column 2 \"r\": found \"5\"; expected a rate such as 0.05; give --percent")]
    [InlineData("date,r\n2020-01-31,0.5%\n2020-02-29,0.25", "expected a % sign")]
    [InlineData("date,r\n2020-01-31,0.05\n2020-02-29,five\n2020-03-31,0.05", "line 3: column 2 \"r\": found \"five\"")]
    [InlineData("date,r\n2020-01-31,0.05\n2020-02-30,0.04\n2020-03-31,0.05", "line 3: column 1 \"date\": found \"2020-02-30\"")]
    [InlineData("date,r\n2020-01-31,0.05\n2020-01-31,0.04\n2020-02-29,0.05", "another rate on line 2")]
    [InlineData("date,r\n2020-01,0.05\n2020-02,0.04\n2020-03,0.04\n2020-06,0.05", "not evenly spaced")]
    [InlineData("date,r\n01/02/2020,0.05\n01/03/2020,0.04", "--date-order")]
    [InlineData("date,r\n31-Jan-20,0.05\n29-Feb-20,0.04", "--latest-year")]
    [InlineData("date,r\nspring,0.05\nsummer,0.04", "expected a date")]
    [InlineData("date,r\n2020-01,0,05\n2020-02,0,04", "needs quotation marks")]
    [InlineData("date,short,long\n2020-01,0.05,0.06\n2020-02,0.04,0.06", "--column")]
    [InlineData("date,r\n2020-03-31,#REF!\n2020-02-29,0.04\n2020-01-31,0.05", "line 2: column 2 \"r\": found \"#REF!\"")]
    [InlineData("r\n0.05\nNA\n0.04", "line 3")]
    [InlineData("date,r\nMaart,0.06\n2020-02-29,0.04\n2020-01-31,0.05", "column 2 \"0.06\": its heading looks like a value")]
    [InlineData("date,r\n,6%\n2020-02-29,4%\n2020-01-31,5%", "column 2 \"6%\": its heading looks like a value")]
    [InlineData("r\n0.06x\n0.04\n0.05", "column 1 \"0.06x\": its heading looks like a value")]
    [InlineData("r\n#REF!\n0.04\n0.05", "column 1 \"#REF!\": its heading looks like a value")]
    public void A_doubtful_history_is_refused(string text, string cause) => AssertRefused(cause, () => RateFiles.Read(new RateFile(Write(text))));

    [Theory]
    [InlineData("Date,10Y", null)]
    [InlineData("When,10Y", "10Y")]
    public void A_term_can_head_the_rates(string headings, string? column) =>
        Assert.Equal(Rates, RateFiles.Read(new RateFile(Write($"{headings}\n2020-01,0.05\n2020-02,0.0475\n2020-03,0.055"), column)).Rates);

    [Fact]
    public void A_latest_date_with_no_rate_is_a_warning() =>
        AssertOne("line 2 has a date but no rate", RateFiles.Read(new RateFile(Write("date,r\n2020-03,\n2020-02,0.04\n2020-01,0.05"))).Warnings);

    [Fact]
    public void Options_settle_the_dates_but_cannot_contradict_them()
    {
        var file = new RateFile(Write("date,r\n01/02/99,0.05\n01/02/00,0.0475\n01/02/01,0.055"), Forms: new WrittenForms(DateOrder: DateOrder.DayFirst, LatestYear: 2030));

        Assert.Equal(new DateOnly(1999, 2, 1), RateFiles.Read(file).FirstDate);
        AssertRefused("the dates are 12 months apart", () => RateFiles.Read(file with { Step = 0.25 }));
    }

    [Fact]
    public void A_cell_formatted_as_a_percentage_is_not_divided_twice() => Assert.Equal(
        Rates,
        RateFiles.Read(new RateFile(Write(Workbook.Of([["Date", "Rate %"], .. Rates.Select((rate, month) => new object[] { new DateOnly(2020, month + 1, 1), Workbook.Percent(rate) })])), Percent: true)).Rates);
}
