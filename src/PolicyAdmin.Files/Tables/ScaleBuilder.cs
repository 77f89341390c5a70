using PolicyAdmin.Core.Assumptions;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Rows;
using PolicyAdmin.Files.Values;

namespace PolicyAdmin.Files.Tables;

/// <summary>A cell of an improvement scale. It has a calendar year where the scale goes by year too.</summary>
internal sealed record ScaleCell(int Age, int? Year, Cell Cell, long Line)
{
    public string Place => Year is null ? $"age {Age}" : $"age {Age} in {Year}";
}

/// <summary>Turns the cells of any file format into the rates of an improvement scale.</summary>
internal static class ScaleBuilder
{
    public const string ChooseOne = "choose one with \"column\" (--column in table show)";

    /// <param name="cells">A cell for every age and year, in any order.</param>
    /// <param name="places">How far the heading says that the decimal mark was moved right: 2 for percentages.</param>
    /// <param name="column">Where the cells are, for messages.</param>
    public static ScaleRates Build(List<ScaleCell> cells, int places, string column)
    {
        cells = [.. cells.OrderBy(cell => cell.Age).ThenBy(cell => cell.Year)];
        if (cells.Count == 0)
            throw new InputRefusedException(column, "has no rates");
        if (cells.Find(cell => cell.Year is < ScaleRates.EarliestYear or > ScaleRates.LatestYear) is { } odd)
        {
            var expected = $"a calendar year from {ScaleRates.EarliestYear} to {ScaleRates.LatestYear}";
            throw new InputRefusedException("", $"found the year {odd.Year}; expected {expected}", odd.Line);
        }

        if (cells[^1].Age > ScaleRates.OldestAge)
            throw new InputRefusedException("", $"found the age {cells[^1].Age}; expected 0 to {ScaleRates.OldestAge}", cells[^1].Line);

        // Outside a scale the nearest age applies, so an empty cell at its end would take a rate that may not be meant.
        if (cells.Find(cell => TableBuilder.IsBlank(cell.Cell)) is { } blank)
            throw new InputRefusedException(column, $"found {blank.Cell.Quoted} at {blank.Place}; expected a rate, or 0 for none", blank.Line);

        var rates = Rates(cells, places, column);
        var firstYear = cells.Min(cell => cell.Year);
        var years = (cells.Max(cell => cell.Year) - firstYear ?? 0) + 1;
        RequireEveryCell(cells, firstYear, years, column);
        return new ScaleRates(cells[0].Age, firstYear, [.. rates.Chunk(years)], []);
    }

    private static List<double> Rates(List<ScaleCell> cells, int places, string column)
    {
        var kind = ValueKind.Deaths with { Places = places };
        var rates = TableBuilder.Numbers(cells.ConvertAll(cell => new TableCell(cell.Age, cell.Year, cell.Cell, cell.Line)), kind, column)
            .ConvertAll(value => value.Number);
        if (rates.FindIndex(rate => !ScaleRates.IsRate(rate)) is >= 0 and var index)
        {
            var cell = cells[index];
            var remedy = "Percentages need a % in their cells or heading, and a mortality table is not a scale";
            throw new InputRefusedException(
                column, $"found {cell.Cell.Quoted} at {cell.Place}; expected {ScaleRates.ExpectedRate}. {remedy}", cell.Line);
        }

        // Among percentages, a typed 0.1 may be 10%, or 0.1% without its sign.
        var hasPercentSigns = cells.Exists(cell => WrittenNumber.Of(cell.Cell).Unit.Length > 0);
        var bare = cells.Where((cell, at) => rates[at] != 0 && cell.Cell.Kind == CellKind.Text && WrittenNumber.Of(cell.Cell).Unit.Length == 0);
        if (places == 0 && hasPercentSigns && bare.FirstOrDefault() is { } odd)
            throw new InputRefusedException(column, $"found {odd.Cell.Quoted} at {odd.Place} among percentages; write them all one way", odd.Line);
        return rates;
    }

    /// <summary>The cells are in order and none comes twice, so each must be at the place that its index gives.</summary>
    private static void RequireEveryCell(List<ScaleCell> cells, int? firstYear, int years, string column)
    {
        var count = (cells[^1].Age - cells[0].Age + 1) * years;
        for (var index = 0; index < count; index++)
        {
            var found = cells[Math.Min(index, cells.Count - 1)];
            var expected = found with { Age = cells[0].Age + (index / years), Year = firstYear + (index % years) };
            if (found.Age != expected.Age || found.Year != expected.Year)
            {
                var every = firstYear is null ? "age" : "age and year";
                throw new InputRefusedException(column, $"has no rate for {expected.Place}; expected one for every {every}", found.Line);
            }
        }
    }
}
