using PolicyAdmin.Core.Catalog;
using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Core.Studies;

/// <summary>What a study found. It has no <paramref name="Rows"/> unless it has a grouping.</summary>
public sealed record StudyResult(StudyRow Total, IReadOnlyList<StudyRow> Rows, IReadOnlyList<string> Warnings, NextBases Next)
{
    /// <param name="id">The study's, which goes into the codes of its next bases.</param>
    /// <param name="study">What was asked.</param>
    /// <param name="whole">The sums of every policy.</param>
    /// <param name="catalog">As of the study's cut-off.</param>
    /// <exception cref="InputRefusedException">There is no exposure.</exception>
    public static StudyResult Of(long id, StudyRequest study, StudyPart whole, ProductCatalog catalog)
    {
        if (whole.Cells.Count == 0)
            throw new InputRefusedException("", WhyNoExposure(study, whole));

        var groups = whole.Cells.GroupBy(cell => cell.Cell.Group).Order(Comparer<IGrouping<StudyGroup, CellSums>>.Create(
            (left, right) => study.By.Select(by => Compare(by, left.Key, right.Key)).FirstOrDefault(order => order != 0)));
        return new StudyResult(
            StudyRow.Of(default, whole.Cells),
            study.By.Count == 0 ? [] : [.. groups.Select(group => StudyRow.Of(group.Key, [.. group]))],
            [.. WarningsOf(study, whole)],
            NextBases.Of(id, study, whole, catalog));
    }

    private static int Compare(StudyGrouping by, StudyGroup left, StudyGroup right) => by switch
    {
        StudyGrouping.PolicyYear => Nullable.Compare(left.PolicyYear, right.PolicyYear),
        StudyGrouping.Age => Nullable.Compare(left.Age, right.Age),
        StudyGrouping.Sex => string.CompareOrdinal(left.Sex, right.Sex),
        StudyGrouping.Product => string.CompareOrdinal(left.Product, right.Product),
    };

    private static string WhyNoExposure(StudyRequest study, StudyPart whole)
    {
        var policy = study.Kind switch
        {
            StudyKind.Deaths => whole.OnSeveralLives > 0 ? "policy on a single life" : "policy",
            StudyKind.Lapses => "policy that could lapse",
        };
        return $"there is no exposure {study.Period()}: no {policy} was in force at the start of a policy year in that period";
    }

    private static IEnumerable<string> WarningsOf(StudyRequest study, StudyPart whole)
    {
        foreach (var missing in whole.Missing.OrderBy(missing => missing.Reason, StringComparer.Ordinal))
        {
            yield return $"nothing is shown as expected in the rows with {missing.Policies.Counted("policy", "policies")}, "
                + $"such as {missing.FirstPolicy}, or in the total: {missing.Reason}";
        }

        var firstDay = whole.FirstIssue > study.From ? whole.FirstIssue.Value : study.From;
        if (whole.FirstExit is { } firstExit && firstExit.AddYears(-1) > firstDay)
        {
            yield return $"exposure is counted from {firstDay.Iso()}, but the book has no death, lapse or surrender before {firstExit.Iso()}; "
                + "if it lacks the policies that left earlier, the rates are too low";
        }

        if (whole.OnSeveralLives > 0)
            yield return $"deaths are studied on single lives, which leaves out {whole.OnSeveralLives.Counted("policy", "policies")}";
        if (whole.UncountedExits == 0)
            yield break;

        var exits = study.Kind switch
        {
            StudyKind.Deaths => whole.UncountedExits.Counted("death"),
            StudyKind.Lapses => whole.UncountedExits.Counted("lapse or surrender", "lapses or surrenders"),
        };
        yield return $"policy years that began before {study.From.Iso()}, or while the policy was lapsed, are left out with their exposure; "
            + $"they had {exits} within the period";
    }
}
