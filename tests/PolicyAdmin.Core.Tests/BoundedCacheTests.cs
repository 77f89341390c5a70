namespace PolicyAdmin.Core.Tests;

public sealed class BoundedCacheTests
{
    [Fact]
    public void It_never_holds_more_than_its_capacity_and_makes_room_for_what_keeps_coming()
    {
        var cache = new BoundedCache<int, string>(capacity: 10);
        foreach (var key in Enumerable.Range(0, 20))
            Assert.Equal($"{key}", cache.Add(key, $"{key}", size: 2));
        Assert.Equal([0, 1, 2, 3, 4], Enumerable.Range(0, 20).Where(key => cache.Find(key) is not null));

        for (var misses = 0; misses < 100 && cache.Find(-1) is null; misses++)
            cache.Add(-1, "new", size: 2);

        Assert.Equal(("new", null), (cache.Find(-1), cache.Find(0)));
    }
}
