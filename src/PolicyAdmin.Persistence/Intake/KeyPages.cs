using System.Runtime.CompilerServices;

namespace PolicyAdmin.Persistence.Intake;

internal static class KeyPages
{
    /// <summary>
    /// Every key that a query finds, in order. While a table's statistics lag behind its growth, PostgreSQL reads all of it for any page.
    /// So each page is twice as long as the last, and there are few of them.
    /// </summary>
    /// <param name="database">The book.</param>
    /// <param name="query">Gives the first $2 keys above $1, in order.</param>
    /// <param name="after">The key to start after.</param>
    /// <param name="parameters">Those from $3 on.</param>
    /// <param name="cancellation">Stops the reading.</param>
    public static async IAsyncEnumerable<long> KeysAsync(
        this Database database, string query, long after, object?[] parameters, [EnumeratorCancellation] CancellationToken cancellation)
    {
        const long FirstPageSize = 2000;
        for (var size = FirstPageSize; ; size *= 2)
        {
            var keys = await database.QueryAsync(query, [after, size, .. parameters], row => row.GetInt64(0), cancellation);
            foreach (var key in keys)
                yield return key;
            if (keys.Count < size)
                yield break;
            after = keys[^1];
        }
    }
}
