using System.Runtime.CompilerServices;
using PolicyAdmin.Core.Policies;

namespace PolicyAdmin.Core.Valuation;

public static class PolicyPairs
{
    /// <summary>Matches two streams that are in the order of their policy numbers. A policy that one lacks is null on that side.</summary>
    public static async IAsyncEnumerable<(ValuedPolicy? Left, ValuedPolicy? Right)> MatchAsync(
        IAsyncEnumerable<ValuedPolicy> left, IAsyncEnumerable<ValuedPolicy> right, [EnumeratorCancellation] CancellationToken cancellation)
    {
        await using var lefts = left.GetAsyncEnumerator(cancellation);
        await using var rights = right.GetAsyncEnumerator(cancellation);
        var (hasLeft, hasRight) = (await lefts.MoveNextAsync(), await rights.MoveNextAsync());
        while (hasLeft || hasRight)
        {
            var order = !hasRight ? -1 : !hasLeft ? 1 : PolicyNumbers.Compare(lefts.Current.PolicyNumber, rights.Current.PolicyNumber);
            yield return (order <= 0 ? lefts.Current : null, order >= 0 ? rights.Current : null);
            if (order <= 0)
                hasLeft = await lefts.MoveNextAsync();
            if (order >= 0)
                hasRight = await rights.MoveNextAsync();
        }
    }
}
