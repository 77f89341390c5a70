using PolicyAdmin.Core.Assumptions;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Rows;

namespace PolicyAdmin.Files.Tables;

/// <summary>Chooses the column of a table that someone laid out in a sheet or text file.</summary>
internal static class PlainTables
{
    private static readonly string[] NotAges = ["no", "nr", "nomor", "id", "index", "row", "year", "tahun", "month", "bulan", "duration", "policyyear", "term", "t"];

    public static TableReading Read(AgeGrid grid, TableFile file)
    {
        var agesAreNamed = AgeGrid.IsAgeHeading(grid.Ages.Name);
        if (!agesAreNamed && (NotAges.Contains(grid.Ages.Key) || grid.Columns.Exists(grid.IsCounter)))
            throw new InputRefusedException("", $"the file is not a mortality table, or does not show which column holds the ages: {grid.Ages} may be something else. Head the ages age, x or usia");
        if (grid.Columns.Count == 0)
            throw new InputRefusedException("", "the file is not a mortality table: it has no numbers beside its ages");
        if (grid.RepeatedAge() is { } again)
            throw new InputRefusedException("", $"the file is not a mortality table with one row for each age: {again[grid.Ages.Index].Quoted} comes again in {grid.Ages}. Put several tables side by side", again.Line);

        var reading = SelectGrid.Read(grid, file) ?? OneColumn(grid, file);
        return agesAreNamed ? reading
            : reading with { Rates = reading.Rates with { Warnings = [$"no column is headed age, so {grid.Ages} was taken for the ages", .. reading.Rates.Warnings] } };
    }

    /// <summary>The kind that the user gives or a heading names. A scale may stand in the title instead.</summary>
    public static ValueKind? KindOf(AgeGrid grid, Column column, TableValues? given)
    {
        if (given is not null)
            return ValueKind.Of(given);
        var named = Named(column);
        var places = ValueKind.PlacesIn(column.FullName);
        if (places == 0 && named?.Values != TableValues.L && ValueKind.PlacesIn(grid.Title) is > 0 and var titled)
        {
            var values = grid.Cells(column, AgesOf(grid, column)).Select(cell => Values.WrittenNumber.Of(cell.Cell)).Where(number => number.IsNumber)
                .Select(number => Values.WrittenNumber.ToDouble(number.WithPoint ?? number.WithComma!)).ToList();

            // The title may speak of another column, as in "survivors per 100,000", so the values must bear it out.
            if (values.Count > 0 && values.Max() > 1 && values[^1] > values[0])
                places = titled;
            else if (values.Count > 0 && values.Max() < 1 && values.Min() > 0.01 && titled > 2)
                throw new InputRefusedException(column.ToString(), $"the title gives a scale that may or may not apply to it; {ValueKind.Remedy}");
        }

        return places == 0 || named?.Values == TableValues.L ? named : (named ?? ValueKind.Deaths) with { Places = places };
    }

    private static TableReading OneColumn(AgeGrid grid, TableFile file)
    {
        var column = file.Column is { } wanted ? Column.Find(grid.Columns, wanted, "column") : OnlyColumn(grid);
        if (file.Values is null && IsOther(grid, column))
            throw new InputRefusedException(column.ToString(), $"is not mortality by its heading; expected q, p or l. If it is, {ValueKind.Remedy}");
        if (file.Values is null && Named(column) is null && ValueKind.TitlesOtherQuantity(grid.Title))
            throw new InputRefusedException(column.ToString(), $"is not mortality by the file's title; expected q, p or l. If it is, {ValueKind.Remedy}");
        var ages = AgesOf(grid, column);
        if (grid.Columns.Find(other => other.Index > ages.Index && other.Index < column.Index && !NotAges.Contains(other.Key) && grid.MayHoldOtherAges(other, ages)) is { } rival)
            throw new InputRefusedException(column.ToString(), $"may go by the ages in {rival} and not by those in {ages}; head that column age, or take it out");
        var (rates, kind) = TableBuilder.Build([.. grid.Cells(column, ages)], KindOf(grid, column, file.Values), null, column.ToString());
        return new TableReading(rates, grid.Format, grid.Title.Length > 0 ? grid.Title : null, column.ToString(), kind.Description);
    }

    /// <summary>A life table's q, p and l say the same thing, and q says it with the most digits.</summary>
    private static Column OnlyColumn(AgeGrid grid)
    {
        var possible = grid.Columns.FindAll(column => !IsOther(grid, column) && !grid.IsCounter(column));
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
