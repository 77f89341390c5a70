using System.Buffers.Text;
using System.Text;

namespace PolicyAdmin.Web.Api;

/// <summary>The one way that lists are answered.</summary>
internal static class Paging
{
    private const int UsualSize = 100;
    private const int LargestSize = 1000;

    /// <summary>A list that is short by nature, all at once.</summary>
    public static IResult Whole<T>(IReadOnlyList<T> items, ReportHeading? heading = null)
        where T : class => Whole(typeof(T), items, heading);

    public static IResult Whole(Type itemType, IReadOnlyList<object> items, ReportHeading? heading) =>
        new ListAnswer(itemType, items.ToAsyncEnumerable(), limit: null, _ => Task.FromResult(new Page<object>(items)), heading);

    /// <summary>The first items of a stream. <paramref name="placeAfter"/> gets the last of them, and says where to go on.</summary>
    public static IResult First<T>(IAsyncEnumerable<T> items, int? limit, Func<T, string> placeAfter)
        where T : class => First(typeof(T), items, limit, (last, _) => placeAfter((T)last), heading: null);

    /// <summary>The same for a report. <paramref name="placeAfter"/> also gets the number of items.</summary>
    public static IResult First(
        Type itemType, IAsyncEnumerable<object> items, int? limit, Func<object, int, string> placeAfter, ReportHeading? heading)
    {
        var size = Size(limit);
        return new ListAnswer(itemType, items, limit, ReadAsync, heading);

        async Task<Page<object>> ReadAsync(CancellationToken cancellation)
        {
            var page = await items.Take(size + 1).ToListAsync(cancellation);
            return page.Count <= size ? new(page) : new(page[..size], Cursor(placeAfter(page[size - 1], size)));
        }
    }

    public static int Size(int? limit) => limit is null or (>= 1 and <= LargestSize)
        ? limit ?? UsualSize
        : throw new InputRefusedException("limit", $"found {limit}; expected 1 to {LargestSize}");

    public static string Cursor(string place) => Base64Url.EncodeToString(Encoding.UTF8.GetBytes(place));

    /// <summary>The place that a cursor holds; empty for the start.</summary>
    public static string Place(string? cursor)
    {
        var place = Base64Url.IsValid(cursor ?? "") ? Encoding.UTF8.GetString(Base64Url.DecodeFromChars(cursor)) : null;
        return place is null || place.Contains('\0', StringComparison.Ordinal) ? throw Places.Unknown() : place;
    }
}
