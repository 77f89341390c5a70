using PolicyAdmin.Core.Assumptions;
using PolicyAdmin.Files.Tables;
using PolicyAdmin.Files.Tests.Support;

namespace PolicyAdmin.Files.Tests.Tables;

public sealed class PlainTableTests : FileTest
{
    private static readonly double[] Q = [0.2, 0.25, 0.5, 1];

    [Theory]
    [InlineData("age,qx\n90,0.2\n91,0.25\n92,0.5\n93,1", null)]
    [InlineData("Usia ; QX \r\n90;0,2\r\n91;0,25\r\n92;0,5\r\n93;1,000\r\n", null)]
    [InlineData("x\tq(x)\r90\t2E-1\r91\t.25\r92\t5e-01\r93\t1\r", null)]
    [InlineData("sep=|\nage|q\n90|20%\n91|25 %\n92|50%\n93|100%", null)]
    [InlineData("Our table\n\nAge    qx\n 90   0,2\n 91   0,25\n 92   0,5\n 93   1\n", null)]
    [InlineData("\"age\",\"qx\"\n\"90\",\"0,2\"\n\"91\",\"0,25\"\n\"92\",\"0,5\"\n\"93\",\"1\"", null)]
    [InlineData("Title, 2020\n,,,\n,Age,,qx\n,90,,0.2\n\n,91,,0.25\n,Age,,qx\n,92,,0.5\n,93,,1\n,Total,,1.95\nSource: us", null)]
    [InlineData("age,px\n90,0.8\n91,0.75\n92,0.5\n93,0", null)]
    [InlineData("age,lx\n90,1000\n91,800\n92,600\n93,300\n94,0\n95,0", null)]
    [InlineData("usia;lx\n90;2.000\n91;1.600\n92;1.200\n93;600\n94;0", null)]
    [InlineData("age,lx,Lx,ex\n90,\"2,000\",1800,2.2\n91,\"1,600\",1400,1.6\n92,\"1,200\",900,1\n93,600,300,0.5\n94,0,0,0", null)]
    [InlineData("age,1000qx\n90,200\n91,250\n92,500\n93,1000", null)]
    [InlineData("Deaths per 1,000\nage;male\n90;200\n91;250\n92;500\n93;1000", null)]
    [InlineData("No,Age,lx,qx\n1,90–91,1000,0.2\n2,91–92,800,0.25\n3,92–93,600,0.5\n4,93 and over,300,1", null)]
    [InlineData("age,qx\n9.0e+01,0.2\n91.0,0.25\n[92],0.5\n93\u00a0and\u00a0over,1", null)]
    [InlineData("age,qx\n93,1\n92,0.5\n91,0.25\n90,0.2", null)]
    [InlineData("usia;L;P\n90;0.3;0.2\n91;0.4;0.25\n92;1;0.5\n93;;1", "P")]
    [InlineData(",Old,,New,\nAge,M,F,M,F\n90,0.3,0.3,0.2,0.3\n91,0.4,0.4,0.25,0.4\n92,1,1,0.5,1\n93,,,1,", "new m")]
    [InlineData("age,male,,age,female\n80,0.3,,90,0.2\n81,1,,91,0.25\n,,,92,0.5\n,,,93,1", "female")]
    [InlineData("age,qx 100%,qx 150%\n90,0.2,0.3\n91,0.25,0.375\n92,0.5,0.75\n93,1,1", "2")]
    [InlineData("age;qx\n90.;0,2\n91.;0,25\n92.;0,5\n93.;1.", null)]
    [InlineData("age qx\n90. 2.E-1\n91. 25.%\n92. .5\n93. 1.", null)]
    [InlineData("No,age,qx\n1.,90,0.2\n2.,91,0.25\n3.,92,0.5\n4.,93,1\n1.,Source: us", null)]
    [InlineData("age,qx\n90,0.2\n91,0.25\n92,0.5\n93,1\n94,NaN\n1.,Source: us", null)]
    [InlineData("Year,Age,Total\n2020,90,0.2\n2020,91,0.25\n2020,92,0.5\n2020,93,1", null)]
    [InlineData("age qx\n1 90 0.2\n2 91 0.25\n3 92 0.5\n4 93 1", null)]
    [InlineData("Ours\nage,px\n(years),\n90,0.8\n91,0.75\n92,0.5\n93,0", "px")]
    [InlineData("age,2019,2020\n90,0.3,0.2\n91,0.4,0.25\n92,0.6,0.5\n93,1,1", "2020")]
    public void One_table_in_many_forms_gives_the_same_rates(string text, string? column)
    {
        var rates = Read(text, column).Rates;

        Assert.Equal(90, rates.FirstAge);
        Assert.Equal(Q, rates.Q);
        Assert.Empty(rates.Warnings);
    }

