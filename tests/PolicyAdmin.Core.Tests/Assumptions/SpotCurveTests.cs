using PolicyAdmin.Core.Assumptions;

namespace PolicyAdmin.Core.Tests.Assumptions;

public sealed class SpotCurveTests
{
    [Fact]
    public void The_first_rate_holds_before_the_first_term() => Assert.Equal([0.05, 0.05, 0.05], SpotCurve.AtWholeYears([(3, 0.05)]));

    [Fact]
    public void Terms_that_are_not_whole_give_the_whole_years_up_to_the_last()
    {
        // Money grows at 4% for a year and a half, and at 7% after that.
        static double Spot(double term) => Math.Pow(Math.Pow(1.04, 1.5) * Math.Pow(1.07, term - 1.5), 1 / term) - 1;

        var rates = SpotCurve.AtWholeYears([(1.5, 0.04), (3.75, Spot(3.75))]);

        Assert.Equal([0.04, Spot(2), Spot(3)], rates, (expected, actual) => Math.Abs(expected - actual) < 1e-12);
    }
}
