using PolicyAdmin.Integration.Tests.Support;
using Xunit.Sdk;
using Xunit.v3;

[assembly: TestCollectionOrderer(typeof(LongCollectionsFirst))]

namespace PolicyAdmin.Integration.Tests.Support;

/// <summary>Starts with the tests that wait on servers and timeouts, so that none of them is left to run alone at the end.</summary>
public sealed class LongCollectionsFirst : ITestCollectionOrderer
{
    private static readonly string[] Slow = [".Faults.", ".Manual.", ".Messaging.", ".Host.Jobs.", "Site", "ProxiedService"];

    public IReadOnlyCollection<TTestCollection> OrderTestCollections<TTestCollection>(IReadOnlyCollection<TTestCollection> testCollections)
        where TTestCollection : ITestCollection =>
    [
        .. testCollections
            .OrderByDescending(collection => Slow.Any(part => collection.TestCollectionDisplayName.Contains(part, StringComparison.Ordinal)))
            .ThenBy(collection => collection.UniqueID, StringComparer.Ordinal),
    ];
}
