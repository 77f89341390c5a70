using System.Collections.Concurrent;

namespace PolicyAdmin.Core;

/// <summary>
/// A cache that takes no more when full, so that memory stays flat on a book in which every policy is different.
/// MemoryCache boxes its keys and tracks each use, which costs more than valuing the policy does.
/// </summary>
public sealed class BoundedCache<TKey, TValue>(long capacity)
    where TKey : notnull
    where TValue : class
{
    /// <summary>What it holds may have gone out of use. But emptying it whenever it fills would leave garbage in the oldest generation.</summary>
    private const int FillsBeforeEmptying = 8;

    private readonly ConcurrentDictionary<TKey, TValue> _items = new();
    private long _offered;

    public TValue? Find(TKey key) => _items.TryGetValue(key, out var value) ? value : null;

    public TValue Add(TKey key, TValue value, long size = 1)
    {
        var offered = Interlocked.Add(ref _offered, size);
        if (offered <= capacity)
        {
            _items[key] = value;
        }
        else if (offered > FillsBeforeEmptying * capacity)
        {
            _items.Clear();
            Interlocked.Exchange(ref _offered, 0);
        }

        return value;
    }
}
