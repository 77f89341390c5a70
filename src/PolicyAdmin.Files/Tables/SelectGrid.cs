using System.Globalization;
using System.Text.RegularExpressions;
using PolicyAdmin.Core.Assumptions;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Rows;
using PolicyAdmin.Files.Values;

namespace PolicyAdmin.Files.Tables;

/// <summary>A select table in a sheet or text file: a column for each policy year, and then the ultimate rates.</summary>
internal static partial class SelectGrid
{
    public static InputRefusedException UnknownOrientation() => new(
        "selectBy",
        "the select rows may go by age at issue or by attained age, and the file does not say which; give --select-by issueAge or --select-by attainedAge (\"selectBy\" in JSON). "
        + "British tables such as AM92 go by attained age");

    /// <summary>Null where the headings are not those of a select table.</summary>
    public static TableReading? Read(AgeGrid grid, TableFile file)
    {
        var years = grid.Columns.TakeWhile(column => Duration(column) is not null).ToList();
        if (years.Count == 0 || Duration(years[0]) > 1 || grid.Columns.Count == 1)
            return null;
        if (grid.Columns.Skip(years.Count).ToList() is not [var ultimate] || !UltimateHeading().IsMatch(Compact(ultimate.Name)))
        {
            return file.Column is not null && years.Count == grid.Columns.Count && !years.Exists(column => column.Name.Contains('[')) ? null
                : throw new InputRefusedException("", $"expected one select table, whose last column is headed ultimate, and found {Column.List(grid.Columns)}");
        }

        if (file.Column is not null)
            throw new InputRefusedException("column", "a select table is read whole; to leave its select rates out, give \"ultimate\": true in the basis");

        var by = file.SelectBy ?? Orientation(grid, years, ultimate);
        var cells = years.SelectMany(column => grid.Cells(column, grid.Ages).Select(cell => cell with { Duration = Duration(column) })).ToList();
        var kind = PlainTables.KindOf(grid, ultimate, file.Values) ?? PlainTables.KindOf(grid, years[0], null);
        if (grid.AgeColumns is [_, var attained])
        {
            cells.AddRange(grid.Cells(ultimate, attained));
        }
        else
        {
            var shift = by == SelectBy.IssueAge ? years.Count : 0;
            if (AgeInHeading().Match(Compact(ultimate.Name)) is { Success: true } named && named.Groups["years"].Value != (shift == 0 ? "" : $"{shift}"))
                throw new InputRefusedException(ultimate.ToString(), $"by its heading is not for the row's age plus {shift}, as the select columns need; add a column headed attained age beside it");
            cells.AddRange(grid.Cells(ultimate, grid.Ages).Select(cell => cell with { Age = cell.Age + shift }));
            if (by == SelectBy.IssueAge && kind?.Values is null or TableValues.Q && IsMostlyBelow(grid, ultimate, years[^1]))
                throw new InputRefusedException(ultimate.ToString(), $"is below the last select year, so it does not seem to be for the issue age plus {years.Count}; add a column headed attained age beside it");
        }

        var (rates, used) = TableBuilder.Build(cells, kind, by, "the select table");
        return new TableReading(rates, grid.Format, grid.Title.Length > 0 ? grid.Title : null, $"columns {years[0].Index + 1} to {ultimate.Index + 1}", used.Description, by);
    }

    private static SelectBy Orientation(AgeGrid grid, List<Column> years, Column ultimate) =>
        years.Exists(column => Compact(column.Name).Contains("[x-", StringComparison.Ordinal)) || grid.Ages.Key.StartsWith("att", StringComparison.Ordinal) ? SelectBy.AttainedAge
        : grid.AgeColumns.Count == 2 || years.Append(ultimate).Any(column => IssueNotation().IsMatch(Compact(column.Name))) || IssueHeading().IsMatch(grid.Ages.Name) ? SelectBy.IssueAge
        : throw UnknownOrientation();

    private static bool IsMostlyBelow(AgeGrid grid, Column column, Column other)
    {
        static double? Value(TableCell cell) => WrittenNumber.Of(cell.Cell) is { IsNumber: true } number ? WrittenNumber.ToDouble(number.WithPoint ?? number.WithComma!) : null;
        var pairs = grid.Cells(column, grid.Ages).Select(Value).Zip(grid.Cells(other, grid.Ages).Select(Value)).Where(pair => pair.First <= 1).ToList();
        return pairs.Count(pair => pair.First < pair.Second) * 2 > pairs.Count;
    }

    private static int? Duration(Column column) =>
        DurationHeading().Match(Compact(column.Name)) is { Success: true } match ? int.Parse("0" + match.Groups["years"].Value, CultureInfo.InvariantCulture) : null;

    private static string Compact(string heading) => string.Concat(heading.Where(letter => !char.IsWhiteSpace(letter) && !"_{}()".Contains(letter))).Replace('−', '-').ToLowerInvariant();

    [GeneratedRegex(@"^((1000)?[qpl]?\[x(-[0-9]{1,2})?\](\+(?<years>[0-9]{1,2}))?|(duration|durasi|dur|d|year|policyyear|tahun|select|sel)?\.?(?<years>[0-9]{1,2}))$")]
    private static partial Regex DurationHeading();

    [GeneratedRegex(@"^(q?ult.*|(1000)?[qpl]x(\+[0-9]+)?|(durations?|durasi|dur|years?)?[0-9]+(\+|andover|ormore))$")]
    private static partial Regex UltimateHeading();

    [GeneratedRegex(@"^(1000)?[qpl]x(\+(?<years>[0-9]+))?$")]
    private static partial Regex AgeInHeading();

    [GeneratedRegex(@"x\]?\+[0-9]")]
    private static partial Regex IssueNotation();

    [GeneratedRegex(@"issue|entry|masuk|select|\[x\]", RegexOptions.IgnoreCase)]
    private static partial Regex IssueHeading();
}
