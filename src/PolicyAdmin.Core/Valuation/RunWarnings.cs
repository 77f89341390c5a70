namespace PolicyAdmin.Core.Valuation;

/// <summary>What the reader of a report must know about the runs behind it. Each method gives nothing for an ordinary run.</summary>
public static class RunWarnings
{
    private const int MostNamed = 5;

    /// <summary>"run 3 for 2025-12-31".</summary>
    public static string Name(long id, DateOnly date) => $"run {id} for {date.Iso()}";

    /// <inheritdoc cref="Name(long, DateOnly)"/>
    public static string Name(this Run run) => Name(run.Id, run.Date);

    /// <summary>The coming year's end is an ordinary date to value; a later one is more often a typing error.</summary>
    public static IEnumerable<string> FarAhead(DateOnly date, DateOnly startedOn)
    {
        if (date > startedOn.AddYears(1))
            yield return $"the date {date.Iso()} is more than a year ahead of the day the run was started, {startedOn.Iso()}; check the year";
    }

    public static IEnumerable<string> InFuture(IEnumerable<(long Id, DateOnly Date)> runs, DateOnly today)
    {
        var future = runs.Where(run => run.Date > today).Distinct().ToList();
        if (future.Count > 0)
            yield return $"{Names(future)} {(future.Count == 1 ? "is" : "are")} in the future: today is {today.Iso()}";
    }

    public static IEnumerable<string> LeftOut(Run run)
    {
        if (run.Control.Exceptions > 0)
            yield return $"{run.Name()} left out {run.Control.Exceptions.Counted("policy", "policies")} in force that it could not value; see its exceptions";
    }

    public static IReadOnlyList<string> Of(Run run, DateOnly today) => [.. InFuture([(run.Id, run.Date)], today), .. LeftOut(run)];

    public static IReadOnlyList<string> OfMovement(Run from, Run to, DateOnly today) =>
        [.. Backwards(from, to).Union(Of(from, today)).Union(Of(to, today))];

    /// <summary>One warning of each kind, since every nightly run of a year may have left out the same policy.</summary>
    public static IReadOnlyList<string> OfList(IReadOnlyList<Run> runs, DateOnly today)
    {
        var warnings = InFuture(runs.Select(run => (run.Id, run.Date)), today).ToList();
        var incomplete = runs.Where(run => run.Control.Exceptions > 0).ToList();
        if (incomplete is [var only])
            warnings.AddRange(LeftOut(only));
        else if (incomplete.Count > 1)
            warnings.Add($"{Names([.. incomplete.Select(run => (run.Id, run.Date))])} left out policies in force that they could not value; see their exceptions");
        return warnings;
    }

    /// <summary>For one policy's reserves in many runs.</summary>
    public static IReadOnlyList<string> OfHistory(IEnumerable<ReserveRow> reserves, DateOnly today) =>
        [.. InFuture(reserves.Select(row => (row.RunId, row.ValuationDate)), today)];

    private static IEnumerable<string> Backwards(Run from, Run to)
    {
        if (to.Date < from.Date)
            yield return $"the movement runs backwards: it opens with {from.Name()}, and closes with the earlier {to.Name()}";
        else if (to.Date == from.Date && to.CutOff < from.CutOff)
            yield return $"the movement runs backwards: both runs are for {to.Date.Iso()}, and the closing run {to.Id} was made before the opening run {from.Id}";
    }

    private static string Names(List<(long Id, DateOnly Date)> runs)
    {
        var names = runs.Take(MostNamed).Select(run => Name(run.Id, run.Date)).ToList();
        if (runs.Count > MostNamed)
            names.Add((runs.Count - MostNamed).Counted("other run"));
        return names.Count == 1 ? names[0] : $"{string.Join(", ", names[..^1])} and {names[^1]}";
    }
}
