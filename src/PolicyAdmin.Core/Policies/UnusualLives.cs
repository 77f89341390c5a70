using System.Globalization;

namespace PolicyAdmin.Core.Policies;

/// <summary>Ages, ratings and classes that can be priced, but are more often a mistake.</summary>
public static class UnusualLives
{
    private const int OldestUsualAge = 100;
    private const int LowestUsualRating = 50;

    public static IEnumerable<string> Of(int ageAtIssue, double percent, string? riskClass, IReadOnlyList<string> classesOfBasis) =>
        new[] { OfAge(ageAtIssue), OfRating(percent), RiskClasses.Doubt(riskClass, classesOfBasis) }.OfType<string>();

    public static string? OfAge(int ageAtIssue) =>
        ageAtIssue > OldestUsualAge ? $"the age at issue is {ageAtIssue}; check that it does not stand for an unknown date of birth" : null;

    public static string? OfRating(double percent) => percent < LowestUsualRating
        ? string.Create(CultureInfo.InvariantCulture, $"a rating of {percent} is less than half of standard mortality; 100 is standard, and 50% extra is 150")
        : null;
}
