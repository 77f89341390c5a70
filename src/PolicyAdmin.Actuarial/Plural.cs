namespace PolicyAdmin.Actuarial;

internal static class Plural
{
    /// <summary>"1 year" and "2 years", for messages.</summary>
    public static string Of(int count, string noun) => FormattableString.Invariant($"{count} {noun}{(count == 1 ? "" : "s")}");
}
