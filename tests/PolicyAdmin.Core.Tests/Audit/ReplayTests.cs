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
        var replay = await Replay.CompareAsync(RunOf(Valued(stored)), Only(stored), Only(replayed), default);

        Assert.Equal(expected, replay.Verdict);
        Assert.Equal(
            stored == replayed ? [] : [(stored / 100m, replayed / 100m)],
            replay.Differences.Select(difference => (difference.Stored!.Value, difference.Replayed!.Value)));

        static IAsyncEnumerable<ValuedPolicy> Only(long calculated) => new[] { Valued(calculated) }.ToAsyncEnumerable();
    }

    private static ValuedPolicy Valued(long calculated)
    {
        var product = Samples.Products.One;
        var holding = new Holding(1, "P", product, default, Cell.Of(Samples.Terms.One, product), 1000, 10);
        return new ValuedPolicy(holding, "S", MethodList.Of([ReserveMethod.Illinois]), 1, 1, [calculated]);
    }

    private static Run RunOf(ValuedPolicy policy)
    {
        using var hash = new ResultHash();
        hash.Add(policy);
        return RunWarningTests.RunFor(1, default) with { ResultHash = hash.Finish() };
    }
}
