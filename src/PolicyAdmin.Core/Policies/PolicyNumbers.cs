using System.Text.RegularExpressions;

namespace PolicyAdmin.Core.Policies;

public static partial class PolicyNumbers
{
    /// <summary>The zeros that are lost or added when a number passes through a spreadsheet. The database has an index on this pattern.</summary>
    public const string SpareZeros = @"\.0+$|(?<![0-9])0+(?=[0-9])";

    /// <summary>The same for numbers that differ only in letter case, spaces, leading zeros or a trailing <c>.0</c>.</summary>
    public static string Likeness(string number) => Zeros().Replace(string.Concat(number.ToLowerInvariant().Split(' ', '\u00a0')), "");

    /// <summary>The order of their UTF-8 bytes, which is the database's. .NET's ordinal order puts emoji before U+E000 to U+FFFF, so it does not serve.</summary>
    public static int Compare(string left, string right)
    {
        var common = left.AsSpan().CommonPrefixLength(right);
        return common == left.Length || common == right.Length ? left.Length - right.Length : Rank(left[common]) - Rank(right[common]);
    }

    private static int Rank(char unit) => char.IsSurrogate(unit) ? unit + 0x10000 : unit;

    [GeneratedRegex(SpareZeros)]
    private static partial Regex Zeros();
}
