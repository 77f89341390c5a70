using System.Text.Json.Nodes;
using PolicyAdmin.Core.Catalog;
using static System.FormattableString;

namespace PolicyAdmin.Core.Studies;

/// <summary>A file that <c>catalog apply</c> takes as it is.</summary>
public sealed record StudyCatalog(IReadOnlyList<JsonObject> Bases);

/// <summary>What a study found, as a new basis for the newest one of each of its policies. Each rests on the policies of its old basis, by count.</summary>
public sealed record NextBases(StudyCatalog Catalog, IReadOnlyList<string> Warnings)
{
    /// <summary>Below this, the 95% interval reaches more than a tenth of the rate to each side.</summary>
    private const double LowCredibility = 0.5;

    // What a catalog takes.
    private const double LowestPercent = 5;
    private const double HighestPercent = 10_000;

    internal static NextBases Of(long id, StudyRequest study, StudyPart whole, ProductCatalog catalog)
    {
        var bases = new List<JsonObject>();
        var warnings = new List<string>();
        var codes = catalog.Bases.Keys.ToHashSet();
        foreach (var served in whole.Bases.GroupBy(year => year.Basis).OrderBy(basis => basis.Key, StringComparer.Ordinal))
        {
            var old = catalog.Bases[served.Key];
            var years = served.ToDictionary(year => year.PolicyYear, year => year.ByCount);
            var total = years.Values.Aggregate((sum, year) => sum.Plus(year));
            var notes = new List<string>();
            var (field, found) = study.Kind switch
            {
                StudyKind.Deaths => ("mortality", ScaledMortality(old, total, notes)),
                StudyKind.Lapses => ("projection", WithObservedLapses(old, years, notes)),
            };
            warnings.AddRange(notes.Select(note => $"from basis {old.Code}: {note}"));
            if (found is null)
                continue;

            var source = $"From study {id}, of {study.Kind.JsonName()} {study.Period()} on basis {old.Code}: "
                + Invariant($"{total.Actual} in {total.ExposureInYears:0.###} years of exposure.");
            bases.Add(new JsonObject
            {
                ["code"] = NewCode(old.Code, id, codes),
                ["like"] = old.Code,
                ["remarks"] = string.Join('\n', notes.Select(note => $"Note: {note}.").Prepend(source)),
                [field] = found,
            });
        }

        if (whole.WithoutGain > 0)
        {
            warnings.Add($"the new lapses leave out {whole.WithoutGain.Counted("policy year")} with no cash value and no premium left, "
                + "since a projection has no lapses there");
        }

        return new NextBases(new StudyCatalog(bases), warnings);
    }

    private static JsonNode? ScaledMortality(CatalogBasis old, StudySums total, List<string> notes)
    {
        if (total.ActualToExpected is not { } ratio)
        {
            notes.Add("there is no new basis, since this one expects no deaths");
            return null;
        }

        var mortality = Stored(old, "mortality") ?? new JsonObject();
        foreach (var rule in mortality is JsonArray rules ? rules.OfType<JsonObject>() : [mortality.AsObject()])
        {
            var percent = ((double?)rule["percent"] ?? 100) * ratio;
            if (percent is < LowestPercent or > HighestPercent)
            {
                notes.Add(Invariant($"there is no new basis, since {total.Actual} deaths against {total.ExpectedExits:0.###} expected give ")
                    + Invariant($"a percent of {percent:0.##}, and a basis takes {LowestPercent} to {HighestPercent}"));
                return null;
            }

            rule["percent"] = percent;
        }

        if (IsThin(total))
            notes.Add($"the new percent has low credibility, since it rests on {((long)total.Actual).Counted("death")}");
        return mortality;
    }

    private static JsonNode WithObservedLapses(CatalogBasis old, Dictionary<int, StudySums> observed, List<string> notes)
    {
        var oldRates = old.Basis.Projection.Lapses;
        var years = Enumerable.Range(1, Math.Max(observed.Keys.Max(), oldRates.Count)).ToList();
        if (years.FindAll(year => !observed.ContainsKey(year)) is [_, ..] unseen)
        {
            var standIn = oldRates.Count > 0 ? "the old basis's rate is kept" : "the rate of the nearest year that has some is used";
            notes.Add($"there is no exposure in {InWords(unseen)}, so {standIn}");
        }

        if (years.FindAll(year => observed.TryGetValue(year, out var sums) && IsThin(sums)) is [_, ..] thin)
        {
            var goesOn = thin[^1] == years.Count ? $"; the rate of year {years.Count} goes on for all later years" : "";
            notes.Add($"the lapses have low credibility in {InWords(thin)}{goesOn}");
        }

        var projection = Stored(old, "projection") ?? new JsonObject();
        projection["lapses"] = new JsonArray([.. years.Select(year => (JsonNode)RateIn(year))]);
        return projection;

        double RateIn(int year)
        {
            if (observed.TryGetValue(year, out var sums))
                return sums.Rate;
            return oldRates.Count > 0
                ? oldRates[Math.Min(year, oldRates.Count) - 1]
                : observed.MinBy(seen => (Math.Abs(seen.Key - year), seen.Key)).Value.Rate;
        }
    }

    /// <summary>The formula gives full credibility to a rate near 1, though it may rest on one policy. So few exits are thin too.</summary>
    private static bool IsThin(StudySums sums) => sums.Actual < 30 || Confidence.Credibility(sums.Rate, (double)sums.Actual) < LowCredibility;

    private static JsonNode? Stored(CatalogBasis basis, string field) =>
        basis.Definition.TryGetProperty(field, out var stored) ? JsonNode.Parse(stored.GetRawText()) : null;

    private static string NewCode(string old, long id, HashSet<string> taken)
    {
        for (var attempt = 1; ; attempt++)
        {
            var ending = attempt == 1 ? $"-study-{id}" : $"-study-{id}-{attempt}";
            var code = old[..Math.Min(old.Length, CatalogChange.LongestCode - ending.Length)] + ending;
            if (taken.Add(code))
                return code;
        }
    }

    /// <summary>"policy years 1 to 3, 7" for 1, 2, 3 and 7.</summary>
    private static string InWords(List<int> years)
    {
        var runs = years.Index().GroupBy(year => year.Item - year.Index, year => year.Item)
            .Select(run => run.Count() == 1 ? $"{run.First()}" : $"{run.First()} to {run.Last()}");
        return $"policy {(years.Count == 1 ? "year" : "years")} {string.Join(", ", runs)}";
    }
}
