using System.Globalization;

namespace PolicyAdmin.Application.Policies;

/// <summary>Reads "as we knew it then": an instant, or a journal position.</summary>
internal static class KnownAt
{
    private const int DateLength = 10;

    private static readonly string[] InstantFormats =
        ["yyyy-MM-dd'T'HH:mm:ss.FFFFFFFzzz", "yyyy-MM-dd'T'HH:mmzzz", "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFzz"];

    public static async Task<long> PositionAsync(string? knownAt, IPolicyStore policies, CancellationToken cancellation)
    {
        if (knownAt is null)
            return await policies.PositionAsync(cancellation);
        if (long.TryParse(knownAt, NumberStyles.None, CultureInfo.InvariantCulture, out var position))
        {
            // Such as 20240229 or a Unix time, which must not pass for "now".
            var last = await policies.PositionAsync(cancellation);
            return position <= last
                ? position
                : throw Refusal($"found {position}; expected a journal position up to {last}, or an instant such as 2024-02-29T17:00:00Z");
        }

        if (DateTimeOffset.TryParseExact(Tidied(knownAt), InstantFormats, CultureInfo.InvariantCulture, DateTimeStyles.None, out var instant))
            return await policies.PositionAtAsync(instant, cancellation);
        throw Refusal(
            $"found \"{Fault.Excerpt(knownAt)}\"; expected a journal position, or an instant with its offset such as 2024-02-29T17:00:00+07:00");
    }

    /// <summary>An offset's plus sign becomes a space in a query string that was not encoded; psql prints a space for the T.</summary>
    private static string Tidied(string instant)
    {
        if (instant.Length <= DateLength + 1)
            return instant;
        var separator = instant[DateLength] == ' ' ? 'T' : instant[DateLength];
        var time = instant[(DateLength + 1)..].Replace(' ', '+').Replace("Z", "+00:00", StringComparison.OrdinalIgnoreCase);
        return $"{instant[..DateLength]}{separator}{time}";
    }

    private static InputRefusedException Refusal(string message) => new("knownAt", message);
}
