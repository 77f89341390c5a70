using PolicyAdmin.Core;

namespace PolicyAdmin.Benchmarks;

/// <summary>A mixed book that is the same every time: 3% joint, 4% rated, 8% terminated, on a select basis with two reserve methods.</summary>
internal static class SeededBook
{
    public const string Basis = "SSSM-4";

    public static readonly string Catalog = $$$"""
        {"bases": [{"code": "{{{Basis}}}", "mortality": {"kind": "table", "name": "SSSM"}, "interest": {"kind": "fixed", "rate": 0.04}}],
         "products": [{{{Product("END", "endowment")}}}, {{{Product("TERM", "term")}}}, {{{Product("WL", "wholeLife")}}}, {{{Product("JOINT", "endowment", "joint")}}}]}
        """;

    private static readonly string[] Products = ["END", "TERM", "WL", "JOINT"];

    /// <summary>Added to <see cref="Catalog"/>, it makes the best estimate the held method, beside Illinois.</summary>
    public static readonly string Estimates = $$$"""
        {"bases": [{"code": "TODAY", "like": "{{{Basis}}}", "interest": {"kind": "curve", "spotRates": [0.056, 0.058, 0.06, 0.061, 0.062]},
                    "expenses": {"renewal": {"perPolicy": 72000, "ofPremium": 0.04}},
                    "projection": {"lapses": [0.2, 0.12, 0.08, 0.05], "expenseInflation": 0.03}}],
         "products": [{{{string.Join(", ", Products.Select(WithEstimate))}}}]}
        """;

    /// <param name="count">How many.</param>
    /// <param name="ownCells">Gives each policy a rating of its own, so that none shares its factors.</param>
    /// <param name="series">Sets one lot of policy numbers apart from another.</param>
    public static IEnumerable<SeededPolicy> Policies(int count, bool ownCells = false, string series = "PA")
    {
        var random = new Random(1);
        int[] terms = [10, 15, 20, 25, 30], modes = [1, 2, 4, 12], ratings = [125, 150, 200];
        for (var index = 0; index < count; index++)
        {
            var product = random.Next(100) switch { < 3 => "JOINT", < 45 => "END", < 80 => "TERM", _ => "WL" };
            var (age, issued) = (random.Next(20, 61), new DateOnly(2017, 1, 1).AddDays(random.Next(9 * 365)));
            yield return new SeededPolicy(
                $"{series}/{issued.Year}/{index:00000000}", product, issued, random.Next(10, 2000) * 1_000_000L, product == "WL" ? null : terms[random.Next(terms.Length)],
                modes[random.Next(modes.Length)], age, random.Next(2) == 0 ? "male" : "female",
                ownCells ? 100 + (index / 10_000.0) : random.Next(100) < 4 ? ratings[random.Next(ratings.Length)] : 100,
                product == "JOINT" ? Math.Clamp(age + random.Next(-5, 6), 20, 60) : null,
                random.Next(100) < 8 ? issued.AddDays(random.Next(1, 365)) : null);
        }
    }

    public static void WriteCsv(string path, IEnumerable<SeededPolicy> policies) => File.WriteAllLines(path, policies
        .Select(one => $"{one.Number},{one.Product},{one.IssueDate.Iso()},{one.SumAssured},{one.TermYears},{one.PaymentsPerYear},{one.Age},{one.Sex},{one.MortalityPercent},{one.SecondAge}")
        .Prepend("policyNumber,productCode,issueDate,sumAssured,termYears,paymentsPerYear,age,sex,mortalityPercent,age2"));

    private static string WithEstimate(string code) => $$"""
        {"code": "{{code}}", "valuation": [{"from": "1990-01-01", "basis": "{{Basis}}", "projectionBasis": "TODAY", "methods": ["bestEstimate", "illinois"]}]}
        """;

    private static string Product(string code, string benefit, string status = "single") => $$"""
        {"code": "{{code}}", "currency": "IDR", "benefit": "{{benefit}}", "status": "{{status}}", "pricing": [{"from": "1990-01-01", "basis": "{{Basis}}"}],
         "valuation": [{"from": "1990-01-01", "basis": "{{Basis}}", "methods": ["illinois", "prospective"]}]}
        """;
}

internal sealed record SeededPolicy(
    string Number, string Product, DateOnly IssueDate, long SumAssured, int? TermYears, int PaymentsPerYear, int Age, string Sex, double MortalityPercent, int? SecondAge, DateOnly? LapseDate)
{
    public string Issue => $$"""
        {"type":"PolicyIssued","eventId":"issue {{Number}}","policyNumber":"{{Number}}","productCode":"{{Product}}","issueDate":"{{IssueDate.Iso()}}","sumAssured":"{{SumAssured}}","termYears":{{(object?)TermYears ?? "null"}},"paymentsPerYear":{{PaymentsPerYear}},"insureds":[{"age":{{Age}},"sex":"{{Sex}}","mortalityPercent":{{MortalityPercent}}}{{(SecondAge is null ? "" : $",{{\"age\":{SecondAge}}}")}}]}
        """;

    public string? Lapse => LapseDate is { } date
        ? $$"""{"type":"PolicyTerminated","eventId":"lapse {{Number}}","policyNumber":"{{Number}}","effectiveDate":"{{date.Iso()}}","reason":"lapse"}"""
        : null;
}
