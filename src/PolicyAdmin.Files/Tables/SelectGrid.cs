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
    private const string OrientationRemedy = "--select-by issueAge or --select-by attainedAge (\"selectBy\" in JSON)";

    public static InputRefusedException UnknownOrientation() => new(
        "selectBy",
        $"the select rows may go by age at issue or by attained age, and the file does not say which; give {OrientationRemedy}. "
        + "British tables such as AM92 go by attained age");

    /// <summary>Null where the headings are not those of a select table, or where the user chose a column of one that has no ultimate heading.</summary>
    public static TableReading? Read(AgeGrid grid, TableFile file)
    {
        var years = grid.Columns.TakeWhile(column => Duration(column) is not null).ToList();
        if (years.Count == 0 || Duration(years[0]) > 1 || grid.Columns.Count == 1)
            return null;

        var ultimate = grid.Columns[^1];
        var isUltimateHeaded = years.Count == grid.Columns.Count - 1 && UltimateHeading().IsMatch(Compact(ultimate.Name));
        if (!isUltimateHeaded)
        {
            // Notation such as q[x]+1 says that a column is not the ultimate one.
            var allAreDurations = years.Count == grid.Columns.Count && !years.Exists(column => column.Name.Contains('['));
            if (allAreDurations && file.Column is not null)
                return null;
            if (!allAreDurations || !AreConsecutive(years))
                throw new InputRefusedException("", $"expected one select table, whose last column is headed ultimate, and found {Column.List(grid.Columns)}");
            years.Remove(ultimate);
        }

        if (file.Column is not null)
            throw new InputRefusedException("column", "a select table is read whole; to leave its select rates out, give \"ultimate\": true in the basis");

        var by = file.SelectBy ?? Orientation(grid, years, ultimate);
        var warnings = PlainTables.CheckForCentralRates(grid, ultimate, file);

        // By attained age the last column is a whole table. By age at issue it may as well be the last select year of one that has no more.
        if (!isUltimateHeaded && by == SelectBy.IssueAge)
            warnings.Add($"no column is headed ultimate, so {ultimate} was taken for the ultimate rates, at the row's age plus {years.Count}");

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
                throw new InputRefusedException(ultimate.ToString(), $"its heading says that it is not for the row's age plus {shift}, as the select columns need; add a column headed attained age beside it");
            cells.AddRange(grid.Cells(ultimate, grid.Ages).Select(cell => cell with { Age = cell.Age + shift }));
            if (by == SelectBy.IssueAge && kind?.Values is null or TableValues.Q && IsMostlyBelow(grid, ultimate, years[^1]))
                throw new InputRefusedException(ultimate.ToString(), $"is below the last select year, so it does not seem to be for the issue age plus {years.Count}; add a column headed attained age beside it");
        }

        // The columns 1 and 2 may as well be the two sexes.
        if (!isUltimateHeaded && kind?.Values is null or TableValues.Q && by == SelectBy.AttainedAge && IsMostlyBelow(grid, ultimate, years[0]))
            throw new InputRefusedException(ultimate.ToString(), $"is below {years[0]}, so it does not seem to hold ultimate rates; if the columns are separate tables, choose one with --column");

        var (rates, used) = TableBuilder.Build(cells, kind, by, "the select table");
        var columns = $"columns {years[0].Index + 1} to {ultimate.Index + 1}";
        return new TableReading(rates, grid.Format, grid.Title.Length > 0 ? grid.Title : null, columns, used.Description, by).WithWarnings(warnings);
    }

    /// <summary>The warning for reading one policy year of a select table as a table of its own; null for any other column.</summary>
    public static string? WarningForOneOf(AgeGrid grid, Column chosen)
    {
        static Column Plain(Column column) => column with { Name = LooseDuration().Replace(Compact(column.Name), "${years}") };
        var years = grid.Columns.Where(column => column.Group == chosen.Group).Select(Plain).Where(column => Duration(column) is not null).ToList();
        var isSelectYear = years.Count > 1 && years.Contains(Plain(chosen)) && Duration(years[0]) <= 1 && AreConsecutive(years);
        return isSelectYear
            ? $"{chosen} seems to be one duration of a select table, and was read as a table of its own; "
                + $"to read the whole select table, leave out --column and give {OrientationRemedy}"
            : null;
    }

    private static bool AreConsecutive(List<Column> years) =>
        years.Zip(years.Skip(1)).All(pair => Duration(pair.Second) - Duration(pair.First) == 1);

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

    private static int? Duration(Column column)
    {
        if (DurationHeading().Match(Compact(column.Name)) is { Success: true } match)
            return int.Parse("0" + match.Groups["years"].Value, CultureInfo.InvariantCulture);

        // A heading that is a number may be formatted like the rates under it: 1,00 or 1E+00.
        var number = WrittenNumber.Of(new Cell(column.Name));
        return number is { Unit: "", IsNumber: true } && char.IsAsciiDigit(column.Name[0]) && number.Whole() is < 100 and var years ? years : null;
    }

    private static string Compact(string heading) => string.Concat(heading.Where(letter => !char.IsWhiteSpace(letter) && !"_{}()".Contains(letter))).Replace('−', '-').ToLowerInvariant();

    [GeneratedRegex(@"^((1000)?[qpl]?\[x(-[0-9]{1,2})?\](\+(?<years>[0-9]{1,2}))?|(duration|durasi|dur|d|year|yr|policyyear|tahun(ke)?|select|sel)?[-.=]?(?<years>[0-9]{1,2})(\.0*)?)$")]
    private static partial Regex DurationHeading();

    /// <summary>Enough for a warning, but not for reading the columns as one table.</summary>
    [GeneratedRegex("^[qx](?<years>[0-9]{1,2})$|^(?<years>[0-9]{1,2})(st|nd|rd|th)(policy)?year$")]
    private static partial Regex LooseDuration();

    [GeneratedRegex(@"^(q?ult.*|(1000)?[qpl]x(\+[0-9]+)?|(durations?|durasi|dur|years?)?[0-9]+(\+|andover|ormore))$")]
    private static partial Regex UltimateHeading();

    [GeneratedRegex(@"^(1000)?[qpl]x(\+(?<years>[0-9]+))?$")]
    private static partial Regex AgeInHeading();

    [GeneratedRegex(@"x\]?\+[0-9]")]
    private static partial Regex IssueNotation();

    [GeneratedRegex(@"issue|entry|masuk|select|\[x\]", RegexOptions.IgnoreCase)]
    private static partial Regex IssueHeading();
}
