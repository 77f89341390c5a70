using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Policies;
using PolicyAdmin.Core.Tests.Growth;

namespace PolicyAdmin.Core.Tests.Policies;

public sealed class LifecycleTests
{
    private static readonly DateOnly Issue = new(2020, 2, 29);

    [Theory]
    [InlineData("", "2020-02-28", PolicyStatus.NotYetInForce, 0)]
    [InlineData("", "2020-02-29", PolicyStatus.InForce, 0)]
    [InlineData("", "2030-02-27", PolicyStatus.InForce, 0)]
    [InlineData("", "2030-02-28", PolicyStatus.Matured, 0)]
    [InlineData("death 2022-05-01", "2022-04-30", PolicyStatus.InForce, 0)]
    [InlineData("death 2022-05-01", "2022-05-01", PolicyStatus.Died, 0)]
    [InlineData("cancellation 2020-02-29", "2020-02-29", PolicyStatus.Cancelled, 0)]
    [InlineData("lapse 2022-05-01", "2035-01-01", PolicyStatus.Lapsed, 0)]
    [InlineData("lapse 2022-05-01, reinstatement 2022-08-01", "2022-07-31", PolicyStatus.Lapsed, 0)]
    [InlineData("lapse 2022-05-01, reinstatement 2022-08-01", "2022-08-01", PolicyStatus.InForce, 0)]
    [InlineData("lapse 2022-05-01, reinstatement 2022-08-01", "2030-02-28", PolicyStatus.Matured, 0)]
    [InlineData("reinstatement 2022-05-01, lapse 2022-05-01", "2022-05-01", PolicyStatus.InForce, 0)]
    [InlineData("lapse 2022-05-01, surrender 2022-06-01", "2022-06-01", PolicyStatus.Surrendered, 0)]
    [InlineData("death 2022-05-01, surrender 2022-05-01, cancellation 2022-05-01", "2022-05-01", PolicyStatus.Cancelled, 2)]
    [InlineData("death 2022-05-01, reinstatement 2022-08-01", "2023-01-01", PolicyStatus.Died, 1)]
    [InlineData("lapse 2022-05-01, lapse 2022-06-01, reinstatement 2022-08-01", "2023-01-01", PolicyStatus.InForce, 1)]
    [InlineData("reinstatement 2022-08-01", "2023-01-01", PolicyStatus.InForce, 1)]
    [InlineData("death 2020-02-28", "2023-01-01", PolicyStatus.InForce, 1)]
    [InlineData("lapse 2020-02-28", "2023-01-01", PolicyStatus.InForce, 1)]
    [InlineData("surrender 2020-02-28", "2023-01-01", PolicyStatus.InForce, 1)]
    [InlineData("cancellation 2020-02-20", "2020-02-19", PolicyStatus.NotYetInForce, 0)]
    [InlineData("cancellation 2020-02-20", "2020-02-20", PolicyStatus.Cancelled, 0)]
    [InlineData("cancellation 2020-02-20", "2020-02-29", PolicyStatus.Cancelled, 0)]
    [InlineData("cancellation 2020-02-20", "2035-01-01", PolicyStatus.Cancelled, 0)]
    [InlineData("cancellation 2019-02-28", "2023-01-01", PolicyStatus.Cancelled, 0)]
    [InlineData("cancellation 2019-02-27", "2023-01-01", PolicyStatus.InForce, 1)]
    [InlineData("cancellation 2020-02-20, death 2022-05-01", "2023-01-01", PolicyStatus.Cancelled, 1)]
    [InlineData("cancellation 2020-02-20, reverses e0", "2023-01-01", PolicyStatus.InForce, 0)]
    [InlineData("death 2030-02-28", "2031-01-01", PolicyStatus.Matured, 1)]
    [InlineData("death 2022-05-01, reverses e0", "2022-05-01", PolicyStatus.InForce, 0)]
    [InlineData("death 2022-05-01, reverses e0, reverses e0", "2023-01-01", PolicyStatus.InForce, 0)]
    [InlineData("death 2022-05-01, reverses e0, reverses e1", "2023-01-01", PolicyStatus.InForce, 1)]
    [InlineData("lapse 2022-05-01, reinstatement 2022-08-01, reverses e1", "2023-01-01", PolicyStatus.Lapsed, 0)]
    [InlineData("lapse 2022-05-01, reinstatement 2022-08-01, reverses e0", "2022-06-01", PolicyStatus.InForce, 1)]
    [InlineData("death 2022-05-01, reverses elsewhere", "2023-01-01", PolicyStatus.Died, 1)]
    public void The_status_follows_from_the_set_of_events(string story, string date, PolicyStatus expected, int warnings)
    {
        var events = story.Split(", ", StringSplitOptions.RemoveEmptyEntries).Select(Event).ToArray();

        foreach (var order in new[] { events, [.. Enumerable.Reverse(events)] })
        {
            var lifecycle = Inputs.LifecycleOf(Issue, 10, Benefit.Endowment, order, StatusRules.Current);
            Assert.Equal(expected, lifecycle.StatusOn(Dates.Parse(date)!.Value));
            Assert.Equal(warnings, lifecycle.Idle.Count);
        }
    }

    [Theory]
    [InlineData(Benefit.Term, 10, PolicyStatus.Expired)]
    [InlineData(Benefit.PureEndowment, 10, PolicyStatus.Matured)]
    [InlineData(Benefit.WholeLife, null, PolicyStatus.InForce)]
    public void The_benefit_decides_how_a_policy_ends(Benefit benefit, int? termYears, PolicyStatus expected) =>
        Assert.Equal(expected, Inputs.LifecycleOf(Issue, termYears, benefit, [], StatusRules.Current).StatusOn(new DateOnly(2290, 1, 1)));

    [Fact]
    public void The_first_engine_ignores_a_cancellation_before_the_issue()
    {
        var lifecycle = Inputs.LifecycleOf(Issue, 10, Benefit.Endowment, [Event("cancellation 2020-02-20", 0)], StatusRules.OfEngine("1"));

        Assert.Equal(PolicyStatus.NotYetInForce, lifecycle.StatusOn(new DateOnly(2020, 2, 25)));
        Assert.Equal(PolicyStatus.InForce, lifecycle.StatusOn(Issue));
        Assert.Equal("e0", Assert.Single(lifecycle.Idle).EventId);
    }

    private static PolicyEvent Event(string text, int index) => text.Split(' ') switch
    {
        ["reverses", var target] => new Reversed($"e{index}", "P", target),
        ["reinstatement", var date] => new Reinstated($"e{index}", "P", Dates.Parse(date)!.Value),
        var words => new Terminated($"e{index}", "P", Dates.Parse(words[1])!.Value, Enum.Parse<TerminationReason>(words[0], ignoreCase: true)),
    };
}
