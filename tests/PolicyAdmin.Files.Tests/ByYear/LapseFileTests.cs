using PolicyAdmin.Core.Assumptions;
using PolicyAdmin.Files.ByYear;
using PolicyAdmin.Files.Tests.Support;
using PolicyAdmin.Files.Tests.Tables;

namespace PolicyAdmin.Files.Tests.ByYear;

public sealed class LapseFileTests : FileTest
{
    private static readonly double[] Ours = [0.2, 0.125, 0.125, 0.05];

    [Theory]
    [InlineData("policy_year,lapse_rate\n1,0.2\n2,0.125\n3,0.125\n4,0.05\n")]
    [InlineData("Duration,Rate\n1,20\n2-3,12.5\n4+,5\n")]
    [InlineData("Year,Lapse (%)\nYear 1,20\nYears 2 to 3,12.5\nThereafter,5\n")]
    [InlineData("Asumsi lapse dan mortalita\nTahun Polis ke-;Tingkat\n1;20%\n2 s/d 3;12,5%\n4 dst;5%\nSumber: kami\n")]
    [InlineData("No;Tahun;Lapse\n1;Tahun ke-1;0,2\n2;2–3;0,125\n3;> 3;0,05\n")]
    [InlineData("year,lapse\n≥4,0.05\n1,0.2\n2-3,0.125\n")]
    [InlineData("year,lapse\n0,-\n1,0.2\n2-3,0.125\n4 and over,0.05\n")]
    public void A_table_is_read_however_it_is_written(string text)
    {
        var table = Read(text);

        Assert.Equal(Ours, table.Rates);
        Assert.Empty(table.Warnings);
    }

    [Theory]
    [InlineData("duration,lapse\n0,0.2\n1-2,0.125\n3,0.05\n", "year 0 was read as the first policy year")]
    [InlineData("year,lapse\n1,0.2\n2-3,0.125\n4,0.05\n5,\n", "from \"5\" on have no rate")]
    [InlineData("Monthly rates\nduration,lapse\n1,0.2\n2-3,0.125\n4,0.05\n", "says \"Monthly\"")]
    public void A_reading_that_may_surprise_gives_a_warning(string text, string warning)
    {
        var table = Read(text);

        Assert.Equal(Ours, table.Rates);
        AssertOne(warning, table.Warnings);
    }

    [Fact]
    public void A_table_may_end_with_everyone_leaving() => Assert.Equal([0.02, 1], Read("year,lapse\n1,0.02\n2,1\n").Rates);

    [Fact]
    public void Several_columns_need_a_choice()
    {
        const string Two = "year,Agency,Bank\n1,0.2,0.3\n";

        AssertRefused("column 2 \"Agency\", column 3 \"Bank\"", () => Read(Two));
        Assert.Equal([0.3], Read(Two, "bank").Rates);
    }

    [Theory]
    [InlineData("year,lapse\n1,1\n2,1\n3,0.5\n", true, 0.01)]
    [InlineData("year,lapse\n1,2\n2,0.8\n3,0.5\n", true, 0.02)]
    [InlineData("year,lapse (%)\n1,0.2\n2,0.1\n", false, 0.2)]
    public void Rates_that_may_be_percentages_need_the_user_to_say(string text, bool percent, double first)
    {
        AssertRefused("add \"percent\": true", () => Read(text));
        Assert.Equal(first, Read(text, percent: percent).Rates[0]);
    }

    [Theory]
    [InlineData("year,lapse\n1,0.2\n5,0.1\n", "no rate for year 2")]
    [InlineData("year,lapse\n2,0.2\n3,0.1\n", "no rate for year 1")]
    [InlineData("year,lapse\n1-5,0.2\n5-10,0.1\n", "line 2 covers year 5 too")]
    [InlineData("year,lapse\n1+,0.2\n2,0.1\n", "line 2 covers year 2 too")]
    [InlineData("year,lapse\n1,0.2\n2,\n3,0.1\n", "line 3: column 2 \"lapse\": found an empty cell")]
    [InlineData("year,lapse\n1,0.2\n10-May,0.1\n", "expected a policy year")]
    [InlineData("year,lapse\n0,0\n1,0.2\n", "may not be a policy year")]
    [InlineData("year,lapse\n1,0.2\n2-999,0.1\n", "at most 200 years")]
    [InlineData("year,lapse\n1,0.2\n2,-0.1\n", "from 0 to 100%")]
    [InlineData("year,lapse\n1,120%\n", "from 0 to 100%")]
    [InlineData("policy month,lapse\n1,0.02\n", "does not count years")]
    [InlineData("year,monthly lapse\n1,0.02\n", "says \"monthly\"")]
    [InlineData("tahun;persistensi\n1;80%\n", "says \"persistensi\"")]
    [InlineData("year,cumulative lapse\n1,0.2\n", "says \"cumulative\"")]
    [InlineData("year,1,2,3\nlapse,0.2,0.1,0.05\n", "run across this row")]
    [InlineData("usia;laki_laki\n0;0,005\n1;0,001\n", "goes by age")]
    [InlineData("duration,qx\n1,0.001\n", "do not seem to be lapse rates")]
    [InlineData("Improvement scale\nyear,rate\n1,0.01\n", "do not seem to be lapse rates")]
    public void What_cannot_be_read_exactly_is_refused(string text, string cause) => AssertRefused(cause, () => Read(text));

    [Fact]
    public void A_range_that_Excel_made_a_date_is_explained()
    {
        var path = Write(Workbook.Of(["Year", "Lapse"], [1, 0.2], [new DateOnly(2025, 2, 3), 0.1]));

        AssertRefused("Excel makes a date", () => LapseFiles.Read(new YearlyRateFile(path)));
    }

    [Fact]
    public void Mortality_under_other_headings_is_known_by_its_rise() =>
        AssertRefused("as mortality does", () => Read("t,rate\n" + string.Concat(Enumerable.Range(1, 60).Select(year => $"{year},{year}e-3\n"))));

    [Fact]
    public void A_Society_of_Actuaries_file_must_hold_lapses_by_duration()
    {
        Assert.Equal([0.2, 0.1], Read(Xtbml("Termination Voluntary", "Duration")).Rates);
        AssertRefused("is not a lapse table", () => Read(Xtbml("Insured Lives Mortality", "Duration")));
        AssertRefused("goes by \"Age\"", () => Read(Xtbml("Termination Voluntary", "Age")));

        static string Xtbml(string content, string axis) => SoaTableTests.Document(SoaTableTests.List(axis, 1, "0.200", "0.100"), content);
    }

    [Fact]
    public void A_published_lapse_table_has_its_known_rates()
    {
        var table = LapseFiles.Read(new YearlyRateFile(TestData.RealFile("tables/t750.xml")));

        Assert.Equal([0.1, 0.06, 0.05], table.Rates.Take(3));
        Assert.Empty(table.Warnings);
    }

    [Theory]
    [InlineData("t42.xml", "is not a lapse table")]
    [InlineData("t2583.xml", "is not a lapse table")]
    [InlineData("t428.csv", "is not a lapse table")]
    [InlineData("TMI_IV_2019.csv", "goes by age")]
    public void Published_tables_of_other_kinds_are_refused(string name, string cause)
    {
        var path = TestData.RealFile($"tables/{name}");

        AssertRefused(cause, () => LapseFiles.Read(new YearlyRateFile(path)));
    }

    private YearlyRates Read(string text, string? column = null, bool? percent = null) =>
        LapseFiles.Read(new YearlyRateFile(Write(text), column, Percent: percent));
}
