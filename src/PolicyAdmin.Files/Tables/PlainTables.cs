using PolicyAdmin.Core.Assumptions;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Rows;
using PolicyAdmin.Files.Values;

namespace PolicyAdmin.Files.Tables;

/// <summary>Chooses the column of a table that someone laid out in a sheet or text file.</summary>
internal static class PlainTables
{
    public static TableReading Read(AgeGrid grid, TableFile file)
    {
        var agesAreNamed = AgeLabels.IsAgeHeading(grid.Ages.Name);
        if (!agesAreNamed && (AgeLabels.NamesOtherCount(grid.Ages.Name) || grid.Columns.Exists(grid.IsCounter)))
            throw new InputRefusedException("", $"the file is not a mortality table, or does not show which column holds the ages: {grid.Ages} may be something else. Head the ages age, x or usia");
        if (grid.Columns.Count == 0)
            throw new InputRefusedException("", "the file is not a mortality table: it has no numbers beside its ages");
        grid.Stack.RequireOneTable();

        var warnings = grid.Stack.Warnings().ToList();
        if (!agesAreNamed)
            warnings.Add($"no column is headed age, so {grid.Ages} was taken for the ages");
        return (SelectGrid.Read(grid, file) ?? OneColumn(grid, file)).WithWarnings(warnings);
    }

    /// <summary>The kind that the user gives or a heading names. A scale may stand in the title instead.</summary>
    public static ValueKind? KindOf(AgeGrid grid, Column column, TableValues? given)
    {
        // The file still gives the scale of m, and of q above 1: no option says "per 100,000".
        if (given is not (null or TableValues.M) && !(given == TableValues.Q && ValuesOf(grid, column).Exists(value => value > 1)))
            return ValueKind.Of(given);
        var named = ValueKind.Of(given) ?? Named(column);
        if (named?.Values == TableValues.L)
            return named;

        var places = ValueKind.PlacesIn(column.FullName);
        if (places == 0)
            places = PlacesInTitle(grid, column, given == TableValues.M);
        return places == 0 ? named : (named ?? ValueKind.Deaths) with { Places = places };
    }

    /// <summary>Refuses a column of central death rates that would be read as q, or warns that it may be one.</summary>
    public static List<string> CheckForCentralRates(AgeGrid grid, Column column, TableFile file)
    {
        var title = string.Join("; ", [grid.Title, grid.Corner, .. grid.Stack.ChosenLabels]);
        var asides = $"{grid.Notes}; {grid.Format}; {Path.GetFileName(file.Path)}";

        // A heading over several columns may name both m and q, so the column's own comes first.
        var isNamedAlone = CentralRates.ShownBy(column.Name);
        return CentralRates.Check(file.Values, isNamedAlone ? column.Name : column.FullName, title, asides, column.ToString());
    }

    /// <summary>The title may speak of another column, as in "survivors per 100,000", so the values must bear it out.</summary>
    private static int PlacesInTitle(AgeGrid grid, Column column, bool isCentral)
    {
        var places = ValueKind.PlacesIn(grid.Title);
        if (places == 0)
            return 0;
        var values = ValuesOf(grid, column);
        if (values.Count == 0)
            return 0;

        var titleIsOfTheseRates = isCentral && CentralRates.ShownBy(grid.Title) && values.Min() > 0.01;
        if (titleIsOfTheseRates || (values.Max() > 1 && values[^1] > values[0]))
            return places;
        if (values.Max() < 1 && values.Min() > 0.01 && places > 2)
        {
            var remedy = isCentral ? "move the scale to its heading, or take it out of the title" : ValueKind.Remedy;
            throw new InputRefusedException(column.ToString(), $"the title gives a scale that may or may not apply to it; {remedy}");
        }

        return 0;
    }

    private static List<double> ValuesOf(AgeGrid grid, Column column) =>
    [
        .. grid.Cells(column, AgesOf(grid, column)).Select(cell => WrittenNumber.Of(cell.Cell)).Where(number => number.IsNumber)
            .Select(number => WrittenNumber.ToDouble(number.WithPoint ?? number.WithComma!)),
    ];

