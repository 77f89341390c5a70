using System.Text.RegularExpressions;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Rows;
using PolicyAdmin.Files.Tables;

namespace PolicyAdmin.Files.ByYear;

/// <summary>What a sheet's rates go by: terms, or policy years.</summary>
/// <param name="Name">Their name in messages.</param>
/// <param name="Examples">Headings to suggest.</param>
/// <param name="Words">The words that only their heading has.</param>
/// <param name="IsLabel">Whether a cell can be one of them.</param>
internal sealed record RowLabels(string Name, string Examples, Regex Words, Func<Cell, bool> IsLabel);

/// <summary>A rate as it was written, and the term or policy year beside it.</summary>
internal sealed record RateRow(Cell Label, Cell Rate, long Line);

/// <summary>Finds a column of terms or policy years and the rates beside it, among any titles and notes.</summary>
internal sealed partial class RateSheet
{
    /// <summary>Rows of units may stand between the headings and the first rate.</summary>
    private const int MostHeadingRows = 3;

    private readonly RowLabels _labels;
    private readonly List<Row> _body;
    private readonly List<Column> _columns;

    /// <summary>More than one where tables stand side by side.</summary>
    private readonly List<Column> _labelColumns;

    public RateSheet(List<Row> rows, char? delimiter, RowLabels labels)
    {
        _labels = labels;
        var top = HeadingRow(rows, labels);
        if (top < 0)
            throw NoLabels(rows, labels);

        var labelPlaces = LabelPlaces(rows, top, labels);
        bool HoldsData(Row row) => row.Cells.Any(RateNumbers.IsRate)
            || labelPlaces.Exists(place => labels.IsLabel(row[place]) || LooksDamaged(row, place));
        var headings = rows[top..rows.FindIndex(top + 1, HoldsData)];
        var below = rows[(top + headings.Count)..].FindAll(row => !headings.Exists(row.Repeats) && !Column.IsTotalsLabel(row.First));
        _body = below.FindAll(HoldsData);
        var others = rows[..top].Concat(below.Where(row => !HoldsData(row)));
        TitlesAndNotes = string.Join(" ", others.SelectMany(row => row.Cells).Where(cell => !cell.IsEmpty).Select(cell => cell.Text));
        CheckWidths(headings.MaxBy(row => row.Width)!, delimiter);

        var groups = top > 0 && rows[top - 1][labelPlaces[0]].IsEmpty ? rows[top - 1] : null;
        _columns = [.. Enumerable.Range(0, rows.Max(row => row.Width)).Select(index => ColumnAt(index, headings, groups))];
        _labelColumns = labelPlaces.ConvertAll(place => _columns[place]);
    }

    public string TitlesAndNotes { get; }

    public IEnumerable<string> Warnings =>
        _body.Where(row => row.IsHidden).Take(1).Select(row => $"hidden rows, such as row {row.Line}, were read like the others");

    public static bool Matches(IReadOnlyList<Row> rows, RowLabels labels) => HeadingRow([.. rows], labels) >= 0;

    /// <summary>The column of rates that the user named, or the only one.</summary>
    public Column Choose(string? wanted)
    {
        // A column of spreadsheet errors still counts, or the one beside it would silently take its place.
        var possible = _columns.FindAll(column => !_labelColumns.Contains(column) && !NumbersRows(column)
            && _body.Exists(row => RateNumbers.IsRate(row[column.Index]) || row[column.Index].Text.StartsWith('#')));
        if (possible.Count == 0)
            throw new InputRefusedException("", $"the file has no rates beside its {_labels.Name}; expected numbers such as 0.05 or 5%");
        if (_labelColumns.Except(possible.Select(LabelsOf)).Any())
            throw new InputRefusedException("", $"several columns may hold the {_labels.Name}; keep one of {Column.List(_labelColumns)}");
        if (wanted is not null)
            return Column.Find(possible, wanted, "column");
        return possible is [var only]
            ? only
            : throw new InputRefusedException(
                "column", $"the file has several columns of rates; give the heading or number of one as \"column\": {Column.List(possible)}");
    }

    /// <summary>The labels of a column of rates are the nearest on its left.</summary>
    public Column LabelsOf(Column rates) => _labelColumns.FindLast(column => column.Index < rates.Index) ?? _labelColumns[0];

    public List<RateRow> RowsOf(Column rates)
    {
        var labels = LabelsOf(rates);
        var rows = _body.Select(row => new RateRow(row[labels.Index], row[rates.Index], row.Line));
        return [.. rows.Where(row => !row.Label.IsEmpty || !TableBuilder.IsBlank(row.Rate))];
    }

