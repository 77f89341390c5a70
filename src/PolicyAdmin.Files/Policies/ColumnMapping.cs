using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Rows;

namespace PolicyAdmin.Files.Policies;

/// <summary>Finds the row of headings, and for each field its column or the value that was set.</summary>
internal sealed class ColumnMapping
{
    private static readonly HashSet<string> KnownHeadings = [.. PolicyField.All.SelectMany(field => field.Headings.Concat(field.LooseHeadings))];

    public ColumnMapping(IReadOnlyList<Row> opening, ImportOptions options)
    {
        var (map, set) = (Pairs(options.Map, "--map"), Pairs(options.Set, "--set"));
        if (map.Keys.FirstOrDefault(set.ContainsKey) is { } both)
            throw new InputRefusedException(both.Label, "is given by both --map and --set; expected one of them");
        if (opening.Count == 0)
            throw new InputRefusedException("", "the file has no rows");

        var best = opening.MaxBy(row => Score(row, options))!;
        var byNumberAlone = map.Count > 0 && map.Values.All(column => column.All(char.IsAsciiDigit));
        Heading = Score(best, options) > 1 && !(byNumberAlone && HoldsValues(best, map.Values)) ? best : byNumberAlone ? null : opening.MaxBy(row => row.Filled);
        Titles = [.. opening.TakeWhile(row => row.Line < Heading?.Line)];
        Columns = [.. (Heading ?? opening[0]).Cells.Select((cell, index) => new Column(index, Heading is null ? "" : cell.Text))];

        var chosen = map.Where(pair => pair.Value.Length > 0).ToDictionary(pair => pair.Key, pair => Column.Find(Columns, pair.Value, $"--map {pair.Key.Label}"));
        var free = Columns.Except(chosen.Values).ToList();
        var faults = new List<Fault>();
        foreach (var field in PolicyField.All)
        {
            if (set.TryGetValue(field, out var value))
                Readers.Add(new FieldReader(field, null, Cell.Written(value), options.Forms));
            else if ((map.ContainsKey(field) ? chosen.GetValueOrDefault(field) : ByHeading(field, free, faults)) is { } column)
                Readers.Add(new FieldReader(field, column, default, options.Forms));
        }

        faults.AddRange(Missing().Where(missing => !faults.Exists(fault => fault.Field == missing.Field)).ToList());
        if (faults.Count > 0)
            throw new InputRefusedException([.. faults, new Fault("", $"the headings are {Column.List(Columns)}", Heading?.Line)]);
    }

    /// <summary>Null where the file has no headings.</summary>
    public Row? Heading { get; }

    public IReadOnlyList<Row> Titles { get; }

    public List<Column> Columns { get; }

    /// <summary>In the order of <see cref="PolicyField.All"/>.</summary>
    public List<FieldReader> Readers { get; } = [];

    public IEnumerable<Column> Unused => Columns.Where(column => column.Name.Length > 0 && !RefusedRows.IsOwn(column) && !Readers.Exists(reader => reader.Column == column));

    /// <summary>How many of a row's cells are headings that mean something to an import.</summary>
    public static int Score(Row row, ImportOptions options) => row.Cells.Where(cell => !cell.IsEmpty).DistinctBy(cell => cell.Text).Count(cell =>
        KnownHeadings.Contains(PolicyField.KeyOf(new Column(0, cell.Text)))
        || (cell.Text.Any(char.IsLetter) && options.Map.Any(pair => Column.KeyOf(pair[(pair.IndexOf('=') + 1)..]) == Column.KeyOf(cell.Text))));

    public FieldReader? ReaderOf(PolicyField field) => Readers.Find(reader => reader.Field == field);

    /// <summary>A policy's own cells, such as TERM and smoker, can pass for headings.</summary>
    private static bool HoldsValues(Row row, IEnumerable<string> columnNumbers) =>
        row.Cells.Index().Any(cell => columnNumbers.Contains($"{cell.Index + 1}") && cell.Item.Text is [>= '0' and <= '9', ..]);

    private static Dictionary<PolicyField, string> Pairs(IReadOnlyList<string> pairs, string option)
    {
        var parsed = new Dictionary<PolicyField, string>();
        foreach (var pair in pairs)
        {
            if (pair.Split('=', 2) is not [var name, var value])
                throw new InputRefusedException(option, $"found \"{Fault.Excerpt(pair)}\"; expected field={(option == "--map" ? "Column" : "value")}");
            if (!parsed.TryAdd(PolicyField.Named(name, option), value.Trim()))
                throw new InputRefusedException(option, $"{Fault.Excerpt(name)} is given twice; expected it once");
        }

        return parsed;
    }

    private Column? ByHeading(PolicyField field, List<Column> free, List<Fault> faults)
    {
        var found = free.FindAll(column => field.Headings.Contains(PolicyField.KeyOf(column)));

        // Beside a birth date, a column that says only "age" may well be the age today.
        if (found.Count == 0 && !(field.Name == "age" && Has("birthDate", field.Insured)))
            found = free.FindAll(column => field.LooseHeadings.Contains(PolicyField.KeyOf(column)));
        if (found.Count > 1)
            faults.Add(new Fault(field.Label, $"could be {string.Join(" or ", found)}; choose with --map {field.Label}=NUMBER"));
        return found.Count == 1 ? found[0] : null;
    }

    private bool Has(string name, int? insured) => Readers.Exists(reader => reader.Field.Name == name && reader.Field.Insured == insured);

    private IEnumerable<Fault> Missing()
    {
        static Fault Lacks(string label, string what) => new(label, $"no column holds {what}; name its column with --map {label}=COLUMN, or give every row one value with --set {label}=VALUE");

        foreach (var field in PolicyField.Required.Where(field => ReaderOf(field) is null))
            yield return Lacks(field.Label, "this field");
        foreach (var age in PolicyField.All.Where(field => field.Name == "age" && !Has("age", field.Insured) && !Has("birthDate", field.Insured)))
        {
            if (age.Insured == 0 || Readers.Exists(reader => reader.Field.Insured >= age.Insured))
                yield return Lacks(age.Label, "the age at issue or the birth date");
        }
    }
}
