using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Audit;
using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Policies;
using PolicyAdmin.Core.Tests.Valuation;
using PolicyAdmin.Core.Valuation;

namespace PolicyAdmin.Core.Tests.Audit;

public sealed class ReplayTests
{
    [Theory]
    [InlineData(-500, -500, ReplayVerdict.Identical)]
    [InlineData(500, 501, ReplayVerdict.RoundingOnly)]
    [InlineData(-501, -500, ReplayVerdict.RoundingOnly)]
    [InlineData(0, -1, ReplayVerdict.RoundingOnly)]
    [InlineData(1, -1, ReplayVerdict.Different)]
    [InlineData(-500, -400, ReplayVerdict.Different)]
    public async Task The_floor_hides_no_difference(long stored, long replayed, ReplayVerdict expected)
    {
        var replay = await Replay.CompareAsync(RunOf(stored, total: Math.Max(0, stored)), Only(stored), Only(replayed), default);

        Assert.Equal(expected, replay.Verdict);
        Assert.Equal(
            stored == replayed ? [] : [(stored / 100m, replayed / 100m)],
            replay.Differences.Select(difference => (difference.Stored!.Value, difference.Replayed!.Value)));
    }

    [Theory]
    [InlineData(-500, -500, -500, 0)]
    [InlineData(300, 300, 400, 3)]
    [InlineData(300, 301, 303, 3.01)]
    public async Task A_run_that_had_another_floor_is_not_reproduced(long stored, long replayed, long total, decimal replayedTotal)
    {
        var replay = await Replay.CompareAsync(RunOf(stored, total), Only(stored), Only(replayed), default);

        Assert.Equal(ReplayVerdict.Different, replay.Verdict);
        Assert.Equal([new TotalDifference("IDR", "illinois", total / 100m, replayedTotal)], replay.TotalDifferences);
    }

    private static IAsyncEnumerable<ValuedPolicy> Only(long calculated) => new[] { Valued(calculated) }.ToAsyncEnumerable();

    private static ValuedPolicy Valued(long calculated)
    {
        var product = Samples.Products.One;
        var holding = new Holding(1, "P", product, default, Cell.Of(Samples.Terms.One, product), 1000, 10);
        return new ValuedPolicy(holding, "S", MethodList.Of([ReserveMethod.Illinois]), 1, 1, [calculated]);
    }

    private static Run RunOf(long calculated, long total)
    {
        using var hash = new ResultHash();
        hash.Add(Valued(calculated));
        return RunWarningTests.RunFor(1, default) with
        {
            ResultHash = hash.Finish(),
            Totals = [new() { Currency = "IDR", Method = "illinois", Policies = 1, SumAssured = 10, Reserve = total / 100m }],
        };
    }
}
