namespace PolicyAdmin.Actuarial;

internal static class JsonNames
{
    /// <summary>A choice as users write it, for messages: <c>wholeLife</c>.</summary>
    public static string Of(Enum choice)
    {
        var name = choice.ToString();
        return char.ToLowerInvariant(name[0]) + name[1..];
    }
}
