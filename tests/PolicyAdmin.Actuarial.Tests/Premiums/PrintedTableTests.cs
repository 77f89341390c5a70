using System.Globalization;

namespace PolicyAdmin.Actuarial.Tests;

/// <summary>The printed values of the Standard Ultimate Life Table at 5%, each to one unit of its last place.</summary>
public sealed class PrintedTableTests
{
    private static readonly Basis TwiceTheForce = StandardMortality.Ultimate.At((1.05 * 1.05) - 1);

    [Fact]
    public void Single_lives() => Check("sult-single-5pct.csv", (column, x) => column switch
    {
        "lx" => (100_000 * StandardMortality.Ultimate.Survival(20, x - 20), 1),
        "qx" => (1 - StandardMortality.Ultimate.Survival(x, 1), 6),
        "a_due_x" => (Models.Standard.Value(Plan.WholeLife(), x).AnnuityValue, 4),
        "A_x" => (Models.Standard.Value(Plan.WholeLife(), x).BenefitValue, 5),
        "2A_x" => (TwiceTheForce.Value(Plan.WholeLife(), x).BenefitValue, 5),
        "a_due_x_10" or "a_due_x_20" => (Models.Standard.Value(Plan.Endowment(Whole(column[^2..])), x).AnnuityValue, 4),
        "A_x_10_endow" or "A_x_20_endow" => (Models.Standard.Value(Plan.Endowment(Whole(column[4..6])), x).BenefitValue, 5),
        _ => (Models.Standard.Value(Plan.PureEndowment(Whole(column[..^2])), x).BenefitValue, 5),
    });

    [Fact]
    public void Joint_lives() => Check("sult-joint-5pct.csv", (column, x) =>
    {
        var lives = Status.Joint(new Life(x), new Life(column.Contains("xp10", StringComparison.Ordinal) ? x + 10 : x));
        var plan = column.EndsWith("_10", StringComparison.Ordinal) ? Plan.Term(10) : Plan.WholeLife();
        var values = (column[0] == '2' ? TwiceTheForce : Models.Standard).Value(plan.On(lives));
        return column[0] == 'a' ? (values.AnnuityValue, 4) : (values.BenefitValue, 5);
    });

    private static void Check(string file, Func<string, int, (double Value, int Places)> ours)
    {
        var rows = File.ReadLines(TestData.RealFile($"tables/{file}")).Select(line => line.Split(',')).ToList();
        var cells = (from row in rows.Skip(1) from cell in rows[0].Zip(row).Skip(1) select (Age: Whole(row[0]), Column: cell.First, Printed: cell.Second)).ToList();

        Assert.True(cells.Count > 400);
        Assert.All(cells, cell =>
        {
            var (value, places) = ours(cell.Column, cell.Age);
            Assert.Equal(double.Parse(cell.Printed, CultureInfo.InvariantCulture), value, Math.Pow(10, -places));
        });
    }

    private static int Whole(string text) => int.Parse(text, CultureInfo.InvariantCulture);
}
