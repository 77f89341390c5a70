using PolicyAdmin.Core.Assumptions;
using PolicyAdmin.Files.Tables;
using PolicyAdmin.Files.Tests.Support;

namespace PolicyAdmin.Files.Tests.Tables;

/// <summary>Small tables of our own, each with a quirk of the Society of Actuaries' database.</summary>
public sealed class SoaTableTests : FileTest
{
    internal const string Export = """
        Table Name:,"Ours – male",,
        Content Type:,Insured Lives Mortality,,

        Table # ,1,,
        Scaling Factor:,0,,
        "Row, Column (if applicable)->AxisName:",Age,Duration,

        Row\Column,1,2,
        60,0.1,0.2,
        61,0.15,0.25,

        Table # ,2,,
        "Row, Column (if applicable)->AxisName:",Age,,

        Row\Column,1,,
        62,0.4,,
        63,0.5,,
        64,1,,
        """;

    internal static readonly string Ultimate = List("Age", 62, "0.4", "5E-1", "1");

    [Theory]
    [InlineData("Duration", 1)]
    [InlineData("Duation", 1)]
    [InlineData("Duration ", 0)]
    public void The_cells_are_trusted_over_the_declared_ranges(string axis, int firstDuration) =>
        AssertIsOurSelectTable(Read(Document(Grid(axis, firstDuration, (60, ["0.1", "0.2"]), (61, ["0.15", "0.25"])) + Ultimate)).Rates);

    [Fact]
    public void The_CSV_export_gives_the_same_table()
    {
        var reading = MortalityFiles.Read(new TableFile(Write(Encode(Export, "windows-1252"))));

        AssertIsOurSelectTable(reading.Rates);
        Assert.Equal(("Ours – male", 2), (reading.Name, reading.SelectYears));
    }

    [Fact]
    public void Missing_rows_and_cells_stay_missing_except_past_the_end_of_life() => Assert.Equal(
        [[null, 0.2], [null, null], [0.3, null], [0.45, 1], [1]],
        Read(Document(Grid("Duration", 1, (60, ["", "0.2"]), (62, ["0.3", ""]), (63, ["0.45", "1"]), (64, ["1", ""])) + Ultimate)).Rates.Select!.Q);

    [Fact]
    public void A_duration_axis_on_the_ultimate_part_leaves_the_rows_in_doubt()
    {
        var xml = Document(Grid("Duration", 1, (60, ["0.1", "0.05"]), (61, ["0.15", "0.2"]), (62, ["", "0.25"])) + List("Age,Duration", 62, "0.4", "0.5", "1"));

        AssertRefused("--select-by", () => Read(xml));
        AssertIsOurSelectTable(MortalityFiles.Read(new TableFile(Write(xml), SelectBy: SelectBy.AttainedAge)).Rates);
    }

    [Fact]
    public void Ultimate_rates_listed_by_age_at_issue_are_refused()
    {
        static string Q(int age) => $"{0.00005 * Math.Pow(1.1, age)}";
        var select = Grid("Duration", 1, [.. Enumerable.Range(20, 40).Select(age => (age, Enumerable.Range(age, 15).Select(Q).ToArray()))]);
        var ultimate = Enumerable.Range(35, 40).Select(Q).ToArray();

        AssertRefused("listed by age at issue", () => Read(Document(select + List("Age", 20, ultimate))));
        Assert.Equal(15, Read(Document(select + List("Age", 35, ultimate))).SelectYears);
    }

    [Fact]
    public void One_of_several_tables_or_years_is_chosen_by_column()
    {
        var (parts, years) = (Document(List("Age", 20, "0.1", "1") + Ultimate), Document(Grid("Year", 2019, (62, ["0.3", "0.4"]), (63, ["0.4", "0.5"]), (64, ["1", "1"]))));

        AssertRefused("several tables", () => Read(parts));
        AssertRefused("2019 to 2020", () => Read(years));
        Assert.Equal([0.4, 0.5, 1], Read(parts, "2").Rates.Q);
        Assert.Equal([0.4, 0.5, 1], Read(years, "2020").Rates.Q);
    }

    [Fact]
    public void A_life_table_holds_survivors() => Assert.Equal([0.4, 0.5, 1], Read(Document(List("Age", 62, "1000", "600", "300", "0"), "Life Table")).Rates.Q);

    [Theory]
    [InlineData("Insured Lives Mortality", "Projection Scale", "not a mortality table")]
    [InlineData("<TableName>Ours", "<TableName>Ours: Adjustment Factors", "not a mortality table")]
    [InlineData("<ScalingFactor>0", "<ScalingFactor>3", "ScalingFactor")]
    [InlineData("<AxisName>Age", "<AxisName>Duration", "goes by \"Duration\"")]
    [InlineData("t=' 63 '", "t='62'", "age 62 comes again")]
    [InlineData("t=' 63 '", "t='x'", "expected a whole age")]
    [InlineData("</XTbML>", "", "malformed XML")]
    [InlineData("<XTbML>", "<!DOCTYPE XTbML [<!ENTITY q '0.4'>]><XTbML>", "DOCTYPE")]
    [InlineData("XTbML>", "html>", "not a mortality table")]
    public void A_faulty_document_is_refused(string part, string replacement, string cause) =>
        AssertRefused(cause, () => Read(Document(Ultimate).Replace(part, replacement, StringComparison.Ordinal)));

    [Fact]
    public void The_bytes_decide_the_encoding_whatever_the_declaration_says() =>
        Assert.Equal([0.4, 0.5, 1], MortalityFiles.Read(new TableFile(Write(Encode(Document(Ultimate), "utf-16+bom")))).Rates.Q);

    internal static string Document(string tables, string content = "Insured Lives Mortality") =>
        $"<?xml version='1.0' encoding='utf-8'?>\n<XTbML><ContentClassification><ContentType>{content}</ContentType><TableName>Ours</TableName></ContentClassification>\n{tables}</XTbML>";

    internal static string Grid(string axis, int firstDuration, params (int Age, string[] Cells)[] rows) =>
        Table($"Age,{axis}", string.Concat(rows.Select(row => $"<Axis t='{row.Age}'>{Axis(firstDuration, row.Cells)}</Axis>")));

    internal static string List(string axes, int firstAge, params string[] cells) => Table(axes, Axis(firstAge, cells));

    internal static string Axis(int first, string[] cells) => $"<Axis>{string.Concat(cells.Select((cell, index) => $"<Y t=' {first + index} '>{cell}</Y>\n"))}</Axis>";

    internal static string Table(string axes, string values) =>
        "<Table><MetaData><ScalingFactor>0</ScalingFactor>"
        + string.Concat(axes.Split(',').Select(axis => $"<AxisDef><AxisName>{axis}</AxisName><MinScaleValue>7</MinScaleValue><MaxScaleValue>8</MaxScaleValue></AxisDef>"))
        + $"</MetaData><Values>{values}</Values></Table>";

    private static void AssertIsOurSelectTable(TableRates rates)
    {
        Assert.Equal([0.4, 0.5, 1], rates.Q);
        Assert.Equal([[0.1, 0.2], [0.15, 0.25]], rates.Select!.Q);
        Assert.Equal((62, 60), (rates.FirstAge, rates.Select.FirstAge));
    }

    private TableReading Read(string xml, string? column = null) => MortalityFiles.Read(new TableFile(Write(xml, "table.xml"), column));
}