    /// <summary>The first row that heads a column of labels. Of rows close together, "Tenor" wins over "Tahun", which may be a title's.</summary>
    private static int HeadingRow(List<Row> rows, RowLabels labels)
    {
        var found = Enumerable.Range(0, Math.Min(rows.Count, RowFile.OpeningRows))
            .Where(index => rows[index].Filled > 1 && LabelPlaces(rows, index, labels).Count > 0).ToList();
        if (found.Count == 0)
            return -1;

        var near = found.FindAll(index => index < found[0] + MostHeadingRows && !rows[index].Cells.Any(RateNumbers.IsRate));
        return near.Where(index => rows[index].Cells.Any(cell => NamesLabels(cell.Text, labels))).Concat(near).Append(found[0]).First();
    }

    private static List<int> LabelPlaces(List<Row> rows, int top, RowLabels labels)
    {
        var next = rows.Skip(top + 1).Take(MostHeadingRows).Where(row => !Column.IsTotalsLabel(row.First)).ToList();
        var places = Enumerable.Range(0, rows[top].Width).Where(place => next.Exists(row => labels.IsLabel(row[place]))).ToList();
        var named = places.FindAll(place => NamesLabels(rows[top][place].Text, labels));
        return named.Count > 0 ? named : places.FindAll(place => NamesTime(rows[top][place], labels));
    }

    /// <summary>"Year" is a heading, but "1 year" is a label.</summary>
    private static bool NamesTime(Cell cell, RowLabels labels) => !labels.IsLabel(cell) && TimeHeading().IsMatch(ValueKind.Words(cell.Text));

    private static bool NamesLabels(string heading, RowLabels labels) =>
        ValueKind.Words(heading) is var words && labels.Words.IsMatch(words) && !RateWord().IsMatch(words);

    /// <summary>A row such as "10 thaun; 6,5*" must be refused, and not pass for a note.</summary>
    private static bool LooksDamaged(Row row, int labelPlace) =>
        row[labelPlace].Text is [>= '0' and <= '9', ..] && row.Cells.Count(cell => cell.Text is [>= '0' and <= '9', ..]) > 1;

    /// <summary>A heading over several columns is written in the first of them, in the row above.</summary>
    private static Column ColumnAt(int index, List<Row> headings, Row? groups)
    {
        var texts = headings.Select(row => row[index].Text).Where(text => text.Length > 0).ToList();
        var above = headings[0][index].IsEmpty && texts.Count > 0 ? headings[0] : groups;
        var group = above?.Cells.Take(index + 1).LastOrDefault(cell => !cell.IsEmpty).Text ?? "";
        return new Column(index, texts.FirstOrDefault() ?? "", group) { Note = string.Join(" ", texts.Skip(1)) };
    }

    private static InputRefusedException NoLabels(List<Row> rows, RowLabels labels)
    {
        var opening = rows.Take(RowFile.OpeningRows).ToList();
        if (opening.Find(row => row.Cells.Any(cell => AgeLabels.IsAgeHeading(cell.Text))) is { } ages)
        {
            return new InputRefusedException(
                "", $"the file goes by age, as a mortality table or an improvement scale does; expected {labels.Name}", ages.Line);
        }

        if (opening.Find(row => row.Cells.Count(cell => labels.IsLabel(cell) && !IsFraction(cell)) > 2) is { } across)
        {
            var remedy = $"put them in a column headed {labels.Examples}, with the rates beside them (in Excel: Paste Special, Transpose)";
            return new InputRefusedException("", $"the {labels.Name} seem to run across this row; {remedy}", across.Line);
        }

        return new InputRefusedException("", $"found no column of {labels.Name} with rates beside it; head that column {labels.Examples}");

        static bool IsFraction(Cell cell) => cell.Text.AsSpan().ContainsAny('.', ',');
    }

    /// <summary>As under "No", or with no heading as R and pandas write them.</summary>
    private bool NumbersRows(Column column) =>
        (column.Key is "" or "unnamed0" || AgeLabels.NamesOtherCount(column.Name))
        && GridLayout.CountsUp(_body.Select(row => row[column.Index]));

    /// <summary>An unquoted decimal comma adds a cell, and between spaces an empty cell cannot be seen. Either would shift the rates.</summary>
    private void CheckWidths(Row headings, char? delimiter)
    {
        var isSpaced = delimiter == DelimitedRows.Spaces;
        bool IsShifted(Row row) => isSpaced ? row.Width != headings.Width : row.Cells.Skip(headings.Width).Any(RateNumbers.IsRate);
        if ((isSpaced || delimiter == ',') && _body.Find(IsShifted) is { } shifted)
        {
            var remedy = isSpaced ? "separate the cells with tabs or commas" : "a number with a comma in it needs quotation marks";
            throw new InputRefusedException(
                "", $"found {shifted.Width.Counted("cell")} under {headings.Width.Counted("heading")}; {remedy}", shifted.Line);
        }
    }

    [GeneratedRegex(@"^(t|n|time|waktu|period|periode|years?|yrs?|tahun|thn|th|months?|bulan|bln)( (ke|t|n|in|years?|tahun|months?|bulan))*$")]
    private static partial Regex TimeHeading();

    [GeneratedRegex(@"\b(rates?|spot|yields?|lapses?|tingkat|bunga)\b")]
    private static partial Regex RateWord();
}
