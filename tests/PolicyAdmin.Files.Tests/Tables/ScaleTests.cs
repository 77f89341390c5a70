using PolicyAdmin.Core.Assumptions;
using PolicyAdmin.Files.Tables;
using PolicyAdmin.Files.Tests.Support;
using static PolicyAdmin.Files.Tests.Tables.SoaTableTests;

namespace PolicyAdmin.Files.Tests.Tables;

/// <summary>Small improvement scales of our own. A bar separates the lines of a file.</summary>
public sealed class ScaleTests : FileTest
{
    private const string Scale = "Projection Scale";

    [Theory]
    [InlineData("age,improvement|60,0.02|61,0.0125|62,0", null)]
    [InlineData("Scale X|age,male,female|62,0.03,0|61,0.03,0.0125|60,0.03,0.02|Source: made up", "female")]
    [InlineData("usia;perbaikan mortalita|60;2%|61;1,25%|62;0", null)]
    [InlineData("age,rate (%)|60,2|61,1.25|62,0", null)]
    [InlineData("Improvement in percent|age,rate|60,2|61,1.25|62,0", null)]
    [InlineData("age,qx,scale|60,0.1,0.02|61,0.2,0.0125|62,1,0", "3")]
    public void A_scale_by_age_is_read(string lines, string? column)
    {
        var scale = Read(lines, column);

        Assert.Equal((60, null), (scale.FirstAge, scale.FirstYear));
        Assert.Equal([[0.02], [0.0125], [0]], scale.Rows);
        Assert.Empty(scale.Warnings);
    }

    [Theory]
    [InlineData("age,2020,2021|60,0.02,-0.01|61,0.03,0.04")]
    [InlineData("Scale X|Age,2020,2021+|≤ 60,0.02,-0.01|61,0.03,0.04")]
    [InlineData("usia;Tahun 2021;Tahun 2020|60;-1%;2%|61;4%;3%")]
    [InlineData("year,age,rate|2020,60,0.02|2020,61,0.03|2021,60,-0.01|2021,61,0.04")]
    [InlineData("age,year,rate|60,2020,0.02|60,2021,-0.01|61,2020,0.03|61,2021,0.04")]
    [InlineData(@"Table Name:,Ours,|Content Type:,Projection Scale,|Table # ,1,|AxisName:,Age,Year|Row\Column,2020,2021|60,0.02,-0.01|61,0.03,0.04")]
    public void A_scale_by_age_and_year_is_read(string lines) => AssertIsOurGrid(Read(lines));

    [Fact]
    public void A_workbook_is_read()
    {
        var workbook = Workbook.Of(["age", 2020, 2021], [60, Workbook.Percent(0.02), -0.01], [61, 0.03, 0.04]);

        AssertIsOurGrid(ScaleFiles.Read(new ScaleFile(Write(workbook, "scale.xlsx"))).Rates);
    }

    [Fact]
    public void XTbML_is_read_by_age_and_with_its_axes_in_either_order()
    {
        var byYear = Table("Year,Age", $"<Axis t='2020'>{Axis(60, ["0.02", "0.03"])}</Axis><Axis t='2021'>{Axis(60, ["-0.01", "0.04"])}</Axis>");

        Assert.Equal([[0.02], [-6E-05]], Read(Document(List("Age", 60, "0.02", "-6E-05"), Scale)).Rows);
        AssertIsOurGrid(Read(Document(Grid("Year", 2020, (60, ["0.02", "-0.01"]), (61, ["0.03", "0.04"])), Scale)));
        AssertIsOurGrid(Read(Document(byYear, Scale)));
    }

    [Fact]
    public void XTbML_that_is_not_one_scale_is_refused()
    {
        var list = List("Age", 60, "0.01", "0.02");

        AssertRefused("is not an improvement scale", () => Read(Document(list)));
        AssertRefused("several scales", () => Read(Document(list + list, Scale)));
        AssertRefused("goes by \"Age and Duration\"", () => Read(Document(Grid("Duration", 1, (60, ["0.02", "0.01"])), Scale)));
        AssertRefused("found the year 1", () => Read(Document(Grid("Year", 1, (60, ["0.02", "0.01"])), Scale)));
        Assert.Equal([[0.03]], Read(Document(list + List("Age", 60, "0.03"), Scale), "2").Rows);
    }

    [Theory]
    [InlineData("age,rate|60,1.5|61,1.2", "Percentages need a %")]
    [InlineData("age,rate|60,0.985|61,0.99", "found \"0.985\" at age 60")]
    [InlineData("age,rate|60,1.5%|61,0.1", "among percentages")]
    [InlineData("Improvement in percent|age,rate|60,0.015|61,0.01", "may or may not have")]
    [InlineData("age,qx|60,0.01|61,0.011", "not an improvement scale")]
    [InlineData("age,lapse rate|60,0.01|61,0.011", "not an improvement scale")]
    [InlineData("age,male|98,0.3|99,1", "a mortality table is not a scale")]
    [InlineData("age,male,female|60,0.01,0.02|61,0.01,0.02", "several columns")]
    [InlineData("age,male,female|60,,0.02|61,,0.02", "several columns")]
    [InlineData("age,2020,2021,2022|60,0.01,0.02,|61,0.01,0.02,", "an empty cell at age 60 in 2022")]
    [InlineData("age,rate|60,0.01|62,0.01", "no rate for age 61")]
    [InlineData("age,rate|60,0.01|60,0.02", "age 60 comes again")]
    [InlineData("age,rate|60,0.01|61,0.01|62,", "an empty cell at age 62")]
    [InlineData("age,rate|60,0.01|61,0.01|62-70,0.01", "expected one whole age")]
    [InlineData("age,2020,2022|60,0.01,0.01|61,0.01,0.01", "no rate for age 60 in 2021")]
    [InlineData("year,age,rate|2020,60,0.02|2020,61,0.03|2021,60,0.01", "no rate for age 61 in 2021")]
    [InlineData("year,rate|1,0.01|2,0.01|3,0.01", "other than ages")]
    public void A_doubtful_file_is_refused(string lines, string cause) => AssertRefused(cause, () => Read(lines));

    [Fact]
    public void One_year_of_a_grid_is_a_warning() =>
        AssertOne("read for every year", Read("age,2020,2021|60,0.02,0.01|61,0.03,0.04", "2021").Warnings);

    [Theory]
    [InlineData("age,improvement|60,0.02|61,0.01")]
    [InlineData("Improvement scale X|age,2020,2021|60,0.02,0.01|61,0.03,0.04")]
    [InlineData("<XTbML><ContentClassification><ContentType>Projection Scale</ContentType></ContentClassification></XTbML>")]
    public void A_scale_given_as_mortality_is_told_where_it_belongs(string lines) =>
        AssertRefused("can be used as the \"improvement\"", () => MortalityFiles.Read(new TableFile(Write(lines.Replace('|', '\n')))));

    private static void AssertIsOurGrid(ScaleRates scale)
    {
        Assert.Equal((60, 2020), (scale.FirstAge, scale.FirstYear));
        Assert.Equal([[0.02, -0.01], [0.03, 0.04]], scale.Rows);
    }

    private ScaleRates Read(string lines, string? column = null) => ScaleFiles.Read(new ScaleFile(Write(lines.Replace('|', '\n')), column)).Rates;
}
