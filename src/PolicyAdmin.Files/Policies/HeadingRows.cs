using System.Text.RegularExpressions;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Rows;
using PolicyAdmin.Files.Values;

namespace PolicyAdmin.Files.Policies;

/// <summary>Finds the row of headings, and the rows above and below it that belong to it, such as a row of units.</summary>
internal sealed partial class HeadingRows
{
    private const int MostRowsBelow = 3;

    private static readonly HashSet<string> Known = [.. PolicyField.All.SelectMany(field => field.Headings.All)];

    private static readonly HashSet<string> OfPolicies =
    [
        .. PolicyField.OfIssue.SelectMany(field => field.Headings.Certain.Concat(field.Headings.Loose)),
        .. PolicyField.Required.SelectMany(field => field.Headings.ForLoans.Concat(field.Headings.ForAnnuities)),
    ];

    public HeadingRows(IReadOnlyList<Row> opening, FieldChoices choices)
    {
        if (opening.Count == 0)
            throw new InputRefusedException("", "the file has no rows");
        Main = FindMain(opening, choices);
        PlainColumns = [.. (Main ?? opening[0]).Cells.Select((cell, index) => new Column(index, Main is null ? "" : cell.Text))];
        Titles = [.. opening.TakeWhile(row => row.Line < Main?.Line)];
        var after = opening.Skip(Main is null ? 0 : Titles.Count + 1).ToList();
        Below = Main is null ? [] : [.. after.Take(MostRowsBelow).TakeWhile(row => ContinuesHeadings(row, after, choices))];
        FirstRows = after[Below.Count..];
        Columns = Main is null ? PlainColumns : Combine();
    }

    /// <summary>Null where the file has no headings.</summary>
    public Row? Main { get; }

    public IReadOnlyList<Row> Titles { get; }

    /// <summary>The rows under the main one that are headings too.</summary>
    public IReadOnlyList<Row> Below { get; }

    public long LastLine => Below.Count > 0 ? Below[^1].Line : Main?.Line ?? 0;

    /// <summary>The first rows under the headings, which show what kind of values a column has.</summary>
    public IReadOnlyList<Row> FirstRows { get; }

    /// <summary>The columns by the main row alone.</summary>
    public IReadOnlyList<Column> PlainColumns { get; }

    public IReadOnlyList<Column> Columns { get; private set; }

    /// <summary>How many of a row's cells are the headings of a table of policies.</summary>
    public static int Score(Row row, FieldChoices choices) => row.Cells.Where(cell => !cell.IsEmpty).DistinctBy(cell => cell.Text).Count(cell =>
        OfPolicies.Contains(PolicyField.KeyOf(cell.Text))
        || (cell.Text.Any(char.IsLetter) && choices.Map.Values.Any(wanted => Column.KeyOf(wanted) == Column.KeyOf(cell.Text))));

    /// <summary>The key to find a column's field by: that of all its heading where that is known, and else of its name.</summary>
    public static string KeyOf(Column column)
    {
        var upper = $"{column.Group} {column.Name}".Trim();
        var upperOnlyGroups = upper.Length == 0 || InsuredGroup().IsMatch(upper);

        // A heading that spans several columns names only the first, unless the words under it are understood.
        var isOnlySpanned = column.Name.Length == 0 && !IsUnit(column.Note);
        string[] readings =
        [
            column.FullName,
            $"{column.Name} {column.Note} {column.Group}".Trim(),
            $"{column.Note} {upper}".Trim(),
            Vocabulary.SaysMonthsAlone(column.Note) ? $"{upper} months" : "",
            isOnlySpanned ? "" : upper,
            column.Name,
            upperOnlyGroups ? column.Note : "",
        ];
        return readings.Select(PolicyField.KeyOf).FirstOrDefault(Known.Contains) ?? PolicyField.KeyOf(column.Name);
    }

    /// <summary>Whether a title or a note says that something is counted in months. "Issued in the month of May" does not.</summary>
    public static bool SaysInMonths(Row note) => InMonths().IsMatch(TextOf(note));

    public static bool IsUnit(string text) => Unit().IsMatch(text);

    public static bool IsMonthsUnit(Cell cell) => Unit().IsMatch(cell.Text) && PolicyWords.SaysMonths(cell.Text);

    /// <summary>Gives the unit to each column of terms that a note such as "Tenor dalam bulan" names.</summary>
    public void TakeUnitFrom(Row note)
    {
        // With both units in it, the note does not say which column has which.
        if (InYears().IsMatch(TextOf(note)))
            return;
        var named = Columns.Where(column => column.Note.Length == 0 && Names(note, column)).ToList();
        bool IsPartOfLongerName(Column column) =>
            named.Exists(other => other.Key != column.Key && other.Key.Contains(column.Key, StringComparison.Ordinal));
        bool IsMeant(Column column) =>
            named.Contains(column) && !IsPartOfLongerName(column) && Known.Contains($"{column.Key}months");
        Columns = [.. Columns.Select(column => IsMeant(column) ? column with { Note = "(months)" } : column)];
    }

    private static string TextOf(Row row) => string.Join(' ', row.Cells.Select(cell => cell.Text));

    private static bool Names(Row note, Column column) =>
        column.Key.Length > 2 && Column.KeyOf(TextOf(note)).Contains(column.Key, StringComparison.Ordinal);

