using System.Text.Json.Nodes;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Assumptions;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Rows;
using PolicyAdmin.Files.Values;

namespace PolicyAdmin.Files.Tables;

/// <summary>Several tables under one row of headings, told apart by columns such as Year or Sex.</summary>
internal sealed class StackedTables
{
    private const int MostLabelsShown = 8;

    private readonly List<Row> _all;
    private readonly List<Column> _columns;
    private readonly Column _ages;
    private readonly List<(Column Column, string Label)> _chosen = [];
    private readonly Dictionary<Column, Dictionary<Row, string>> _labels = [];

    public StackedTables(List<Row> body, List<Column> columns, Column ages, RowFilter? filter)
    {
        _all = body;
        _columns = columns.FindAll(column => column != ages);
        _ages = ages;
        Rows = body;
        foreach (var condition in filter?.Conditions ?? [])
        {
            var column = Column.Find(_columns, condition.Column, "where");
            var kept = With(Rows, column, condition.Value);
            if (!kept.Exists(HasAge))
            {
                var cause = $"no row has \"{Fault.Excerpt(condition.Value)}\" in {column}; expected one of {ListLabels(Rows, column)}";
                throw new InputRefusedException("where", cause);
            }

            Rows = kept;
            _chosen.Add((column, condition.Value));
        }
    }

    /// <summary>The rows that meet the user's conditions.</summary>
    public List<Row> Rows { get; }

    /// <summary>The values that the rows were chosen by, which may say what the table holds.</summary>
    public IEnumerable<string> ChosenLabels => _chosen.Select(choice => choice.Label);

    public bool ChoosesBy(Column column) => _chosen.Exists(choice => choice.Column == column);

    public IEnumerable<string> Warnings()
    {
        if (_chosen.Count == 0)
            yield break;

        foreach (var (column, _) in _chosen.Where(choice => choice.Column.Key is "duration" or "dur" or "durasi" or "policyyear"))
            yield return $"{column} seems to hold the durations of a select table; the rates of one duration were read as a whole table";

        // A mistyped label on a table's first or last row would shorten it unseen.
        var kept = Rows.FindAll(HasAge);
        foreach (var (edge, step) in new[] { (kept[0], -1), (kept[^1], 1) })
        {
            if (_all.ElementAtOrDefault(_all.IndexOf(edge) + step) is { } next && AgeOf(next) == AgeOf(edge) + step)
                yield return $"line {next.Line} has age {AgeOf(next)}, next to the rows that were chosen, but was left out by --where";
        }
    }

    /// <summary>Refuses rows that still hold more than one table, and offers the conditions that pick the first.</summary>
    public void RequireOneTable()
    {
        var rows = Rows.FindAll(HasAge);
        if (RepeatedAge(rows) is not { } again)
            return;

        var offered = new List<(Column Column, string Label)>();
        var table = rows;
        foreach (var column in _columns.Where(column => HoldsLabels(rows, column)))
        {
            var label = LabelsOf(column)[rows[0]];
            var narrower = With(table, column, label);
            if (RepeatedAge(table) is not null && label.Length > 0 && narrower.Count > 1 && narrower.Count < table.Count)
            {
                offered.Add((column, label));
                table = narrower;
            }
        }

        var cause = $"the file is not a mortality table with one row for each age: {again[_ages.Index].Quoted} comes again in {_ages}";
        if (offered.Count == 0)
            throw new InputRefusedException("", $"{cause}. Fix that row, or put several tables side by side", again.Line);
        var choices = string.Join("; ", offered.Select(offer => $"{offer.Column} has {ListLabels(rows, offer.Column)}"));
        throw new InputRefusedException("", $"{cause}. Choose one table, as with {Options([.. _chosen, .. offered])}: {choices}", again.Line);
    }

    private static string Options(List<(Column Column, string Label)> conditions)
    {
        var options = new List<string>();
        var json = new JsonObject();
        foreach (var (column, label) in conditions)
        {
            var name = column.Name.Length > 0 ? Fault.Excerpt(column.Name) : $"{column.Index + 1}";
            var condition = $"{name}={Fault.Excerpt(label)}";
            var needsQuotes = condition.Any(letter => !char.IsLetterOrDigit(letter) && !"=_-+.".Contains(letter));
            options.Add(needsQuotes ? $"--where \"{condition}\"" : $"--where {condition}");
            json[name] = Fault.Excerpt(label);
        }

        return $"{string.Join(' ', options)} (\"where\": {JsonOutput.Write(json)} in JSON)";
    }

    /// <summary>Labels are alike in any letter case, and 2021.0 is 2021.</summary>
    private static string KeyOf(string label) =>
        WrittenNumber.Of(new Cell(label)) is { Unit: "" } number && number.Whole() is { } whole ? $"{whole}" : label.ToUpperInvariant();

    private int? AgeOf(Row row) => AgeLabels.Age(row[_ages.Index]);

    private bool HasAge(Row row) => AgeOf(row) is not null;

    private Row? RepeatedAge(List<Row> rows)
    {
        var seen = new HashSet<int?>();
        return rows.Find(row => !seen.Add(AgeOf(row)));
    }

    private List<Row> With(List<Row> rows, Column column, string label)
    {
        var labels = LabelsOf(column);
        var wanted = KeyOf(label);
        return rows.FindAll(row => KeyOf(labels[row]) == wanted);
    }

    /// <summary>A label may stand on the first row of its table alone, as merged cells and pivot tables leave it.</summary>
    private Dictionary<Row, string> LabelsOf(Column column)
    {
        if (_labels.TryGetValue(column, out var labels))
            return labels;

        labels = [];
        var label = "";
        foreach (var row in _all)
        {
            if (!row[column.Index].IsEmpty)
                label = row[column.Index].Text;
            labels[row] = label;
        }

        return _labels[column] = labels;
    }

    /// <summary>Whether a column has a few words or whole numbers, each on many rows.</summary>
    private bool HoldsLabels(List<Row> rows, Column column)
    {
        if (rows.Exists(row => GridLayout.IsValue(row[column.Index]) && WrittenNumber.Of(row[column.Index]).Whole() is null))
            return false;
        return DistinctLabels(rows, column).Count * 2 <= rows.Count;
    }

    private List<string> DistinctLabels(List<Row> rows, Column column) =>
        [.. rows.Where(HasAge).Select(row => LabelsOf(column)[row]).Where(label => label.Length > 0).Distinct()];

    private string ListLabels(List<Row> rows, Column column)
    {
        var labels = DistinctLabels(rows, column).ConvertAll(Fault.Excerpt);
        return string.Join(", ", labels.Count <= MostLabelsShown ? labels : [.. labels.Take(MostLabelsShown - 2), "…", labels[^1]]);
    }
}
