using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Core.Audit;

/// <summary>The head of the chain. Kept outside the database, it proves later that nothing up to this position was cut off or rewritten.</summary>
public sealed partial record Digest(long Position, string Hash, DateTimeOffset? RecordedAt = null)
{
    /// <summary>Reads what <c>audit digest</c> prints, with or without <c>--json</c>.</summary>
    public static Digest Read(ReadOnlyMemory<byte> file)
    {
        var text = Encoding.UTF8.GetString((JsonInput.ToUtf8(file) ?? default).Span);
        var position = PositionPattern().Match(text);
        var hashes = HashPattern().Matches(text);
        if (!position.Success || position.NextMatch().Success || hashes.Count != 1)
            throw new InputRefusedException("digest", "expected one position and one hash of 64 hexadecimal digits, as `policyadmin audit digest` prints them");
        return new Digest(long.Parse(position.Groups[1].ValueSpan, CultureInfo.InvariantCulture), hashes[0].Value.ToLowerInvariant());
    }

    [GeneratedRegex("""position"?:? *([0-9]{1,18})(?![0-9.,][0-9])""", RegexOptions.IgnoreCase)]
    private static partial Regex PositionPattern();

    [GeneratedRegex(@"\b[0-9a-f]{64}\b", RegexOptions.IgnoreCase)]
    private static partial Regex HashPattern();
}

/// <summary>A place where what is stored is not what was written.</summary>
public sealed record Breach(long? Position, string Problem)
{
    public override string ToString() => Position is null ? Problem : $"position {Position}: {Problem}";
}

/// <summary>The result of checking the whole chain. <paramref name="Breaches"/> holds the first hundred.</summary>
public sealed record Verification(long Entries, Digest Head, IReadOnlyList<Breach> Breaches)
{
    public bool Intact => Breaches.Count == 0;
}
