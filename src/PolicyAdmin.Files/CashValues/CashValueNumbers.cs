using PolicyAdmin.Application.Intake.Import;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Policies;
using PolicyAdmin.Files.Rows;
using PolicyAdmin.Files.Tables;
using PolicyAdmin.Files.Values;

namespace PolicyAdmin.Files.CashValues;

/// <summary>Reads the values of a table of cash values, with one decimal mark for the whole table.</summary>
internal static class CashValueNumbers
{
    private const string Remedy = "write thousands with no separator, as in 1000, and add a 0 to three decimals, as in 1.2340";

    /// <summary>A wrong reading of 1.000 is a thousand times out, which no real step from one year to the next comes near.</summary>
    private const double LargestStep = 100;

    /// <summary>For each row, its values from year 1.</summary>
    public static List<double[]> Read(CashValueSheet table)
    {
        var rows = table.Body.ConvertAll(row => Entries(row, table));
        var mark = MarkOf([.. rows.SelectMany(row => row)]);
        return rows.ConvertAll(row => Values(row, mark));
    }

    private static List<Entry> Entries(Row row, CashValueSheet table)
    {
        var entries = table.Years.Select(column => new Entry(column, row[column.Index], row.Line)).ToList();
        var count = entries.FindLastIndex(entry => !TableBuilder.IsBlank(entry.Cell)) + 1;
        if (count == 0)
            throw new InputRefusedException("", "this row has no values; expected one for each year from 1", row.Line);

        foreach (var entry in entries[..count])
        {
            if (TableBuilder.IsBlank(entry.Cell))
                throw entry.Refusal("a later year has a value, so this one needs one too; write 0 for none");
            var isAmount = entry.Number.Unit.Length == 0 || Vocabulary.Currency(entry.Number.Unit) is not null;
            if (!entry.Number.IsNumber || !isAmount || Vocabulary.IsScale(entry.Cell.Format?.Words ?? ""))
                throw entry.Refusal("expected a value for each 1,000 of sum assured");

            // This is the second half of 1,000 or 12,05, which a row that ends early has room for.
            if (table.Delimiter == ',' && entry.Cell.Text is ['0', >= '0' and <= '9', ..])
                throw entry.Refusal("a number with a comma in it needs quotation marks");
        }

        return entries[..count];
    }

    private static DecimalMark MarkOf(List<Entry> entries)
    {
        var survey = new NumberSurvey("");
        foreach (var entry in entries)
            survey.See(entry.Number, entry.Cell, entry.Line);

        if (survey.Proven("write them all one way") is { } proven)
            return proven;
        return entries.Find(entry => entry.Number.IsDoubtful) is { } doubtful
            ? throw doubtful.Refusal($"it may hold thousands or decimals, and no other value shows which; {Remedy}")
            : DecimalMark.Point;
    }

    private static double[] Values(List<Entry> row, DecimalMark mark)
    {
        double[] values = [.. row.Select(entry => WrittenNumber.ToDouble(entry.Number.With(mark)!) + 0.0)];
        foreach (var (index, entry) in row.Index())
        {
            if (values[index] < 0 || !double.IsFinite(values[index]))
                throw entry.Refusal("expected a value of 0 or more");
            if (entry.Number.IsDoubtful && IsOutOfStep(values, index))
                throw entry.Refusal(FormattableString.Invariant($"it reads as {values[index]}, which does not fit the years beside it; {Remedy}"));
        }

        return values;
    }

    private static bool IsOutOfStep(double[] values, int index)
    {
        double[] neighbours = [values.ElementAtOrDefault(index - 1), values.ElementAtOrDefault(index + 1)];
        return Array.Exists(neighbours, other => other > 0 && Math.Max(other / values[index], values[index] / other) > LargestStep);
    }

    private sealed record Entry(Column Column, Cell Cell, long Line)
    {
        public WrittenNumber Number { get; } = WrittenNumber.Of(Cell);

        public InputRefusedException Refusal(string cause) => new(Column.ToString(), $"found {Cell.Quoted}; {cause}", Line);
    }
}
