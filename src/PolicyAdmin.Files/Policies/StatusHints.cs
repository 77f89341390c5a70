using System.Text.RegularExpressions;
using PolicyAdmin.Files.Rows;

namespace PolicyAdmin.Files.Policies;

/// <summary>Finds the columns that were not read, but may end a policy or change how many there are.</summary>
internal sealed partial class StatusHints(ColumnMapping mapping)
{
    /// <summary>Null where the column says nothing of the kind.</summary>
    /// <param name="column">An unused column.</param>
    /// <param name="cells">Its first values.</param>
    public string? WarningOn(Column column, List<Cell> cells)
    {
        var statuses = mapping.ReaderOf(PolicyField.Status);
        var isExitDate = PolicyField.ExitDate.IsHeadingOf(column);
        var offer = $"{column} is not read; if it says why policies left, give --map status={mapping.NameInOption(column)}";
        if (column.Key is "count" or "policycount" || (statuses is null && (column == mapping.HalfOfExit?.Column || isExitDate || State().IsMatch(column.Key))))
            return $"{column} is not read: each row becomes one policy, in force until an event ends it{AdviceOnExit(column)}";
        if (PolicyField.Status.IsHeadingOf(column))
            return offer;
        if (statuses is null)
            return !mapping.IsSettled(PolicyField.Status) && cells.Exists(cell => Exits.IsExit(cell.Text)) ? offer : null;
        return isExitDate || Reinstatement().IsMatch(column.Key)
            ? $"{column} is not read: only {statuses.Place} and its exit date say whether a policy is in force"
            : null;
    }

    private string AdviceOnExit(Column column)
    {
        if (column != mapping.HalfOfExit?.Column)
            return "";
        if (mapping.HalfOfExit.Field == PolicyField.ExitDate)
            return ". To end policies, name the column that says why with --map status=COLUMN";
        return mapping.ReaderOf(PolicyField.EndDate)?.Column is { } endDates
            ? $". If {endDates} says when policies left, give --map exitDate={mapping.NameInOption(endDates)}"
            : ". To end policies, name the column that says when with --map exitDate=COLUMN";
    }

    [GeneratedRegex("^(pol|policy|kode)?(status|sts)(code|polis)?$|lapse|terminat|surrender|dateofdeath|deathdate|inforce|^(is)?active$|^aktif$")]
    private static partial Regex State();

    [GeneratedRegex("reinstat|pulih")]
    private static partial Regex Reinstatement();
}