    private static Row? FindMain(IReadOnlyList<Row> opening, FieldChoices choices)
    {
        var best = opening.MaxBy(row => Score(row, choices))!;
        var byNumberAlone = choices.Map.Count > 0 && choices.Map.Values.All(column => column.All(char.IsAsciiDigit));
        if (Score(best, choices) > 1 && !(byNumberAlone && HoldsValues(best, choices.Map.Values)))
            return best;
        return byNumberAlone ? null : opening.MaxBy(row => row.Filled);
    }

    /// <summary>A policy's own cells, such as TERM and smoker, can pass for headings.</summary>
    private static bool HoldsValues(Row row, IEnumerable<string> columnNumbers) =>
        row.Cells.Index().Any(cell => columnNumbers.Contains($"{cell.Index + 1}") && cell.Item.Text is [>= '0' and <= '9', ..]);

    private static bool IsValue(Cell cell) => WrittenNumber.Of(cell).IsNumber || WrittenDate.Of(cell).IsDate;

    /// <summary>Reports often number their columns: (1), (2), (3).</summary>
    private static bool NumbersColumns(Row row) =>
        row.Filled > 3 && row.Cells.Where(cell => !cell.IsEmpty).Index()
            .All(cell => cell.Item.Text.Trim('(', ')', '[', ']', '-') == $"{cell.Index + 1}");

    private static bool IsKnown(string heading) => Known.Contains(PolicyField.KeyOf(heading));

    /// <summary>A lone cell under the headings may also be the name of a section, which belongs to no column.</summary>
    private static bool Qualifies(string heading, string text) =>
        text is ['(' or '[', ..] || Unit().IsMatch(text) || IsKnown($"{heading} {text}") || IsKnown($"{heading} months");

    /// <summary>It has words where the rows below have values, and no policy number. A policy with gaps is no heading.</summary>
    private bool ContinuesHeadings(Row row, List<Row> after, FieldChoices choices)
    {
        if (NumbersColumns(row))
            return true;
        if (row.Repeats(Main!) || Array.Exists(row.Cells, IsValue) || !after.Exists(other => Array.Exists(other.Cells, IsValue)))
            return false;
        if (row.Filled == 1 && !Qualifies(Main![row.Width - 1].Text, row.First.Text))
            return false;

        var mapped = choices.Map.GetValueOrDefault(PolicyField.PolicyNumber, "");
        bool HoldsPolicyNumbers(Column column) => mapped.Length > 0
            ? mapped == $"{column.Index + 1}" || Column.KeyOf(mapped) == column.Key
            : PolicyField.PolicyNumber.Headings.All.Contains(PolicyField.KeyOf(column.Name));
        bool IsHeadingUnder(Column column) => row[column.Index].Text is var text
            && (text is "" or "-" or ['(' or '[', ..] || IsKnown(text) || IsKnown($"{column.Name} {text}"));
        return PlainColumns.Where(HoldsPolicyNumbers).All(IsHeadingUnder);
    }

    private List<Column> Combine()
    {
        var below = Below.Where(row => !NumbersColumns(row)).ToList();
        var above = Titles.Count > 0 && Titles[^1].Line == Main!.Line - 1 ? Titles[^1] : null;
        var aboveHoldsUnits = above is not null && above.Cells.All(cell => cell.IsEmpty || Unit().IsMatch(cell.Text));
        var width = below.Select(row => row.Width).Append(PlainColumns.Count).Max();
        var columns = new List<Column>();
        for (var index = 0; index < width; index++)
        {
            var name = Main![index].Text;
            var note = string.Join(' ', below.Select(row => row[index].Text).Where(text => text.Length > 0));
            var over = above?[index].Text ?? "";
            var left = columns.LastOrDefault();

            // A heading that is merged over several columns stands in the first of them.
            var group = "";
            var isUnit = aboveHoldsUnits || (over is ['(' or '[', ..] && Unit().IsMatch(over));
            if (over.Length > 0 && (isUnit || IsKnown($"{over} {name}")))
                group = over;
            else if (name.Length == 0 && note.Length > 0 && left is { Note.Length: > 0 })
                group = $"{left.Group} {left.Name}".Trim();
            else if (over.Length == 0 && name.Length > 0 && left is { Group.Length: > 0 } && IsKnown($"{left.Group} {name}"))
                group = Unit().IsMatch(left.Group) ? "" : left.Group;
            columns.Add(new Column(index, name, group) { Note = HeadingNotes.Spelt($"{group} {name}", note) });
        }

        return columns;
    }

    [GeneratedRegex(
        @"^[(\[]?\s*((in|dalam|dlm|satuan)\s+)*(years?|yrs?|tahun|thn|th|months?|mths?|mos?|bulan|bln|bl|days|hari|weeks|minggu"
        + @"|rp\.?|rupiah|idr|usd|eur|gbp|sgd|myr|aud|jpy|(us)?\$|[€£%])\s*[)\]]?$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Unit();

    [GeneratedRegex(
        @"(\b(in|dalam|dlm|satuan|unit)[\s:]+|[:=]\s*)(months|bulan|bln)\b"
        + @"(?!\s+(ini|lalu|berjalan|[0-9]|jan|feb|mar|apr|mei|may|jun|jul|agu|aug|sep|okt|oct|nov|des|dec))",
        RegexOptions.IgnoreCase)]
    private static partial Regex InMonths();

    [GeneratedRegex(@"\b(years|(dalam|satuan) tahun)\b", RegexOptions.IgnoreCase)]
    private static partial Regex InYears();

    [GeneratedRegex("^(data )?(tertanggung|peserta|insured|life assured)( data| details)?$", RegexOptions.IgnoreCase)]
    private static partial Regex InsuredGroup();
}
