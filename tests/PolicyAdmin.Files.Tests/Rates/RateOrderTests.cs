using PolicyAdmin.Application.Intake.Import;
using PolicyAdmin.Files.Rates;
using PolicyAdmin.Files.Tests.Support;

namespace PolicyAdmin.Files.Tests.Rates;

/// <summary>The order, spacing and scale of a history: each can be wrong and still give a plausible fit.</summary>
public sealed class RateOrderTests : FileTest
{
    private const string Changes = "date,r\n2020-01-15,5%\n2020-02-15,4.75%\n2020-03-15,4.5%\n2020-07-10,5.5%";

    private static readonly double[] Rates = [0.05, 0.0475, 0.055];

    [Theory]
    [InlineData("Jan-00|Dec-99|Nov-99", 1)]
    [InlineData("Jan 00|Des 99|Nop 99", 1)]
    [InlineData("Januari-00|Desember-99|November-99", 1)]
    [InlineData("Jan'00|Dec'99|Nov'99", 1)]
    [InlineData("JAN00|DEC99|NOV99", 1)]
    [InlineData("Jan2000|Dec. 1999|Nov, 1999", 1)]
    [InlineData("2000/Jan|1999 Des|1999M11", 1)]
    [InlineData("00-Jan|99-Dec|99-Nov", 1)]
    [InlineData("200001|199912|199911", 1)]
    [InlineData("01.2000|12.1999|11.1999", 1)]
    [InlineData("01/00|12/99|11/99", 1)]
    [InlineData("00-01|99-12|99-11", 1)]
    [InlineData("2000-01-Januari|1999-12-Desember|1999-11-November", 1)]
    [InlineData("Q1-00|Q4 99|Q3'99", 3)]
    [InlineData("1Q00|4Q99|3Q1999", 3)]
    [InlineData("00Q1|1999:Q4|1999 3Q", 3)]
    [InlineData("TW I 2000|Triwulan IV-1999|Kuartal 3 1999", 3)]
    [InlineData("2000H1|Semester II 1999|1999-S1", 6)]
    public void Months_and_quarters_are_put_in_order_however_they_are_written(string newestFirst, int months)
    {
        var history = RateFiles.Read(new RateFile(WriteRows(newestFirst), Forms: new WrittenForms(LatestYear: 2030)));

        Assert.Equal(Rates, history.Rates);
        Assert.Equal((months / 12.0, new DateOnly(2000, 1, 1)), (history.StepYears, history.LastDate));
        Assert.Empty(history.Warnings);
    }

    [Fact]
    public void A_short_year_needs_the_latest_year_or_a_step()
    {
        var file = new RateFile(WriteRows("Jan-00|Dec-99|Nov-99"));
        var history = RateFiles.Read(file with { Step = 0.0833 });

        AssertRefused("--latest-year", () => RateFiles.Read(file));
        Assert.Equal(Rates, history.Rates);
        AssertOne("taken to end in 2000", history.Warnings);
    }

    [Theory]
    [InlineData("janv. 2000|déc. 1999|août 1999")]
    [InlineData("Mär 24|Dez 23|Mai 23")]
    [InlineData("Apr-24|Mär-24|Feb-24")]
    [InlineData("2002|2001|2000")]
    [InlineData("2000.25|2000.00|1999.75")]
    [InlineData("March|February|January")]
    public void A_step_never_turns_unread_dates_upside_down(string newestFirst)
    {
        AssertRefused("the newest rate seems to come first", () => RateFiles.Read(new RateFile(WriteRows(newestFirst), "r", Step: 0.25)));

        var oldestFirst = WriteRows(string.Join('|', newestFirst.Split('|').Reverse()));
        Assert.Equal(Rates.Reverse(), RateFiles.Read(new RateFile(oldestFirst, "r", Step: 0.25)).Rates);
    }

    [Theory]
    [InlineData("Week 3|Week 2|Week 1", "counts down")]
    [InlineData("24-Jan|23-Dec|23-Nov", "not as a day")]
    public void An_order_that_cannot_be_proved_is_a_warning(string labels, string warning) =>
        AssertOne(warning, RateFiles.Read(new RateFile(WriteRows(labels), Step: 1 / 12.0)).Warnings);

    [Fact]
    public void Years_that_a_spreadsheet_took_for_days_are_a_warning() => AssertOne(
        "taken years",
        RateFiles.Read(new RateFile(Write("date,r\n2025-11-22,5%\n2025-12-22,4%\n2025-10-23,5%\n2025-11-23,6%\n2025-12-23,5%"))).Warnings);

