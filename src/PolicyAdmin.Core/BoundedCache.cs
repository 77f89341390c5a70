using System.Collections.Concurrent;

namespace PolicyAdmin.Core;

/// <summary>
/// A cache that empties itself when full, so that memory stays flat on a book in which every policy is different.
/// MemoryCache boxes its keys and tracks each use, which costs more than valuing the policy does.
/// </summary>
public sealed class BoundedCache<TKey, TValue>(long capacity)
    where TKey : notnull
    where TValue : class
{
    private readonly ConcurrentDictionary<TKey, TValue> _items = new();
    private long _size;

    public TValue? Find(TKey key) => _items.TryGetValue(key, out var value) ? value : null;

    public TValue Add(TKey key, TValue value, long size = 1)
    {
        if (Interlocked.Add(ref _size, size) > capacity)
        {
            _items.Clear();
            Interlocked.Exchange(ref _size, size);
        }

        return _items[key] = value;
    }
}
