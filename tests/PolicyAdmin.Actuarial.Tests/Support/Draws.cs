namespace PolicyAdmin.Actuarial.Tests;

internal static class Draws
{
    public static T Pick<T>(this Random random, params T[] choices) => choices[random.Next(choices.Length)];

    public static T Any<T>(this Random random)
        where T : struct, Enum => random.Pick(Enum.GetValues<T>());
}
