using System.Numerics;
using PolicyAdmin.Core.Estimates;

namespace PolicyAdmin.Core.Tests.Estimates;

public sealed class FlowSumsTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(5000)]
    public void The_sums_are_those_of_whole_numbers_in_any_order_and_any_chunks(int chunkSize)
    {
        // From a thousandth of a cent to amounts that no vector can hold, and enough of them to overflow 64 bits.
        var random = new Random(chunkSize);
        var policies = Enumerable.Range(0, 5000)
            .Select(_ => Enumerable.Range(0, 6 * random.Next(1, 4)).Select(place => place < 6 ? 6e8 : Math.Pow(10, (20 * random.NextDouble()) - 5)).ToArray())
            .ToArray();
        var expected = Enumerable.Range(0, 18).Select(place => policies.Where(flows => place < flows.Length)
            .Aggregate(BigInteger.Zero, (sum, flows) => sum + new BigInteger(Math.Round(flows[place] * 100 * 65536))));
        var wanted = expected.Select(sum => (Int128)((sum + 32768) / 65536)).ToList();

        random.Shuffle(policies);
        var total = new FlowSums();
        foreach (var chunk in policies.Chunk(chunkSize))
        {
            var part = new FlowSums();
            Assert.All(chunk, flows => Assert.True(part.TryAdd(flows, scale: 100)));
            total.Add(part.ToBytes(), part.Policies);
        }

        Assert.Equal(wanted, total.Rounded("P").Months.SelectMany(month => month));
        Assert.Equal(5000, total.Policies);
    }

    [Fact]
    public void A_policy_with_an_amount_that_is_too_large_adds_nothing()
    {
        var sums = new FlowSums();

        Assert.False(sums.TryAdd([1, 1, 1, 1, 1, 1e16], scale: 100));
        Assert.Equal((0, 0), (sums.Policies, sums.Rounded("P").Months.Count));
    }
}