    [Fact]
    public void Each_rate_of_a_list_of_changes_holds_until_the_next()
    {
        var file = new RateFile(Write(Changes));

        AssertRefused("--hold", () => RateFiles.Read(file));
        AssertOne("--hold", RateFiles.Read(file with { Step = 0.0833 }).Warnings);
        Assert.Equal([0.05, 0.0475, 0.045, 0.045, 0.045, 0.045, 0.055], RateFiles.Read(file with { Hold = true }).Rates);
        Assert.Equal([0.05, 0.045, 0.055], RateFiles.Read(file with { Hold = true, Step = 0.25 }).Rates);
        AssertRefused("whole number of months", () => RateFiles.Read(file with { Hold = true, Step = 0.1 }));
    }

    [Fact]
    public void A_change_with_no_rate_is_a_warning() => AssertOne(
        "1 row has a date but no rate, first on line 3",
        RateFiles.Read(new RateFile(Write(Changes.Replace("4.75%", "NA", StringComparison.Ordinal)), Hold: true)).Warnings);

    [Fact]
    public void Quarters_are_held_by_the_quarter_and_undated_rates_not_at_all()
    {
        var history = RateFiles.Read(new RateFile(Write("period,r\n2020Q4,6%\n2020Q1,5%"), Hold: true));

        Assert.Equal([0.05, 0.05, 0.05, 0.06], history.Rates);
        Assert.Equal(0.25, history.StepYears);
        AssertRefused("no dates", () => RateFiles.Read(new RateFile(Write("r\n5%\n6%"), Step: 1, Hold: true)));
    }

    [Theory]
    [InlineData("", "0.09|0.08|0.1", "every rate is a whole percent")]
    [InlineData("", "0.093|0.061|0.112", "moves by")]
    [InlineData("Percent per annum\n", "0.093|0.092|0.094", "speaks of percent")]
    public void Rates_under_one_percent_that_were_read_as_fractions_are_a_warning(string title, string rates, string sign)
    {
        var rows = rates.Split('|').Select((rate, month) => $"\n2020-0{month + 1},{rate}");

        var warning = Assert.Single(RateFiles.Read(new RateFile(Write($"{title}date,r{string.Concat(rows)}"))).Warnings);

        Assert.Contains(sign, warning, StringComparison.Ordinal);
        Assert.Contains("--percent", warning, StringComparison.Ordinal);
    }

    [Fact]
    public void A_percent_sign_in_the_format_is_a_percent_sign()
    {
        var path = Write(Workbook.WithFormat("0.00\"%\"", ["date", "r"], ["2020-01", Workbook.Formatted(0.11)], ["2020-02", Workbook.Formatted(0.12)], ["2020-03", Workbook.Formatted(0.13)]));

        Assert.Equal([0.0011, 0.0012, 0.0013], RateFiles.Read(new RateFile(path)).Rates);
    }

    [Theory]
    [InlineData("date,r,unit\n2020-01,0.101,Percent\n2020-02,0.102,Percent\n2020-03,0.103,Percent", false, "speaks of percent")]
    [InlineData("date,r\n2020-01,0.101\n2020-02,0.102\n2020-03,0.103\nUnit: percent per annum", false, "speaks of percent")]
    [InlineData("date,r (%)\n2020-01,5.1\n2020-02,0.0509\n2020-03,5.2", false, "the rate on line 3 is 0.0509%")]
    [InlineData("of,date,r\nID,2020-01-01,5%\nID,2020-02-01,6%\nID,2020-03-01,6%\nUS,2020-01-31,1%\nUS,2020-02-28,2%\nUS,2020-03-31,2%", false, "out of order from line 5")]
    [InlineData("date,r\n2019-01-15,5%\n2020-02-15,6%\n2012-03-15,5%\n2021-07-15,4%", true, "out of order from line 4")]
    public void A_history_that_may_be_misread_is_a_warning(string text, bool hold, string warning) =>
        AssertOne(warning, RateFiles.Read(new RateFile(Write(text), Hold: hold)).Warnings);

    [Fact]
    public void Financial_years_are_a_year_apart() => Assert.Equal(1, RateFiles.Read(new RateFile(WriteRows("2003-04|2002-03|2001-02"))).StepYears);

    [Fact]
    public void Quarters_that_are_written_as_dates_are_held_by_the_quarter() => Assert.Equal(
        [0.05, 0.06, 0.07, 0.07, 0.04], RateFiles.Read(new RateFile(Write("date,r\n2020-01-01,5%\n2020-04-01,6%\n2020-07-01,7%\n2021-01-01,4%"), Hold: true)).Rates);

    private string WriteRows(string labels) =>
        Write("When;r" + string.Concat(labels.Split('|').Zip(Rates.Reverse(), (label, rate) => $"\n{label};{rate}")));
}
