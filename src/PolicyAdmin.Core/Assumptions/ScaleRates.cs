using System.Text.Json.Nodes;
using PolicyAdmin.Actuarial;

namespace PolicyAdmin.Core.Assumptions;

/// <summary>The yearly rates of an improvement scale.</summary>
/// <param name="FirstAge">The age of the first row.</param>
/// <param name="FirstYear">The calendar year of each row's first rate; null where a row has one rate for all years.</param>
/// <param name="Rows">A row for each age.</param>
/// <param name="Warnings">What looked odd as it was read.</param>
public sealed record ScaleRates(int FirstAge, int? FirstYear, IReadOnlyList<IReadOnlyList<double>> Rows, IReadOnlyList<string> Warnings)
{
    public const int OldestAge = 199;
    public const int EarliestYear = 1900;
    public const int LatestYear = 2200;
    public const string ExpectedRate = "a yearly rate of improvement from -0.2 to 0.2, where 1.5% is 0.015";

    /// <summary>Published scales stay well below it, and percentages, factors such as 0.99 and most mortality tables go above it.</summary>
    private const double LargestRate = 0.2;

    public int LastAge => FirstAge + Rows.Count - 1;

    public int? LastYear => FirstYear + Rows[0].Count - 1;

    public static bool IsRate(double rate) => Math.Abs(rate) <= LargestRate;

    /// <summary>The members that give these rates inline.</summary>
    public JsonObject WriteTo(JsonObject json)
    {
        json["firstAge"] = FirstAge;
        if (FirstYear is not null)
            json["firstYear"] = FirstYear;

        // Adding zero turns a negative zero into the zero that it equals.
        json["rates"] = FirstYear is null
            ? Rows.Select(row => row[0] + 0.0).ToJson()
            : new JsonArray([.. Rows.Select(row => row.Select(rate => rate + 0.0).ToJson())]);
        return json;
    }

    internal ImprovementScale ToScale(int baseYear) => FirstYear is { } firstYear
        ? new ImprovementScale(baseYear, FirstAge, firstYear, Rows)
        : new ImprovementScale(baseYear, FirstAge, Rows.Select(row => row[0]));
}
