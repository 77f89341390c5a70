using System.Text.Json.Nodes;

namespace PolicyAdmin.Application.Assumptions;

/// <summary>A mortality that the user named.</summary>
/// <param name="Mortality">The law or table.</param>
/// <param name="Json">The same as an inline mortality object.</param>
/// <param name="Reading">How it was read, as pairs of a name and a fact.</param>
/// <param name="Warnings">What looked odd.</param>
public sealed record NamedMortality(
    Mortality Mortality, JsonObject Json, IReadOnlyList<(string Name, string? Fact)> Reading, IReadOnlyList<string> Warnings)
{
    /// <summary>Whether <see cref="Json"/> has a percent or an improvement, which <see cref="Mortality"/> leaves out.</summary>
    public bool IsAdjusted { get; init; }

    public int FirstAge => (int?)Json["firstAge"] ?? 0;

    /// <summary>The ultimate rates from the first age, leaving out a last q of 1 that only closes the table or the law.</summary>
    public IReadOnlyList<double> Rates => Json["q"] is JsonArray q
        ? [.. q.GetValues<double>()]
        : [.. Mortality.Ultimate.Commutation(FirstAge, rate: 0).SkipLast(1).Select(row => row.Q)];
}
