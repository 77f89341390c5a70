using PolicyAdmin.Core.Valuation;

namespace PolicyAdmin.Core.Tests.Valuation;

public sealed class RunWarningTests
{
    private static readonly DateOnly Today = new(2026, 3, 15);

    [Theory]
    [InlineData("2026-12-31", false)]
    [InlineData("2027-03-15", false)]
    [InlineData("2027-03-16", true)]
    public void A_date_is_far_ahead_after_one_year(string date, bool isWarned) =>
        Assert.Equal(isWarned, RunWarnings.FarAhead(Dates.Parse(date)!.Value, Today).Any());

    [Fact]
    public void Tomorrow_is_in_the_future_and_today_is_not()
    {
        Assert.Empty(RunWarnings.Of(RunFor(1, Today), Today));
        Assert.Equal(["run 1 for 2026-03-16 is in the future: today is 2026-03-15"], RunWarnings.Of(RunFor(1, Today.AddDays(1)), Today));
    }

    [Theory]
    [InlineData(1, -1, 2, false)]
    [InlineData(2, -1, 1, false)] // The opening date was valued again later.
    [InlineData(1, 0, 2, false)]
    [InlineData(1, 0, 1, false)]
    [InlineData(2, 0, 1, true)]
    [InlineData(1, 1, 2, true)]
    public void A_movement_runs_backwards_to_an_earlier_date_or_to_an_older_run_of_the_same(int fromId, int daysAfterClosing, int toId, bool isBackwards)
    {
        var closing = Today.AddDays(-10);
        var warnings = RunWarnings.OfMovement(RunFor(fromId, closing.AddDays(daysAfterClosing)), RunFor(toId, closing), Today);

        Assert.Equal(isBackwards ? 1 : 0, warnings.Count);
        Assert.All(warnings, warning => Assert.StartsWith("the movement runs backwards", warning, StringComparison.Ordinal));
    }

    [Fact]
    public void A_list_has_one_warning_for_all_the_runs_that_left_policies_out()
    {
        var warning = Assert.Single(RunWarnings.OfList([.. Enumerable.Range(1, 6).Select(id => RunFor(id, Today, exceptions: 1))], Today));

        Assert.Contains("run 5 for 2026-03-15 and 1 other run left out policies", warning, StringComparison.Ordinal);
    }

    internal static Run RunFor(long id, DateOnly date, long exceptions = 0) => new()
    {
        Id = id,
        Date = date,
        Status = RunStatus.Completed,
        Totals = [],
        ResultHash = "",
        CutOff = 10 * id,
        EngineVersion = Run.CurrentEngineVersion,
        Trigger = RunTrigger.Requested,
        Control = new ControlTotals(Known: exceptions, Exceptions: exceptions),
        Warnings = [],
        Failure = null,
        Actor = "test",
        StartedAt = default,
        EndedAt = null,
        Chunks = 1,
        ChunksDone = 1,
    };
}
