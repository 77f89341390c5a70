using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Policies;
using PolicyAdmin.Core.Studies;
using PolicyAdmin.Core.Tests.Catalog;
using PolicyAdmin.Core.Valuation;

namespace PolicyAdmin.Core.Tests.Studies;

/// <summary>
/// Term policies on lives of 30, studied from 2021 to 2022. On basis B a woman's q is 0.1 and then 0.2, a man's is half of that,
/// and lapses are 0.2, 0.1 and then 0.05.
/// </summary>
internal static class StudyBook
{
    private const string Table = "'kind': 'table', 'firstAge': 30, 'q': [0.1, 0.2, 0.2, 0.2, 0.2, 0.2, 1]";

    public static readonly ProductCatalog Catalog = CatalogTests.Apply(ProductCatalog.Empty, $$"""
        {'bases': [
          {'code': 'B', 'mortality': [{'sex': 'male', {{Table}}, 'percent': 50}, {'sex': 'female', {{Table}} }],
           'interest': {'kind': 'fixed', 'rate': 0}, 'projection': {'lapses': [0.2, 0.1, 0.05], 'expenseInflation': 0.03} },
          {'code': 'HIGH', 'like': 'B', 'projection': {'lapses': [0.4]} },
          {'code': 'NONE', 'mortality': { {{Table}} }, 'interest': {'kind': 'fixed', 'rate': 0} }],
         'products': [
          {{Product("A", "'currency': 'USD'", "'basis': 'B'")}},
          {{Product("WHOLE", "'currency': 'USD', 'decimals': 0", "'basis': 'B'")}},
          {{Product("EURO", "'currency': 'EUR'", "'basis': 'B'")}},
          {{Product("JOINT", "'currency': 'USD', 'status': 'joint'", "'basis': 'B'")}},
          {{Product("BEST", "'currency': 'USD'", "'basis': 'B', 'projectionBasis': 'HIGH', 'methods': ['prospective', 'bestEstimate']")}},
          {{Product("LATER", "'currency': 'USD'", "'basis': 'B'}, {'from': '2022-12-31', 'basis': 'HIGH'}, {'from': '2023-01-01', 'basis': 'B'")}},
          {{Product("MOVED", "'currency': 'USD'", "'basis': 'B'}, {'from': '2023-06-30', 'basis': 'NONE'")}},
          {{Product("BARE", "'currency': 'USD'", "'basis': 'NONE'")}}]}
        """.Replace('\'', '"'));

    /// <summary>Its exit is such as "death 2021-05-01". Its sum is in minor units.</summary>
    public static Holding Policy(
        string exit = "", string product = "A", string sex = "female", long sum = 100_000, string issued = "2021-01-01", int rating = 100,
        int premiumYears = 5)
    {
        var lives = $"\t30\t{sex}\t\t{rating}" + (product == "JOINT" ? "\t32\tmale\t\t100" : "");
        return new Holding(0, "P", Catalog.Products[product], Day(issued), Cell.Parse($"{product}\t5\t{premiumYears}\t1{lives}"), sum, 0)
        {
            Events = exit.Split(' ') is [var reason, var date]
                ? [new Terminated("e", "P", Day(date), Enum.Parse<TerminationReason>(reason, ignoreCase: true))]
                : [],
        };
    }

    /// <summary>Each chunk's part goes through JSON, as it does in the database.</summary>
    public static StudyResult Study(StudyKind kind, Holding[] policies, StudyGrouping[]? by = null, int chunkSize = 1000)
    {
        var study = new StudyRequest(kind, Day("2021-01-01"), Day("2022-12-31"), by ?? [], AnniversaryRule.DayBefore);
        var whole = new StudyTally(study, Catalog);
        foreach (var chunk in policies.Chunk(chunkSize))
        {
            var tally = new StudyTally(study, Catalog);
            Array.ForEach(chunk, tally.Add);
            whole.Add(JsonOutput.Read<StudyPart>(JsonOutput.Write(tally.ToPart())));
        }

        return StudyResult.Of(7, study, whole.ToPart(), Catalog);
    }

    private static DateOnly Day(string date) => Dates.Parse(date)!.Value;

    private static string Product(string code, string shape, string valuation) =>
        $"{{'code': '{code}', 'benefit': 'term', {shape}, 'pricing': [{{'from': '2000-01-01', 'basis': 'NONE'}}], "
        + $"'valuation': [{{'from': '2000-01-01', {valuation}}}]}}";
}
