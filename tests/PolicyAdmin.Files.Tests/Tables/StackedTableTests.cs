using PolicyAdmin.Core.Assumptions;
using PolicyAdmin.Files.Tables;
using PolicyAdmin.Files.Tests.Support;

namespace PolicyAdmin.Files.Tests.Tables;

public sealed class StackedTableTests : FileTest
{
    private const string ByBoth = "Year,Sex,Age,qx\n2020,M,90,0.5\n2020,M,91,1\n2020,F,90,0.4\n2020,F,91,1\n2021,M,90,0.3\n2021,M,91,1\n2021,F,90,0.2\n2021,F,91,1";

    [Theory]
    [InlineData(ByBoth, "year=2021,SEX=f")]
    [InlineData(ByBoth, "1=2021, 2=F")]
    [InlineData("Year,Sex,Age,qx\n2020,M,90,0.5\n,,91,1\n2021,M,90,0.3\n,,91,1\n,F,90,0.2\n,,91,1", "Year=2021,Sex=F")]
    [InlineData("Age,Sex,Rate\n90,1,0.3\n90,2,0.2\n91,1,1\n91,2,1", "Sex=2")]
    [InlineData("Year,x,q(x),l(x)\n2020.0,90,0.3,1000\n2020.0,91,1,700\nYear,x,q(x),l(x)\n2021.0,90,0.2,1000\n2021.0,91,1,800", "Year=2021")]
    [InlineData("usia;jenis kelamin;qx\n90;Pria;0,3\n91;Pria;1\n90;Wanita;0,2\n91;Wanita;1", "jenis_kelamin=wanita")]
    [InlineData("table,age,qx\nA,90,0.3\nA,91,1\n\"B, new\",90,0.2\n\"B, new\",91,1", "table=B, new")]
    public void Conditions_pick_one_table(string text, string where)
    {
        var rates = Read(Write(text), where).Rates;

        Assert.Equal(90, rates.FirstAge);
        Assert.Equal([0.2, 1], rates.Q);
        Assert.Empty(rates.Warnings);
    }

    [Theory]
    [InlineData(null, "--where Year=2020 --where Sex=M (\"where\": {\"Year\":\"2020\",\"Sex\":\"M\"} in JSON)")]
    [InlineData("Year=2021", "--where Year=2021 --where Sex=M")]
    [InlineData("Year=2019", "no row has \"2019\" in column 1 \"Year\"; expected one of 2020, 2021")]
    [InlineData("Country=ID", "there is no column \"Country\"")]
    public void A_refusal_says_how_to_go_on(string? where, string advice) => AssertRefused(advice, () => Read(Write(ByBoth), where));

    [Fact]
    public void Rows_of_another_measure_are_not_mortality() =>
        AssertRefused("are not mortality", () => Read(Write("Measure,Age,Value\nqx,90,0.5\nqx,91,1\nlapse rate,90,0.1\nlapse rate,91,0.2"), "Measure=lapse rate"));

    [Fact]
    public void A_mistyped_age_is_not_taken_for_a_second_table() =>
        AssertRefused("Fix that row", () => Read(Write("age,qx,dx\n90,0.2,5\n91,0.3,4\n91,0.4,3\n93,1,2"), null));

    [Theory]
    [InlineData("Year,Age,qx\n2O21,90,0.2\n2021,91,0.3\n2021,92,1", "Year=2021", "line 2 has age 90")]
    [InlineData("Age,Duration,qx\n90,1,0.2\n90,2,0.3\n91,1,1\n91,2,1", "Duration=1", "durations of a select table")]
    public void A_doubtful_choice_is_a_warning(string text, string where, string warning) => AssertOne(warning, Read(Write(text), where).Rates.Warnings);

    [Fact]
    public void A_label_may_show_central_rates() =>
        AssertRefused("--values m", () => Read(Write("Measure,Age,Value\nnMx,90,0.2\nnMx,91,0.3\nnqx,90,0.18\nnqx,91,0.26"), "Measure=nMx"));

    [Fact]
    public void A_workbook_and_a_select_table_may_be_stacked()
    {
        var path = Write(Workbook.Of(
            ["Sex", "Issue age", 1, "Ultimate"], [1, 60, 0.2, 0.4], [1, 61, 0.3, 1], [2, 60, 0.1, 0.3], [2, 61, 0.15, 1]));

        var rates = Read(path, "Sex=2").Rates;

        Assert.Equal([0.3, 1], rates.Q);
        Assert.Equal([[0.1], [0.15]], rates.Select!.Q);
    }

    [Fact]
    public void XTbML_is_chosen_from_by_year_alone()
    {
        var byYear = SoaTableTests.Document(SoaTableTests.Grid("Year", 2020, (90, ["0.3", "0.2"]), (91, ["1", "1"])));

        Assert.Equal([0.2, 1], Read(Write(byYear), "Year=2021").Rates.Q);
        AssertRefused("expected one year", () => Read(Write(byYear), "Sex=M"));
        AssertRefused("no such column", () => Read(Write(SoaTableTests.Document(SoaTableTests.Ultimate)), "Year=2021"));
    }

    private static TableReading Read(string path, string? where) => MortalityFiles.Read(new TableFile(path, Where: where is null ? null : RowFilter.Parse([where])));
}
