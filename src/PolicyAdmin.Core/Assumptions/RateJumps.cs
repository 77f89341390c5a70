namespace PolicyAdmin.Core.Assumptions;

/// <summary>Finds the rates of a mortality table that look like typing mistakes.</summary>
public static class RateJumps
{
    private const double JumpFactor = 2;
    private const int MostShown = 10;

    /// <summary>A warning for each rate that is more than twice, or less than half, both of its neighbours.</summary>
    public static List<string> Warnings(TableRates table)
    {
        var jumps = Jumps([.. table.Q.Select(rate => (double?)rate)], index => $"age {table.FirstAge + index}").ToList();
        if (table.Select is { } select)
        {
            foreach (var (index, row) in select.Q.Index())
                jumps.AddRange(Jumps(row, year => $"issue age {select.FirstAge + index}, policy year {year + 1}"));
        }

        if (jumps.Count <= MostShown)
            return jumps;
        var more = (jumps.Count - MostShown).Counted("more rate is very different from its", "more rates are very different from their");
        return [.. jumps.Take(MostShown), $"{more} neighbours"];
    }

    private static IEnumerable<string> Jumps(IReadOnlyList<double?> q, Func<int, string> place)
    {
        for (var index = 1; index < q.Count - 1; index++)
        {
            if ((q[index - 1], q[index], q[index + 1]) is ({ } before, { } rate, { } after)
                && (rate > JumpFactor * Math.Max(before, after) || rate * JumpFactor < Math.Min(before, after)))
            {
                yield return $"q at {place(index)} is {rate:G6}, very different from {before:G6} before it and {after:G6} after it";
            }
        }
    }
}
