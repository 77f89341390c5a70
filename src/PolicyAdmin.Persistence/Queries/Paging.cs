namespace PolicyAdmin.Persistence.Queries;

/// <summary>Reads long lists a page at a time, so that a slow reader holds no connection.</summary>
internal static class Paging
{
    /// <param name="readAfter">Gives the page after an item, or the first page for null. An empty page ends the list.</param>
    public static async IAsyncEnumerable<T> ItemsAsync<T>(Func<T?, Task<List<T>>> readAfter)
        where T : class
    {
        for (T? last = null; await readAfter(last) is [_, ..] page; last = page[^1])
        {
            foreach (var item in page)
                yield return item;
        }
    }

    /// <summary>
    /// Every key that a query finds, in order. While a table's statistics lag behind its growth, PostgreSQL reads all of it for any page.
    /// So each page is twice as long as the last, and there are few of them.
    /// </summary>
    /// <param name="after">The key to start after.</param>
    /// <param name="readAfter">Gives so many keys above a key, in order.</param>
    public static async IAsyncEnumerable<long> KeysAsync(long after, Func<long, int, Task<List<long>>> readAfter)
    {
        const int FirstPageSize = 2000;
        for (var size = FirstPageSize; ; size *= 2)
        {
            var keys = await readAfter(after, size);
            foreach (var key in keys)
                yield return key;
            if (keys.Count < size)
                yield break;
            after = keys[^1];
        }
    }
}
