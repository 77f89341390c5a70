using System.Globalization;
using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Assumptions;
using PolicyAdmin.Files.Tables;
using PolicyAdmin.Files.Tests.Support;

namespace PolicyAdmin.Files.Tests.Tables;

/// <summary>Tables as their publishers give them. The annuity values come from a separate implementation.</summary>
public sealed class PublishedTableTests : FileTest
{
    [Theory]
    [InlineData("t3287.xml", null, 17.872522, null)]
    [InlineData("t3288.xml", null, 18.176067, null)]
    [InlineData("t42.xml", null, 16.301664, null)]
    [InlineData("t1136.xml", null, 17.323398, null)]
    [InlineData("t1076.xml", null, 17.969503, null)]
    [InlineData("t1447.xml", null, 16.903536, null)]
    [InlineData("t1586.xml", null, 17.892773, null)]
    [InlineData("t50013.xml", null, 16.510497, null)]
    [InlineData("t18.xml", null, 17.724779, "never reaches q = 1")]
    [InlineData("t428.csv", null, 17.283776, null)]
    [InlineData("TMI_IV_2019.csv", "laki_laki", 17.398309, null)]
    [InlineData("TMI_IV_2019.csv", "perempuan", 17.988554, null)]
    [InlineData("TH00-02.csv", null, 16.896001, "never reaches q = 1")]
    [InlineData("USA_1983a_GAM.csv", "2", 17.444248, null)]
    [InlineData("nchs-table01.xlsx", null, 17.488150, null)]
    [InlineData("us2017-px.csv", "male", 17.104905, "read as chances of survival (p)")]
    public void A_table_gives_its_annuity_value_at_40(string name, string? column, double expected, string? warning)
    {
        var rates = Read(name, column);

        Assert.Equal(expected, Annuity(rates, 40, 0.05), 5e-7);
        if (warning is null)
            Assert.Empty(rates.Warnings);
        else
            AssertOne(warning, rates.Warnings);
    }

    [Theory]
    [InlineData("t2360.xml", null, "--select-by attainedAge")]
    [InlineData("t2718.xml", null, "holds survivors, not rates")]
    [InlineData("t2583.xml", null, "not a mortality table")]
    [InlineData("t750.xml", null, "not a mortality table")]
    [InlineData("sult-joint-5pct.csv", null, "not a mortality table")]
    [InlineData("TMI_IV_2019.csv", null, "column 2 \"laki_laki\", column 3 \"perempuan\"")]
    [InlineData("USA_1983a_GAM.csv", "Males", "ambiguous")]
    public void A_table_that_cannot_be_read_exactly_is_refused(string name, string? column, string cause)
    {
        var path = TestData.RealFile($"tables/{name}");
        AssertRefused(cause, () => MortalityFiles.Read(new TableFile(path, column)));
    }

    [Theory]
    [InlineData(SelectBy.AttainedAge, 17.454225)]
    [InlineData(SelectBy.IssueAge, 17.458855)]
    public void AM92_is_read_as_the_user_says(SelectBy by, double expected) => Assert.Equal(expected, Annuity(Read("t2360.xml", by: by), 50, 0.04), 5e-7);

    [Theory]
    [InlineData("t1076.xml", 5, 16)]
    [InlineData("t352.xml", 40, 42)]
    public void An_issue_age_with_no_rates_is_refused_and_never_shifted(string name, int without, int with)
    {
        var rates = Read(name);

        Assert.Contains($"{without}", Assert.Throws<ActuarialException>(() => Annuity(rates, without, 0.05)).Message, StringComparison.Ordinal);
        Assert.InRange(Annuity(rates, with, 0.05), 15, 21);
    }

    [Fact]
    public void A_typing_slip_is_named() => Assert.StartsWith("q at age 69 ", Assert.Single(Read("tmi-with-typos.csv").Warnings), StringComparison.Ordinal);

    [Fact]
    public void A_shorter_column_ends_where_its_cells_do()
    {
        var reading = MortalityFiles.Read(new TableFile(TestData.RealFile("tables/USA_1983a_GAM.csv"), "4"));
        Assert.Equal((5, 110), (reading.FirstAge, reading.LastAge));
    }

    [Theory]
    [InlineData("sult-single-5pct.csv")]
    [InlineData("sult-joint-5pct.csv")]
    public void The_standard_table_gives_its_printed_values_to_their_last_place(string name)
    {
        var lines = File.ReadAllLines(TestData.RealFile($"tables/{name}")).Select(line => line.Split(',')).ToList();

        Assert.All(lines.Skip(1), cells => Assert.All(lines[0].Zip(cells).Skip(1), cell =>
        {
            var (value, places) = StandardValue(cell.First, int.Parse(cells[0], CultureInfo.InvariantCulture));
            Assert.Equal(double.Parse(cell.Second, CultureInfo.InvariantCulture), value, Math.Pow(10, -places));
        }));
    }

    private static (double Value, int Places) StandardValue(string column, int age)
    {
        var sult = MortalityReader.BuiltIn("SULT")!;
        var status = column.Contains("xx", StringComparison.Ordinal) ? Status.Joint(new Life(age), new Life(age))
            : column.Contains("xp10", StringComparison.Ordinal) ? Status.Joint(new Life(age), new Life(age + 10))
            : Status.Single(new Life(age));
        var plan = column.EndsWith("Ex", StringComparison.Ordinal) ? Plan.PureEndowment(int.Parse(column[..^2], CultureInfo.InvariantCulture))
            : column.Contains("_10", StringComparison.Ordinal) ? Plan.Endowment(10)
            : column.Contains("_20", StringComparison.Ordinal) ? Plan.Endowment(20)
            : Plan.WholeLife();
        var values = new Basis(sult, Interest.Fixed(column.StartsWith("2A", StringComparison.Ordinal) ? 0.1025 : 0.05)).Value(plan.On(status));
        return column switch
        {
            "lx" => (100_000 * sult.Survival(20, age - 20), 1),
            "qx" => (1 - sult.Survival(age, 1), 6),
            ['a', ..] => (values.AnnuityValue, 4),
            _ => (values.BenefitValue, 5),
        };
    }

    private static TableRates Read(string name, string? column = null, SelectBy? by = null) => MortalityFiles.Read(new TableFile(TestData.RealFile($"tables/{name}"), column, SelectBy: by)).Rates;

    private static double Annuity(TableRates rates, int age, double interest) => new Basis(rates.ToMortality(), Interest.Fixed(interest)).Value(Plan.WholeLife().On(new Life(age))).AnnuityValue;
}
