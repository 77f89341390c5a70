using PolicyAdmin.Application.Intake.Import;
using PolicyAdmin.Core.Assumptions;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Rows;
using PolicyAdmin.Files.Values;

namespace PolicyAdmin.Files.Tables;

/// <summary>A cell of a table. A select cell has its duration as the file counts it, from 0 or from 1.</summary>
internal sealed record TableCell(int Age, int? Duration, Cell Cell, long Line);

/// <summary>Turns the cells of any file format into chances of death.</summary>
internal static class TableBuilder
{
    public const int OldestAge = 200;

    private const int MostFaults = 20;

    /// <summary>From this age on, so few are alive that observed central rates run wild.</summary>
    private const int VeryOldAge = 90;

    /// <summary>Where <paramref name="kind"/> is null the values must show it. Gives the kind that was used.</summary>
    public static (TableRates Rates, ValueKind Kind) Build(List<TableCell> cells, ValueKind? kind, SelectBy? selectBy, string column)
    {
        var firstDuration = FirstDuration(cells);
        var values = Numbers(cells.FindAll(cell => !IsBlank(cell.Cell)), kind, column);
        var ultimate = Ultimate(values, column);
        var warnings = new List<string>();
        var isNamed = kind is not null;
        kind ??= ValueKind.Shown([.. ultimate.Values], column);
        if (!isNamed && kind != ValueKind.Deaths)
            warnings.Add($"nothing says what {column} holds; by its values it was read as {kind.Description}");
        CheckRange(values, kind, column);

        var q = ToDeaths([.. ultimate.Values.Select(value => (double?)value)], kind, ultimate.Keys.First(), column).ConvertAll(rate => rate!.Value);
        if (q.Count == 0)
            throw new InputRefusedException(column, "has too few survivors to give a rate");
        warnings.AddRange(MissingEnds(cells, isClosed: q.Contains(1)));
        if (kind.Values == TableValues.M && values.Find(value => value.Number > 2) is { } wild)
            warnings.Add($"m at age {wild.At.Age} is {wild.Number}, and above 2 it leaves no one alive, so it was read as q = 1");
        var select = selectBy is { } by ? Select(values, firstDuration, by, kind, ultimate, column) : null;
        return (TableChecks.Apply(new TableRates(ultimate.Keys.First(), q, select, warnings), isNamed, column), kind);
    }

    public static bool IsBlank(Cell cell) =>
        cell.Text.ToUpperInvariant() is "" or "-" or "–" or "—" or "." or "NA" or "N/A" or "#N/A" or "NAN" or "NULL" or "<NA>" or "NONE" or @"\N";

    private static void CheckRange(List<Value> values, ValueKind kind, string column)
    {
        var scale = Math.Pow(10, kind.Places);
        var range = kind.Values switch
        {
            TableValues.L => "not below 0",
            TableValues.M => $"from 0 to {2 * scale}",
            _ => $"from 0 to {scale}, or {ValueKind.Remedy}",
        };
        Refuse(values.Where(value => value.Number < 0 || value.Number > Highest(value) || !double.IsFinite(value.Number)).Select(value =>
            new Fault(column, $"found {value.At.Cell.Quoted} at age {value.At.Age}; expected {kind.Description}, {range}", value.At.Line)));

        double Highest(Value value) => kind.Values switch
        {
            TableValues.L => double.MaxValue,
            TableValues.M => value.At.Age < VeryOldAge ? 2 : double.MaxValue,
            _ => 1,
        };
    }

    /// <summary>A gap inside a table is refused, but one at either end only shortens it, which must not go unseen.</summary>
    private static IEnumerable<string> MissingEnds(List<TableCell> cells, bool isClosed)
    {
        // A select table starts where its first policy year does. It has empty corners by design.
        var firstYear = cells.Min(cell => cell.Duration);
        var isSelect = firstYear is not null;
        var column = cells.Where(cell => cell.Duration == firstYear).OrderBy(cell => cell.Age).ToList();
        var before = column.TakeWhile(cell => IsBlank(cell.Cell)).ToList();
        var after = column.Skip(column.FindLastIndex(cell => !IsBlank(cell.Cell)) + 1).ToList();
        if (before.Count == column.Count)
            yield break;

        if (before.Exists(cell => !isSelect || !cell.Cell.IsEmpty))
            yield return $"{AgesHave(before)} no rate, so the table starts at age {column[before.Count].Age}";
        if (after.Count > 0 && !isSelect && !isClosed)
            yield return $"{AgesHave(after)} no rate, so the table stops early";

        static string AgesHave(List<TableCell> blank) =>
            blank.Count == 1 ? $"age {blank[0].Age} has" : $"ages {blank[0].Age} to {blank[^1].Age} have";
    }

    private static int FirstDuration(List<TableCell> cells)
    {
        var durations = cells.Select(cell => cell.Duration).OfType<int>().Distinct().Order().ToList();
        return durations.Count == 0 ? 0
            : durations[0] is 0 or 1 && durations[^1] - durations[0] == durations.Count - 1 && durations.Count <= OldestAge ? durations[0]
            : throw new InputRefusedException("", $"found the select durations {Fault.Excerpt(string.Join(", ", durations))}; expected each year from 0 or from 1");
    }