    private static TableReading OneColumn(AgeGrid grid, TableFile file)
    {
        var column = file.Column is { } wanted ? Column.Find(grid.Columns, wanted, "column") : OnlyColumn(grid, file.Values);
        var warnings = CheckForCentralRates(grid, column, file);
        if (file.Values is null && IsOther(grid, column))
            throw new InputRefusedException(column.ToString(), $"its heading says that it is not mortality; expected q, p or l. If it is, {ValueKind.Remedy}");
        if (file.Values is null && Named(column) is null && ValueKind.TitlesOtherQuantity(grid.Title))
            throw new InputRefusedException(column.ToString(), $"the file's title says that it is not mortality; expected q, p or l. If it is, {ValueKind.Remedy}");
        if (file.Values is null && Named(column) is null && grid.Stack.ChosenLabels.FirstOrDefault(ValueKind.NamesOtherQuantity) is { } label)
            throw new InputRefusedException("where", $"the rows of \"{Fault.Excerpt(label)}\" are not mortality; expected q, p or l. If they are, {ValueKind.Remedy}");
        var ages = AgesOf(grid, column);
        var between = grid.Columns.FindAll(other => other.Index > ages.Index && other.Index < column.Index);
        if (between.Find(other => !AgeLabels.NamesOtherCount(other.Name) && grid.MayHoldOtherAges(other, ages)) is { } rival)
            throw new InputRefusedException(column.ToString(), $"may go by the ages in {rival} and not by those in {ages}; head that column age, or take it out");
        if (SelectGrid.WarningForOneOf(grid, column) is { } onePart)
            warnings.Add(onePart);

        var (rates, kind) = TableBuilder.Build([.. grid.Cells(column, ages)], KindOf(grid, column, file.Values), null, column.ToString());
        return new TableReading(rates, grid.Format, grid.Title.Length > 0 ? grid.Title : null, column.ToString(), kind.Description).WithWarnings(warnings);
    }

    /// <summary>A life table's q, p and l say the same thing, and q says it with the most digits.</summary>
    private static Column OnlyColumn(AgeGrid grid, TableValues? given)
    {
        var possible = grid.Columns.FindAll(column => !IsOther(grid, column) && !grid.IsCounter(column));
        var central = grid.Columns.FindAll(column => CentralRates.ShownBy(column.Name) || (Named(column) is null && CentralRates.ShownBy(column.Group)));
        if (central.Count > 0 && (given == TableValues.M || possible.Count == 0))
            possible = central;
        else if (given is not null && possible.FindAll(column => Named(column)?.Values == given) is [_, ..] matching)
            possible = matching;

        var best = possible.GroupBy(column => Named(column)?.Values).OrderBy(kind => kind.Key is null).ThenBy(kind => kind.Key).FirstOrDefault()?.ToList();
        return best switch
        {
            [var only] => only,
            null => throw new InputRefusedException("", $"the file is not a mortality table: expected q, p or l, and found {Column.List(grid.Columns)}"),
            _ => throw new InputRefusedException("column", $"the file has several columns of values; choose one with --column (\"column\" in JSON): {Column.List(possible)}"),
        };
    }

    private static ValueKind? Named(Column column) => ValueKind.Named(column.Name) ?? (ValueKind.NamesOtherQuantity(column.Name) ? null : ValueKind.Named(column.Group));

    /// <summary>Beside lx, Lx is the years lived.</summary>
    private static bool IsOther(AgeGrid grid, Column column) =>
        (Named(column) is null && ValueKind.NamesOtherQuantity(column.FullName))
        || (column.Name.StartsWith('L') && grid.Columns.Exists(other => other.Name == $"l{column.Name[1..]}"));

    private static Column AgesOf(AgeGrid grid, Column column) => grid.AgeColumns.LastOrDefault(ages => ages.Index < column.Index) ?? grid.Ages;
}
