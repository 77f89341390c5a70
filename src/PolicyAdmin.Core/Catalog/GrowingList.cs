using System.Collections;

namespace PolicyAdmin.Core.Catalog;

/// <summary>
/// A list that never changes. A longer list that is made from it uses the spare room of the same array, so many additions copy little.
/// ImmutableList would share as well, but a run reads a product's entries for every policy, and needs the speed of an array.
/// </summary>
internal sealed class GrowingList<T> : IReadOnlyList<T>
    where T : class
{
    private readonly T?[] _items;

    private GrowingList(T?[] items, int count)
    {
        _items = items;
        Count = count;
    }

    public static GrowingList<T> Empty { get; } = new([], 0);

    public int Count { get; }

    public T this[int index] => index < Count ? _items[index]! : throw new ArgumentOutOfRangeException(nameof(index));

    public static GrowingList<T> Of(IReadOnlyList<T> items) => items as GrowingList<T> ?? Empty.With(items);

    public GrowingList<T> With(IEnumerable<T> more) => more.Aggregate(this, (list, item) => list.With(item));

    public IEnumerator<T> GetEnumerator()
    {
        for (var index = 0; index < Count; index++)
            yield return this[index];
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private GrowingList<T> With(T item)
    {
        // Another list that was made from this one may have taken the room.
        if (Count < _items.Length && Interlocked.CompareExchange(ref _items[Count], item, null) is null)
            return new GrowingList<T>(_items, Count + 1);

        var items = new T?[(2 * Count) + 1];
        Array.Copy(_items, items, Count);
        items[Count] = item;
        return new GrowingList<T>(items, Count + 1);
    }
}