    /// <summary>The cells as numbers, with one decimal mark for all. An age that comes twice is refused.</summary>
    public static List<Value> Numbers(List<TableCell> cells, ValueKind? kind, string column)
    {
        var numbers = cells.ConvertAll(cell => (At: cell, Number: WrittenNumber.Of(cell.Cell)));
        Refuse(numbers.Where(cell => !cell.Number.IsNumber || cell.Number.Unit is not ("" or "%" or "‰"))
            .Select(cell => new Fault(column, $"found {cell.At.Cell.Quoted} at age {cell.At.Age}; expected a number", cell.At.Line)));
        Refuse(cells.Where(cell => cell.Age is < 0 or > OldestAge).Select(cell => new Fault("", $"found the age {cell.Age}; expected 0 to {OldestAge}", cell.Line)));
        Refuse(cells.GroupBy(cell => (cell.Age, cell.Duration)).Where(same => same.Count() > 1).Take(1).Select(same =>
            new Fault(column, $"age {same.Key.Age} comes again, after line {same.First().Line}; expected one value for each age", same.ElementAt(1).Line)));

        var survey = new NumberSurvey(column);
        foreach (var (at, number) in numbers)
            survey.See(number, at.Cell, at.Line);

        // Cells such as 99,511 with no fraction anywhere else are whole survivors, unless they are said to be rates.
        var thousands = cells.Exists(cell => cell.Cell.Text.Contains(',')) ? DecimalMark.Point : DecimalMark.Comma;
        var mark = survey.Proven("write them all one way") ?? (kind is null or { Values: TableValues.L } && numbers.Count(cell => cell.Number.IsDoubtful) > 1 ? thousands : survey.ForRates());
        return numbers.ConvertAll(cell => new Value(cell.At, WrittenNumber.ToDouble(cell.Number.With(mark)!, cell.Number.Unit switch { "%" => 2, "‰" => 3, _ => kind?.Places ?? 0 })));
    }

    private static SortedDictionary<int, double> Ultimate(List<Value> values, string column)
    {
        var ultimate = values.Where(value => value.At.Duration is null).OrderBy(value => value.At.Age).ToList();
        if (ultimate.Count < 2)
            throw new InputRefusedException(column, "has values for fewer than two ages, so it is not a mortality table");
        var gaps = ultimate.Zip(ultimate.Skip(1), (before, after) => (Before: before.At, After: after.At)).Where(pair => pair.After.Age != pair.Before.Age + 1).ToList();
        if (gaps.Count > ultimate.Count / 2)
            throw new InputRefusedException(column, $"the table is abridged: age {gaps[0].Before.Age} is followed by {gaps[0].After.Age}; expected a value for every age", gaps[0].After.Line);
        Refuse(gaps.Select(gap => new Fault(column, $"has no value between ages {gap.Before.Age} and {gap.After.Age}; expected one for every age", gap.After.Line)));
        return new SortedDictionary<int, double>(ultimate.ToDictionary(value => value.At.Age, value => value.Number));
    }

    private static SelectRates Select(List<Value> values, int firstDuration, SelectBy by, ValueKind kind, SortedDictionary<int, double> ultimate, string column)
    {
        var cells = values.Where(value => value.At.Duration is not null)
            .Select(value => (Year: value.At.Duration!.Value - firstDuration, value.At.Age, value.Number))
            .Select(cell => cell with { Age = by == SelectBy.AttainedAge ? cell.Age - cell.Year : cell.Age })
            .Where(cell => cell.Age >= 0)
            .ToDictionary(cell => (cell.Age, cell.Year), cell => cell.Number);
        if (cells.Count == 0)
            throw new InputRefusedException(column, "the select part has no rates");

        var (years, ages) = (cells.Keys.Max(cell => cell.Year) + 1, cells.Keys.Where(cell => by == SelectBy.IssueAge || cell.Year == 0).Select(cell => cell.Age).DefaultIfEmpty().ToList());
        var rows = new List<IReadOnlyList<double?>>();
        for (var age = ages.Min(); age <= ages.Max(); age++)
        {
            var row = Enumerable.Range(0, years).Select(year => cells.TryGetValue((age, year), out var value) ? value : default(double?)).ToList();
            if (kind.Values == TableValues.L)
                row.Add(ultimate.TryGetValue(age + years, out var alive) ? alive : null);
            row = ToDeaths(row, kind, age, column);

            // Empty cells past the table's last age end a row. Any other stays, so that a policy which needs it is refused.
            while (row is [_, .., null] && (age + row.Count - 1 > ultimate.Keys.Last() || row.Contains(1)))
                row.RemoveAt(row.Count - 1);
            rows.Add(row.Count > 0 ? row : [null]);
        }

        return new SelectRates(ages.Min(), rows);
    }

    /// <summary>Survivors give one rate fewer than they have ages, since nothing tells how many outlive the last.</summary>
    private static List<double?> ToDeaths(List<double?> values, ValueKind kind, int firstAge, string column)
    {
        if (kind.Values == TableValues.M)
            return values.ConvertAll(m => m is null ? null : (double?)CentralRates.ToDeaths(m.Value));
        if (kind.Values != TableValues.L)
            return kind.Values == TableValues.P ? values.ConvertAll(p => (double?)(1 - (decimal?)p)) : values;

        var years = values.Zip(values.Skip(1), (start, end) => (Start: start, End: end)).ToList();
        Refuse(years.Index().Where(year => year.Item.End > year.Item.Start).Select(year =>
            new Fault(column, $"the table holds survivors, not rates, and they rise from {year.Item.Start} at age {firstAge + year.Index} to {year.Item.End} a year later")));
        return [.. years.TakeWhile(year => year.Start != 0).Select(year => (year.Start - year.End) / year.Start)];
    }

    /// <summary>Throws if there is any fault, and cuts a long list short.</summary>
    public static void Refuse(IEnumerable<Fault> faults)
    {
        var all = faults.ToList();
        if (all.Count > 0)
            throw new InputRefusedException(all.Count > MostFaults ? [.. all.Take(3), new Fault("", $"and {all.Count - 3} more such faults")] : all);
    }

    public sealed record Value(TableCell At, double Number);
}
