using PolicyAdmin.Core.Assumptions;
using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Files.Tables;

/// <summary>Looks over rates that were read, for signs of a slip or of something that is not mortality.</summary>
internal static class TableChecks
{
    /// <summary>Ends the table at its first 1 and adds the warnings. Rates that the file calls mortality get the benefit of the doubt.</summary>
    public static TableRates Apply(TableRates table, bool isNamed, string column)
    {
        var (q, warnings) = (table.Q.ToList(), table.Warnings.ToList());
        var end = q.IndexOf(1);
        if (end < 0)
            warnings.Add($"the table never reaches q = 1: it stops at age {table.FirstAge + q.Count - 1}, and all who are left are taken to die at age {table.FirstAge + q.Count}");
        else if (q.Skip(end).Any(rate => rate is > 0 and < 1))
            warnings.Add($"the table ends with q = 1 at age {table.FirstAge + end}; the rates after that age were left out");
        q = end < 0 ? q : q[..(end + 1)];

        var adults = q.Skip(20 - table.FirstAge).Where(rate => rate < 1).ToList();
        var workingAges = adults.Take(60 - Math.Max(20, table.FirstAge)).ToList();
        if (workingAges.Count >= 10 && workingAges.Min() > 0.5)
            throw new InputRefusedException(column, $"is not mortality as it stands: every chance of death from age 20 to 60 would be above a half; {ValueKind.Remedy}");
        if (adults.Count >= 30 && adults.TakeLast(adults.Count / 3).Average() <= adults.Take(adults.Count / 3).Average())
        {
            var remedy = $"If it is, {ValueKind.Remedy}. {ScaleWords.UseAsImprovement}";
            if (!isNamed)
                throw new InputRefusedException(column, $"is not mortality: its values do not rise with age. {remedy}");
            warnings.Add("the rates do not rise with age, as mortality does");
        }

        if (SelectEndToUltimate(table) is < 0.4 and var share)
        {
            throw new InputRefusedException(
                column, $"the last select year is typically {share * 100:F0}% of the ultimate rate that follows it, so the ultimate rates seem to be listed by age at issue; expected them by attained age");
        }

        warnings.AddRange(RateJumps.Warnings(table with { Q = q }));
        return table with { Q = q, Warnings = warnings };
    }

    /// <summary>The median over adult issue ages. Selection wears off, so in published tables it is above 0.6.</summary>
    private static double? SelectEndToUltimate(TableRates table)
    {
        var shares = (table.Select?.Q ?? []).Select((row, index) => (Age: table.Select!.FirstAge + index, Row: row))
            .Where(issue => issue is { Age: >= 20, Row.Count: > 2 })
            .Select(issue => issue.Row[^1] / table.Q.ElementAtOrDefault(issue.Age + issue.Row.Count - table.FirstAge))
            .OfType<double>().Where(double.IsFinite).Order().ToList();
        return shares.Count < 10 ? null : shares[shares.Count / 2];
    }
}
