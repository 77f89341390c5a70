namespace PolicyAdmin.Core.Policies;

public static class PolicyNumbers
{
    /// <summary>The order of their UTF-8 bytes, which is the database's. .NET's ordinal order puts emoji before U+E000 to U+FFFF, so it does not serve.</summary>
    public static int Compare(string left, string right)
    {
        var common = left.AsSpan().CommonPrefixLength(right);
        return common == left.Length || common == right.Length ? left.Length - right.Length : Rank(left[common]) - Rank(right[common]);
    }

    private static int Rank(char unit) => char.IsSurrogate(unit) ? unit + 0x10000 : unit;
}
