using PolicyAdmin.Core.Assumptions;
using PolicyAdmin.Files.Tables;
using PolicyAdmin.Files.Tests.Support;

namespace PolicyAdmin.Files.Tests.Tables;

public sealed class CentralRateTests : FileTest
{
    private const string Rows = "\n90,0.5\n91,1.2\n92,2";

    /// <summary>m/(1 + m/2) for m = 0.5, 1.2 and 2.</summary>
    private static readonly double[] Q = [0.4, 0.75, 1];

    [Theory]
    [InlineData("Testland, Death rates (period 1x1), \tLast modified: 03 Jan 2023;  Methods Protocol: v6 (2017)\n\nYear Age Total\n2020 90 0.5\n2020 91 1.2\n2020 92 2\n2020 93+ .")]
    [InlineData("Death rates (cohort 1x1)\nage,male" + Rows)]
    [InlineData("Deaths per person-year\nage,mortality" + Rows)]
    [InlineData("Age-specific death rates\nage,male" + Rows)]
    [InlineData("Tingkat kematian pusat\nusia,pria" + Rows)]
    [InlineData("Death rates (period 1x1),,Revised\nYear,Age,Male\n2020,90,0.5\n2020,91,1.2\n2020,92,2")]
    [InlineData("age,deaths/person-year" + Rows)]
    [InlineData("Death rates per person-year Q4 2023\nage,male" + Rows)]
    [InlineData("Central death rates based on the census\nage,male" + Rows)]
    [InlineData("age,rate per person-yr" + Rows)]
    [InlineData("age,mxM" + Rows)]
    [InlineData("age,mx" + Rows)]
    [InlineData("age,nMx" + Rows)]
    [InlineData("age,m(x)" + Rows)]
    [InlineData("age,Central mortality rate" + Rows)]
    [InlineData("age,Mortality per person-year" + Rows)]
    [InlineData("age,male\n,(per person-year)" + Rows)]
    [InlineData("age,\"Deaths per 1,000 person-years\"\n90,500\n91,1200\n92,2000")]
    [InlineData("Deaths per 100000 population\nage,male\n90,50000\n91,120000\n92,200000")]
    public void A_title_or_heading_that_shows_m_stops_until_the_user_says_so(string text) => AssertStopsAndConverts(Write(text));

    [Fact]
    public void A_workbook_of_m_stops_too() =>
        AssertStopsAndConverts(Write(Workbook.Of(["Death rates (period 1x1)"], ["Age", "Male"], [90, 0.5], [91, 1.2], [92, 2])));

    [Theory]
    [InlineData("Ours", "Ours, central death rates")]
    [InlineData("Insured Lives Mortality", "Central Death Rates")]
    [InlineData("<MetaData>", "<MetaData><TableDescription>Deaths per person-year</TableDescription>")]
    public void XTbML_of_m_stops_too(string part, string replacement) => AssertStopsAndConverts(
        Write(SoaTableTests.Document(SoaTableTests.List("Age", 90, "0.5", "1.2", "2")).Replace(part, replacement, StringComparison.Ordinal)));

    [Fact]
    public void In_XTbML_plain_death_rates_are_q() => Assert.Empty(MortalityFiles.Read(new TableFile(
        Write(SoaTableTests.Document(SoaTableTests.Ultimate).Replace("Ours", "Standard Death Rates", StringComparison.Ordinal)))).Rates.Warnings);

    [Fact]
    public void A_select_table_of_m_stops_too()
    {
        var file = new TableFile(Write("Central death rates\nIssue age,1,ultimate\n89,0.5,0.5\n90,0.5,1.2\n91,1.2,2"));

        AssertRefused("--values m", () => MortalityFiles.Read(file));
        Assert.Equal([0.4, 0.4, 0.75], MortalityFiles.Read(file with { Values = TableValues.M }).Rates.Select!.Q.Select(row => row[0]!.Value), IsClose);
    }

    [Fact]
    public void Values_that_the_user_calls_q_keep_the_scale_of_their_title() => Assert.Equal(
        [0.5, 1], MortalityFiles.Read(new TableFile(Write("Deaths per 100000 population\nage,male\n90,50000\n91,100000"), Values: TableValues.Q)).Rates.Q);

    [Fact]
    public void Beside_q_the_column_of_m_is_read_only_on_request()
    {
        var file = new TableFile(Write("Death rates (period 1x1)\nage,mx,qx\n90,0.5,0.3\n91,1.2,0.5\n92,2,1"));

        Assert.Equal([0.3, 0.5, 1], MortalityFiles.Read(file).Rates.Q);
        Assert.Empty(MortalityFiles.Read(file).Rates.Warnings);
        Assert.Equal(Q, MortalityFiles.Read(file with { Values = TableValues.M }).Rates.Q, IsClose);
    }

    [Theory]
    [InlineData("Death rates\nage,male\n90,0.5\n91,1", "file.csv", null, "may mean central death rates")]
    [InlineData("age,male\n90,0.5\n91,1\nNote: rates are per person-year", "file.csv", null, "may mean central death rates")]
    [InlineData("age,male\n90,0.5\n91,1", "Mx_1x1.csv", null, "may mean central death rates")]
    [InlineData("age,mx\n90,0.5\n91,1", "file.csv", TableValues.Q, "its heading says that it holds central death rates")]
    [InlineData("age,qx\n90,0.5\n91,2", "file.csv", TableValues.M, "its heading says otherwise")]
    [InlineData("age,mx\n108,0.9\n109,6\n110,0", "file.csv", TableValues.M, "m at age 109 is 6")]
    public void Doubt_is_a_warning(string text, string name, TableValues? values, string warning) =>
        AssertOne(warning, MortalityFiles.Read(new TableFile(Write(text, name), Values: values)).Rates.Warnings);

    [Theory]
    [InlineData("usia,M")]
    [InlineData("Probabilities of death, derived from central death rates\nage,male")]
    [InlineData("Death rates\nage,qx")]
    public void Chances_of_death_get_no_warning(string headings) =>
        Assert.Empty(MortalityFiles.Read(new TableFile(Write($"{headings}\n90,0.5\n91,1"))).Rates.Warnings);

    [Fact]
    public void A_rate_above_two_at_a_younger_age_is_refused() =>
        AssertRefused("found \"25\" at age 41", () => MortalityFiles.Read(new TableFile(Write("age,mx\n40,0.002\n41,25"), Values: TableValues.M)));

    private static bool IsClose(double one, double other) => Math.Abs(one - other) < 1e-15;

    private static void AssertStopsAndConverts(string path)
    {
        AssertRefused("give --values m", () => MortalityFiles.Read(new TableFile(path)));
        var rates = MortalityFiles.Read(new TableFile(path, Values: TableValues.M)).Rates;
        Assert.Equal(Q, rates.Q, IsClose);
        Assert.Empty(rates.Warnings);
    }
}
