using System.Text;
using PolicyAdmin.Core;

namespace PolicyAdmin.Benchmarks;

/// <summary>Input of any size for <see cref="GrowthBenchmark"/>.</summary>
internal static class GrowthInputs
{
    public const string Policy = "LONG";

    private const string Assumptions = """ "mortality": {"kind": "table", "name": "SULT"}, "interest": {"kind": "fixed", "rate": 0.05}""";

    public static string Terms(string number, int revision = 0, string product = "WL") => JsonOutput.Write(new
    {
        type = revision == 0 ? "PolicyIssued" : "PolicyCorrected",
        eventId = $"{number}:{revision}",
        policyNumber = number,
        revision = revision == 0 ? default(int?) : revision,
        productCode = product,
        issueDate = "1995-01-01",
        sumAssured = 1_000_000 + revision,
        insureds = new[] { new { age = 30 } },
    });

    public static IEnumerable<string> Corrections(int count) => Enumerable.Range(0, count).Select(revision => Terms(Policy, revision));

    public static IEnumerable<string> Lapses(int count) => Enumerable.Range(0, count - 1).Select(LapseOrReinstatement).Prepend(Terms(Policy));

    /// <summary>Rounds of a revision, two lapses, two reinstatements, and the reversals of one of each.</summary>
    public static IEnumerable<string> Mixed(int count) => Enumerable.Range(0, count).SelectMany(round => new[]
    {
        Terms(Policy, round),
        LapseOrReinstatement(4 * round),
        LapseOrReinstatement((4 * round) + 1),
        LapseOrReinstatement((4 * round) + 2),
        LapseOrReinstatement((4 * round) + 3),
        Reversal(4 * round),
        Reversal((4 * round) + 1),
    }).Take(count);

    /// <summary>The same letters, in upper and lower case as the bits of the index say.</summary>
    public static string SimilarNumber(int index) => string.Concat(Enumerable.Range(0, 20).Select(bit => ((index >> bit) & 1) == 0 ? 'a' : 'A'));

    /// <summary>For each number a basis, and a product with entries that use it.</summary>
    public static byte[] Catalog(IEnumerable<int> numbers, Func<int, string> productCode)
    {
        var bases = numbers.Select(number => $$"""{"code": "B{{number}}", {{Assumptions}}, "remarks": "Basis {{number}}"}""");
        var products = numbers.Select(number => $$"""
            {"code": "{{productCode(number)}}", "currency": "IDR", "benefit": "wholeLife", "remarks": "Product {{number}}",
             "pricing": [{"from": "1990-01-01", "basis": "B{{number}}"}], "valuation": [{"from": "1990-01-01", "basis": "B{{number}}"}]}
            """);
        return Encoding.UTF8.GetBytes($$"""{"bases": [{{string.Join(',', bases)}}], "products": [{{string.Join(',', products)}}]}""");
    }

    public static byte[] Quotes(int count)
    {
        var quotes = Enumerable.Range(0, count).Select(index => $$"""
            {"plan": {"benefit": "wholeLife"}, "sumAssured": 1000000, "lives": [{"age": {{20 + (index % 40)}}}], "basis": { {{Assumptions}} } }
            """);
        return Encoding.UTF8.GetBytes($"[{string.Join(',', quotes)}]");
    }

    private static string LapseOrReinstatement(int day) => JsonOutput.Write(new
    {
        type = day % 2 == 0 ? "PolicyTerminated" : "PolicyReinstated",
        eventId = $"day {day}",
        policyNumber = Policy,
        effectiveDate = new DateOnly(1996, 1, 1).AddDays(day),
        reason = day % 2 == 0 ? "lapse" : null,
    });

    private static string Reversal(int day) =>
        JsonOutput.Write(new { type = "PolicyEventReversed", eventId = $"not day {day}", policyNumber = Policy, reverses = $"day {day}" });
}