    [Theory]
    [InlineData("utf-8+bom")]
    [InlineData("utf-16+bom")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE+bom")]
    [InlineData("utf-32+bom")]
    [InlineData("windows-1252")]
    public void The_encoding_is_found(string encoding) =>
        Assert.Equal(Q, MortalityFiles.Read(new TableFile(Write(Encode("Âge;mâle;“é”\n90;0;0,2\n91;0;0,25\n92;0;0,5\n93;0;1", encoding)), "“é”")).Rates.Q);

    [Theory]
    [InlineData("age,qx\n90,0.2\n92,0.5\n93,0.6\n94,1", "line 3: column 2 \"qx\": has no value between ages 90 and 92")]
    [InlineData("age,qx\n90,0.2\n91,\n92,0.5\n93,0.6\n94,1", "no value between ages 90 and 92")]
    [InlineData("age,qx\n9O,0.2\n91,0.25\n92,1", "line 2: column 1 \"age\": found \"9O\"")]
    [InlineData("age,qx\n,0.2\n91,0.25\n92,1", "line 2: column 1 \"age\": found an empty cell")]
    [InlineData("age,qx\n80,0.2\n85,0.5\n90,1", "abridged")]
    [InlineData("age,qx\n0,0.02\n1-4,0.01\n5-9,0.01", "line 3: column 1 \"age\": found \"1-4\"")]
    [InlineData("age,sex,qx\n90,M,0.2\n91,M,1\n90,F,0.1\n91,F,1", "line 4: the file is not a mortality table with one row for each age")]
    [InlineData("age,qx\n90,0.2\n91,O.25\n92,1", "line 3: column 2 \"qx\": found \"O.25\"")]
    [InlineData("age,qx\n90,#REF!\n91,0.25\n92,1", "line 2: column 2 \"qx\": found \"#REF!\"")]
    [InlineData("90,oops\n91,0.25\n92,1", "line 1: column 2: found \"oops\"")]
    [InlineData("age,qx\n90,0.2\n91,25\n92,1", "found \"25\" at age 91")]
    [InlineData("age,qx\n90,0.2\n91,-0.25\n92,1", "found \"-0.25\" at age 91")]
    [InlineData("age,qx\n90,0,2\n91,0,25\n92,1", "needs quotation marks")]
    [InlineData("age;qx\n90;0,2\n91;0.25\n92;1", "mixes number forms")]
    [InlineData("age m f\n90 0.3 0.2\n91 0.25\n92 1 1", "spaces do not show which is which")]
    [InlineData("age,lx\n90,1000\n91,1800\n92,600", "they rise from 1000 at age 90")]
    [InlineData("age,male\n90,0.8\n91,0.75\n92,0.5", "--values")]
    [InlineData("age,male\n90,4.1\n91,3.8\n92,3.5", "may not be mortality")]
    [InlineData("age,lapse rate\n30,0.1\n31,0.2", "not a mortality table")]
    [InlineData("age,mx\n90,0.2\n91,0.25", "--values m")]
    [InlineData("year,rate\n1,0.05\n2,0.06\n3,0.07", "not a mortality table")]
    [InlineData("1,90,0.2\n2,91,0.25\n3,92,1", "does not show which column holds the ages")]
    [InlineData("Central death rates (mx)\nage,male\n90,0.2\n91,0.25", "the file's title says")]
    [InlineData("age,lx,Age2,qx\n90,9,85,0.1\n91,5,86,0.2\n92,0,87,0.3\n,,88,1", "may go by the ages in column 3")]
    [InlineData("name,city\nAni,Bandung", "not a mortality table")]
    public void What_cannot_be_read_exactly_is_refused_with_the_cause(string text, string cause) => AssertRefused(cause, () => Read(text));

    [Theory]
    [InlineData("90,0.2\n91,0.25\n92,1", "taken for the ages")]
    [InlineData("age,qx\n90,0.2\n91,0.25", "never reaches q = 1")]
    [InlineData("age,qx\n60,0.01\n61,0.11\n62,0.012\n63,0.013\n64,1", "q at age 61 is 0.11")]
    [InlineData("age,qx\n60,0.01\n61,0.0011\n62,0.012\n63,0.013\n64,1", "q at age 61 is 0.0011")]
    [InlineData("age,qx\n90,0.6\n91,1\n92,0.7", "the rates after that age were left out")]
    [InlineData("age,male\n90,1000\n91,800\n92,0", "read as survivors")]
    [InlineData("age,qx\n90,NaN\n91,0.25\n92,1", "age 90 has no rate, so the table starts at age 91")]
    [InlineData("age,qx\n89,\n90,-\n91,0.25\n92,1", "ages 89 to 90 have no rate")]
    [InlineData("age,qx\n90,#N/A\n91,0.25\n92,1", "age 90 has no rate")]
    [InlineData("age,lx\n90,NULL\n91,800\n92,0", "age 90 has no rate")]
    [InlineData("age,qx\n90,0.2\n91,0.25\n92,NA", "age 92 has no rate")]
    [InlineData("issue age,1,ult\n60,NaN,0.2\n61,0.15,0.3\n62,0.2,1", "age 60 has no rate")]
    [InlineData("issue age,1,2\n60,0.1,0.2\n61,0.15,0.25", "column 3 \"2\" was taken for the ultimate rates")]
    public void What_looks_odd_is_a_warning(string text, string warning) => AssertOne(warning, Read(text).Rates.Warnings);

    [Theory]
    [InlineData("0.8\n91,0.75\n92,0.5\n93,0", TableValues.P)]
    [InlineData("1\n91,0.8\n92,0.6\n93,0.3\n94,0", TableValues.L)]
    [InlineData("200\n91,250\n92,500\n93,1000", TableValues.PerMille)]
    public void The_user_can_say_what_a_column_holds(string rest, TableValues values) =>
        Assert.Equal(Q, MortalityFiles.Read(new TableFile(Write($"age,male\n90,{rest}"), Values: values)).Rates.Q, (one, other) => Math.Abs(one - other) < 1e-15);

    [Fact]
    public void Chances_of_survival_are_never_taken_for_chances_of_death()
    {
        var rows = string.Concat(Enumerable.Range(0, 100).Select(age => $"\n{age},{1 - (age == 0 ? 0.005m : 0.0001m * age)}"));

        AssertRefused("above a half", () => Read($"age,qx{rows}"));
        Assert.Equal(0.004, Read($"age,male{rows}").Rates.Q[40]);
    }

    [Fact]
    public void Rates_that_fall_with_age_are_not_mortality() =>
        AssertRefused("is not mortality", () => Read("age,male" + string.Concat(Enumerable.Range(0, 100).Select(age => $"\n{age},{0.0002m * (100 - age)}"))));

    [Theory]
    [InlineData("x,q[x],q[x]+1,qx+2\n60,0.1,0.2,0.4\n61,0.15,0.25,0.5", null)]
    [InlineData("Issue age,1,2,Ultimate\n60,0.1,0.2,0.4\n61,0.15,0.25,0.5", null)]
    [InlineData("Issue age,Duration,,\n,1,2,Ultimate\n60,0.1,0.2,0.4\n61,0.15,0.25,0.5", null)]
    [InlineData("age,1,2,Ult,Attained age\n60,0.1,0.2,0.4,62\n61,0.15,0.25,0.5,63", null)]
    [InlineData("x,q[x],q[x-1]+1,qx\n60,0.1,,\n61,0.15,0.2,\n62,,0.25,0.4\n63,,,0.5", null)]
    [InlineData("Age,Duration 0,Duration 1,Durations 2+\n60,0.1,,\n61,0.15,0.2,\n62,,0.25,0.4\n63,,,0.5", SelectBy.AttainedAge)]
    [InlineData("Age,0,1,2\n60,0.1,,\n61,0.15,0.2,\n62,,0.25,0.4\n63,,,0.5", SelectBy.AttainedAge)]
    [InlineData(",0.0,1.0,2.0\n60,0.1,NaN,NaN\n61,0.15,0.2,NaN\n62,NaN,0.25,0.4\n63,NaN,NaN,0.5", SelectBy.AttainedAge)]
    [InlineData("Age,0E+00,1E+00,2E+00\n60,0.1,0.2,0.4\n61,0.15,0.25,0.5", SelectBy.IssueAge)]
    [InlineData("   0 1 2\n60 0.1 0.2 0.4\n61 0.15 0.25 0.5", SelectBy.IssueAge)]
    [InlineData("Usia masuk;Tahun ke-1;Tahun ke-2;Tahun ke-3\n60;0,1;0,2;0,4\n61;0,15;0,25;0,5", null)]
    public void A_select_grid_is_read_by_age_at_issue(string text, SelectBy? by)
    {
        var rates = MortalityFiles.Read(new TableFile(Write(text), SelectBy: by)).Rates;

        Assert.Equal((62, 60), (rates.FirstAge, rates.Select!.FirstAge));
        Assert.Equal([0.4, 0.5], rates.Q);
        Assert.Equal([[0.1, 0.2], [0.15, 0.25]], rates.Select.Q);
    }

    [Theory]
    [InlineData(",qx\n90,0.2\n91,0.25\n92,0.5\n93,1", null)]
    [InlineData("   male female\n90 0.3 0.2\n91 0.4 0.25\n92 0.6 0.5\n93 1 1", "female")]
    [InlineData("\"male\",\"female\"\n\"90\",0.2,0.3\n\"91\",0.25,0.4\n\"92\",0.5,0.6\n\"93\",1,1", "male")]
    [InlineData("No,,qx\n1,90,0.2\n2,91,0.25\n3,92,0.5\n4,93,1", null)]
    [InlineData("Sex,,qx\n1,90,0.2\n1,91,0.25\n1,92,0.5\n1,93,1", null)]
    [InlineData(",Year,qx\n90,2020,0.2\n91,2021,0.25\n92,2022,0.5\n93,2023,1", null)]
    [InlineData("1.,90,0.2\n2.,91,0.25\n3.,92,0.5\n4.,93,1", null)]
    [InlineData(",Usia peserta,qx\n0,90,0.2\n1,91,0.25\n2,92,0.5\n3,93,1", null)]
    [InlineData("Umur tertanggung,pria\n,per mille\n90,200\n91,250\n92,500\n93,1000", "pria")]
    [InlineData("Our made-up life table\n male female\n90 0.3 0.2\n91 0.4 0.25\n92 0.6 0.5\n93 1 1", "female")]
    [InlineData("qx,\n0.2,90\n0.25,91\n0.5,92\n1,93", null)]
    public void Ages_with_no_heading_are_read_where_only_one_column_fits(string text, string? column)
    {
        var rates = Read(text, column).Rates;

        Assert.Equal(90, rates.FirstAge);
        Assert.Equal(Q, rates.Q);
        Assert.Contains("was taken for the ages", Assert.Single(rates.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("age,0,1,2", "0")]
    [InlineData("age,1,2,3", "3")]
    [InlineData("age,Duration 1,Duration 2,Duration 3", "3")]
    public void Choosing_one_duration_of_a_select_table_is_a_warning(string headings, string column) =>
        AssertOne("one duration of a select table", Read($"{headings}\n60,0.1,0.2,0.4\n61,1,1,1", column).Rates.Warnings);

    [Fact]
    public void Select_survivors_run_into_the_ultimate_ones()
    {
        var rates = Read("x,l[x],l[x]+1,lx+2\n60,1250,1000,900\n61,1000,900,450").Rates;

        Assert.Equal([0.5], rates.Q);
        Assert.Equal([[0.2, 0.1], [0.1, 0.5]], rates.Select!.Q);
    }

    [Theory]
    [InlineData("age,1,2,ultimate\n60,0.1,0.2,0.4\n61,0.15,0.25,0.5", "--select-by")]
    [InlineData("issue age,q[x],qx\n60,0.1,0.2\n61,0.15,0.25", "not for the row's age plus 1")]
    [InlineData("x,q[x],q[x]+1,qx+5\n60,0.1,0.2,0.4\n61,0.15,0.25,0.5", "not for the row's age plus 2")]
    [InlineData("x,q[x],q[x]+1\n60,0.1,0.2\n61,0.15,0.25", "headed ultimate")]
    [InlineData("issue age,1,2,5\n60,0.1,0.2,0.3\n61,0.15,0.25,0.4", "headed ultimate")]
    [InlineData("age,0,1,2\n60,0.1,0.2,0.4\n61,0.15,0.25,0.5", "--select-by")]
    [InlineData("issue age,1,3,ultimate\n60,0.1,0.2,0.4\n61,0.15,0.25,0.5", "durations 1, 3")]
    [InlineData("issue age,1,2,ultimate\n60,0.1,0.2,0.15\n61,0.15,0.25,0.2", "attained age")]
    public void A_doubtful_select_grid_is_refused(string text, string cause) => AssertRefused(cause, () => Read(text));

    [Fact]
    public void A_workbook_needs_its_sheet_named_only_where_several_hold_a_table()
    {
        (string, object?[][]) notes = ("Notes", [["Made in 2020"]]), male = ("Male", [["age", "qx"], [90, 0.3], [91, 1]]), female = ("Female", [["age", "qx"], [90, Workbook.Percent(0.2)], [91, 1]]);
        var both = Write(Workbook.Of(from1904: false, notes, male, female), "both.xlsx");

        Assert.Equal([0.3, 1], MortalityFiles.Read(new TableFile(Write(Workbook.Of(from1904: false, notes, male)))).Rates.Q);
        Assert.Equal([0.2, 1], MortalityFiles.Read(new TableFile(both, Sheet: "female")).Rates.Q);
        AssertRefused("--sheet: \"Male\", \"Female\"", () => MortalityFiles.Read(new TableFile(both)));
    }

    private TableReading Read(string text, string? column = null) => MortalityFiles.Read(new TableFile(Write(text), column));
}
