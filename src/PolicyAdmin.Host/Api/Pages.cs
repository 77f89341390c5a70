using System.Buffers.Text;
using System.Globalization;
using System.Text;
using System.Text.Json.Serialization;
using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Host.Api;

/// <summary>Part of a list. Pass <paramref name="Next"/> as <c>cursor</c> for the rest; it is null at the end.</summary>
internal sealed record Page<T>(IReadOnlyList<T> Items, [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] string? Next = null);

/// <summary>The one way that lists are answered.</summary>
internal static class Pages
{
    private const int UsualSize = 100;
    private const int LargestSize = 1000;

    /// <summary>A list that is short by nature, all at once.</summary>
    public static IResult Whole<T>(IReadOnlyList<T> items, ReportHeading? heading = null) =>
        new ListAnswer<T>(items.ToAsyncEnumerable(), null, () => Task.FromResult(new Page<T>(items)), heading);

    /// <summary>The first items of a stream. <paramref name="placeAfter"/> gets the last of them and their number, and says where to go on.</summary>
    public static Task<IResult> FirstAsync<T>(IAsyncEnumerable<T> items, int? limit, Func<T, int, string> placeAfter, CancellationToken cancellation) =>
        FirstAsync(items, limit, placeAfter, heading: null, cancellation);

    /// <summary>The same for a report, whose every page has its heading.</summary>
    public static Task<IResult> FirstAsync<T>(
        IAsyncEnumerable<T> items, int? limit, Func<T, int, string> placeAfter, ReportHeading? heading, CancellationToken cancellation)
    {
        var size = Size(limit);
        return Task.FromResult<IResult>(new ListAnswer<T>(items, limit, ReadAsync, heading));

        async Task<Page<T>> ReadAsync()
        {
            var page = await items.Take(size + 1).ToListAsync(cancellation);
            return page.Count <= size ? new Page<T>(page) : new Page<T>(page[..size], Base64Url.EncodeToString(Encoding.UTF8.GetBytes(placeAfter(page[size - 1], size))));
        }
    }

    public static int Size(int? limit) => limit is null or (>= 1 and <= LargestSize)
        ? limit ?? UsualSize
        : throw new InputRefusedException("limit", $"found {limit}; expected 1 to {LargestSize}");

    /// <summary>The place that a cursor holds; empty for the start.</summary>
    public static string Place(string? cursor) =>
        Base64Url.IsValid(cursor ?? "") && Encoding.UTF8.GetString(Base64Url.DecodeFromChars(cursor)) is var place && !place.Contains('\0', StringComparison.Ordinal) ? place : throw NotACursor();

    public static long? Number(string? cursor) =>
        string.IsNullOrEmpty(cursor) ? null : long.TryParse(Place(cursor), NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : throw NotACursor();

    public static InputRefusedException NotACursor() => new("cursor", "is not one that this list gave; expected the value of next");
}
