using System.Text;
using System.Text.Json.Nodes;
using PolicyAdmin.Actuarial;
using PolicyAdmin.Core.Assumptions;
using PolicyAdmin.Core.Input;
using static System.FormattableString;

namespace PolicyAdmin.Core.Catalog;

/// <summary>A stored basis can never change, so whatever is doubtful in it is said when it is applied, before any policy uses it.</summary>
internal static class BasisChecks
{
    private const string OpenTable = "never reaches q = 1";

    // Each is several times what insurers use, and below a usual value with its decimal point one place out.
    private const double HighestInitialShare = 0.1;
    private const double HighestRenewalShare = 0.02;
    private const double HighestRenewalCommission = 0.5;

    // The library itself warns only of higher rates.
    private const double HighestUsualRate = 0.2;
    private const double HighestRateOfLibrary = 0.3;

    private const double HighestQAt40 = 0.1;
    private const double LowestQAt80 = 0.002;

    public static List<string> Warnings(BasisDefinition definition)
    {
        var stored = JsonNode.Parse(definition.Json)!["mortality"]!;
        JsonObject[] rules = stored is JsonArray list ? [.. list.OfType<JsonObject>()] : [stored.AsObject()];
        var warnings = definition.Warnings.ToList();
        warnings.AddRange(LibraryWarnings(StandardMortality.Ultimate, definition.Basis.Interest));
        if ((double?)JsonNode.Parse(definition.Json)!["interest"]!["rate"] is >= HighestUsualRate and <= HighestRateOfLibrary and var rate)
            warnings.Add(Invariant($"an interest rate of {rate} means {rate * 100:0.##}% a year; {rate * 10:0.###}% would be {rate / 10:0.########}"));
        foreach (var (index, rule) in rules.Index())
        {
            // A table's file has had its own warnings, which name the file.
            var place = rules.Length > 1 ? $"mortality[{index}]: " : "";
            var unsaid = MortalityWarnings(rule).Where(warning => !definition.Warnings.Any(said => Repeats(warning, said)));
            warnings.AddRange(unsaid.Select(warning => place + warning));
        }

        if (rules.Select(rule => (string?)rule["sex"]).Distinct().ToList() is [{ } sex])
            warnings.Add($"it has mortality only for {sex} lives, so a policy on any other life will be rejected");
        warnings.AddRange(ExpenseWarnings(definition.Basis));
        return warnings;
    }

    private static bool Repeats(string warning, string said) =>
        said.EndsWith(warning, StringComparison.Ordinal)
        || (warning.Contains(OpenTable, StringComparison.Ordinal) && said.Contains(OpenTable, StringComparison.Ordinal));

    /// <summary>What pricing would say. One year of cover shows it for any age, since the models' warnings hold for all.</summary>
    private static IReadOnlyList<string> LibraryWarnings(Mortality mortality, Interest interest)
    {
        try
        {
            return new Basis(mortality, interest).Value(new Plan(Benefit.Term, 1).On(new Life(0))).Warnings;
        }
        catch (ActuarialException fault)
        {
            return [$"no policy may be valued on it: {fault.Message}"];
        }
    }

    private static List<string> MortalityWarnings(JsonObject rule)
    {
        using var input = new JsonInput(Encoding.UTF8.GetBytes(rule.ToJsonString()));
        var read = MortalityReader.Read(input.Root, files: null, [])!.Value;
        var mortality = read.Mortality.Ultimate;
        var firstAge = (int?)rule["firstAge"] ?? 0;
        var warnings = new List<string>();
        if (rule["q"] is JsonArray rates)
        {
            double[] q = [.. rates.GetValues<double>()];
            if (!q.Contains(1))
                warnings.Add($"the table {OpenTable}: all who are left are taken to die at age {firstAge + q.Length}");
            warnings.AddRange(RateJumps.Warnings(new TableRates(firstAge, [.. q.TakeWhile(rate => rate < 1)], Select: null, [])));
        }
        else
        {
            warnings.AddRange(LibraryWarnings(mortality, Interest.Fixed(0)));
        }

        warnings.AddRange(LevelWarnings(read, (int?)rule["improvement"]?["baseYear"]));
        return warnings;
    }

    /// <summary>Judges the rates that policies will get: after the percent, in the base year and then after years of improvement.</summary>
    private static IEnumerable<string> LevelWarnings(MortalityRule rule, int? baseYear)
    {
        var atPercent = rule.Percent == 100 ? "" : Invariant($", at {rule.Percent}% of the table,");
        int?[] years = baseYear is null ? [null] : [baseYear, baseYear + AdjustedRates.YearsAhead];
        string InYear(int? year) => year is null ? "" : $" in {year}";

        return years.Select(TooHigh).OfType<string>().Take(1).Concat(years.Select(TooLow).OfType<string>().Take(1));

        string? TooHigh(int? year) => ChanceOfDeath(rule, 40, year) is > HighestQAt40 and var q && ChanceOfDeath(rule.Mortality, 40) < 1
            ? Invariant($"q at age 40{InYear(year)}{atPercent} is {q:G3}, far above the usual value of about 0.002")
            : null;

        string? TooLow(int? year) => ChanceOfDeath(rule, 80, year) is < LowestQAt80 and var q
            ? Invariant($"q at age 80{InYear(year)}{atPercent} is {q:G3}, far below the usual value of about 0.05")
            : null;
    }

    private static double? ChanceOfDeath(MortalityRule rule, int age, int? year) =>
        ChanceOfDeath(rule.Mortality, age) is { } q ? rule.Adjust(q, age, year) : null;

    /// <summary>Null for an age that the table or law does not have.</summary>
    private static double? ChanceOfDeath(Mortality mortality, int age)
    {
        try
        {
            return 1 - mortality.Ultimate.Survival(age, 1);
        }
        catch (ActuarialException)
        {
            return null;
        }
    }

    private static IEnumerable<string> ExpenseWarnings(Basis basis)
    {
        (string Field, double? Share, double Highest, string Of)[] shares =
        [
            ("zillmerRate", basis.ZillmerRate, HighestInitialShare, "the sum assured"),
            ("expenses.initial.ofSumAssured", basis.Expenses.Initial.OfSumAssured, HighestInitialShare, "the sum assured"),
            ("expenses.renewal.ofSumAssured", basis.Expenses.Renewal.OfSumAssured, HighestRenewalShare, "the sum assured each year"),
            ("expenses.renewal.ofPremium", basis.Expenses.Renewal.OfPremium, HighestRenewalCommission, "every later premium"),
        ];
        return shares.Where(one => one.Share > one.Highest).Select(one =>
            Invariant($"{one.Field} of {one.Share} means {one.Share * 100:0.##}% of {one.Of}; {one.Share}% would be {one.Share / 100:0.########}"));
    }
}
