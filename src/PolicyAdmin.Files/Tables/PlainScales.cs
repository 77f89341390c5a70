using System.Globalization;
using System.Text.RegularExpressions;
using PolicyAdmin.Core.Assumptions;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Rows;
using PolicyAdmin.Files.Values;

namespace PolicyAdmin.Files.Tables;

/// <summary>Finds an improvement scale that someone laid out in a sheet or text file: by age, or by age and year.</summary>
internal static partial class PlainScales
{
    public static ScaleReading Read(List<Row> rows, RowFile source, string? wanted)
    {
        var grid = new AgeGrid(rows.ConvertAll(WithPlainAges), source, filter: null, "an improvement scale");
        var warnings = AgeWarnings(grid);
        var years = grid.Columns.Find(column => column.Key is "year" or "tahun" or "calendaryear");

        // A year or a sex whose rates are lost still counts, or the column beside it would silently take its place.
        var lost = grid.WithoutNumbers.Where(column => YearOf(column.Name) is not null || PolicyWords.Sex(column.Name) is not null);
        var possible = grid.Columns.Where(column => column != years).Concat(lost).ToList();
        var hasColumnForEachYear = years is null && possible.Count > 1 && possible.TrueForAll(column => YearOf(column.Name) is not null);

        ScaleRates rates;
        Column? chosen = null;
        if (hasColumnForEachYear && wanted is null)
        {
            var cells = possible.SelectMany(column => Cells(grid, column, _ => YearOf(column.Name))).ToList();
            rates = ScaleBuilder.Build(cells, Places(grid, possible[0], cells), "");
        }
        else
        {
            chosen = Choose(possible, wanted);
            if (hasColumnForEachYear)
                warnings.Add($"the scale goes by year, but the rates of {chosen} were read for every year");
            var yearByLine = years is null ? null : YearsByLine(grid, years);
            var cells = Cells(grid, chosen, line => yearByLine?[line]);
            rates = ScaleBuilder.Build(cells, Places(grid, chosen, cells), chosen.ToString());
        }

        return new ScaleReading(rates with { Warnings = warnings }, grid.Format, grid.Title.Length > 0 ? grid.Title : null, chosen?.ToString());
    }

    /// <summary>The MP scales start with the age "≤ 20". It is age 20, since the nearest age applies outside a scale.</summary>
    private static Row WithPlainAges(Row row) => row with { Cells = Array.ConvertAll(row.Cells, PlainAge) };

    private static Cell PlainAge(Cell cell) => UpToAge().Match(cell.Text) is { Success: true } age ? new Cell(age.Groups[1].Value) : cell;

    private static List<string> AgeWarnings(AgeGrid grid)
    {
        if (grid.AgeColumns.Count > 1 && grid.AgeColumns.Exists(ages => grid.MayHoldOtherAges(ages, grid.Ages)))
            throw new InputRefusedException("", $"the file has several columns of ages that differ: {Column.List(grid.AgeColumns)}; expected one");
        if (AgeLabels.IsAgeHeading(grid.Ages.Name))
            return [];
        if (AgeLabels.NamesOtherCount(grid.Ages.Name) || grid.Columns.Exists(grid.IsCounter))
            throw new InputRefusedException("", $"{grid.Ages} may hold something other than ages; head the ages age, x or usia");
        return [$"no column is headed age, so {grid.Ages} was taken for the ages"];
    }

    private static Column Choose(List<Column> columns, string? wanted)
    {
        var column = wanted is not null ? Column.Find(columns, wanted, "column") : columns switch
        {
            [var only] => only,
            [] => throw new InputRefusedException("", "the file is not an improvement scale: it has no numbers beside its ages"),
            _ => throw new InputRefusedException(
                "column", $"the file has several columns of values; {ScaleBuilder.ChooseOne}, or head each with its year: {Column.List(columns)}"),
        };
        var namesSomethingElse = ValueKind.Named(column.FullName) is not null || ValueKind.NamesOtherQuantity(column.FullName);
        return namesSomethingElse && !ScaleWords.AreIn(column.FullName)
            ? throw new InputRefusedException(
                column.ToString(), "its heading says that it is not an improvement scale; if it is, head it improvement")
            : column;
    }

    private static List<ScaleCell> Cells(AgeGrid grid, Column column, Func<long, int?> yearOfLine) =>
        [.. grid.Cells(column, grid.Ages).Select(cell => new ScaleCell(cell.Age, yearOfLine(cell.Line), cell.Cell, cell.Line))];

    private static Dictionary<long, int> YearsByLine(AgeGrid grid, Column years) => grid.Cells(years, grid.Ages).ToDictionary(
        cell => cell.Line,
        cell => YearOf(cell.Cell.Text)
            ?? throw new InputRefusedException(years.ToString(), $"found {cell.Cell.Quoted}; expected a year", cell.Line));

    /// <summary>A heading's % is applied. A title may speak of percentages over cells that hold plain rates, so the cells must bear it out.</summary>
    private static int Places(AgeGrid grid, Column column, List<ScaleCell> cells)
    {
        if (ValueKind.PlacesIn(column.FullName) is > 0 and var ofHeading)
            return ofHeading;

        var ofTitle = ValueKind.PlacesIn($"{grid.Title} {grid.Corner}");
        var bare = cells.Select(cell => WrittenNumber.Of(cell.Cell)).Where(number => number is { IsNumber: true, Unit: "" })
            .Select(number => WrittenNumber.ToDouble(number.WithPoint ?? number.WithComma!)).Where(rate => rate != 0).ToList();
        if (ofTitle > 0 && bare.Count > 0 && bare.TrueForAll(ScaleRates.IsRate))
        {
            throw new InputRefusedException(
                "", "the title gives a unit, such as %, that the rates may or may not have; put it in their cells, or take it out");
        }

        return ofTitle;
    }

    private static int? YearOf(string heading) =>
        YearHeading().Match(heading) is { Success: true } match ? int.Parse(match.Groups["year"].ValueSpan, CultureInfo.InvariantCulture) : null;

    /// <summary>As in 2024, "Year 2024", "2037+", or X2024 from R.</summary>
    [GeneratedRegex(@"^(year|tahun|[xy])?[\s_]*(?<year>[0-9]{4})([.,]0+)?\s*\+?$", RegexOptions.IgnoreCase)]
    private static partial Regex YearHeading();

    [GeneratedRegex(@"^(?:≤|<=)\s*([0-9]{1,3})$")]
    private static partial Regex UpToAge();
}
