using System.Text.RegularExpressions;
using PolicyAdmin.Core;
using PolicyAdmin.Core.Assumptions;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Rows;
using PolicyAdmin.Files.Values;

namespace PolicyAdmin.Files.Tables;

/// <summary>Finds the ultimate and select rates among the parts of a Society of Actuaries file.</summary>
internal static partial class SoaTables
{
    public static TableReading Read(SoaDocument document, TableFile file)
    {
        Check(document);
        var (select, ultimate, column) = Arrange(document.Parts, file.Column, file.Where);
        var cells = select.Select(cell => new TableCell(cell.First, cell.Second, cell.Cell, cell.Line)).Concat(ultimate.Select(cell => new TableCell(cell.First, null, cell.Cell, cell.Line))).ToList();

        // The database files survivors under "Life Table", but now and then rates too.
        var isLifeTable = Column.KeyOf(document.ContentType) == "lifetable" && cells.Exists(cell => WrittenNumber.Of(cell.Cell).Whole() > 1);
        var kind = ValueKind.Of(file.Values) ?? (isLifeTable ? ValueKind.Survivors : ValueKind.Deaths);
        var selectBy = select.Count == 0 ? default(SelectBy?) : file.SelectBy ?? Orientation(document, select);

        // Where the file holds several tables, the others' descriptions say nothing of this one.
        var part = document.Parts.FirstOrDefault(part => part.Cells == ultimate) ?? document.Parts[0];
        string[] words = [document.Name, document.ContentType, part.Description];

        // In this database plain "death rates" are q, so only words that show m count as a title.
        var title = words.FirstOrDefault(CentralRates.ShownBy) ?? "";
        var warnings = kind == ValueKind.Survivors ? [] : CentralRates.Check(file.Values, "", title, string.Join("; ", words), column ?? "the table");
        if (kind.Values == TableValues.M)
            kind = kind with { Places = ValueKind.PlacesIn(title) };

        var (rates, _) = TableBuilder.Build(cells, kind, selectBy, column ?? "");
        return new TableReading(rates, document.Format, document.Name, column, kind.Description, selectBy).WithWarnings(warnings);
    }

    private static void Check(SoaDocument document)
    {
        var name = Fault.Excerpt(document.Name);
        if (SoaScales.IsScale(document))
            throw new InputRefusedException("", $"\"{name}\" is not a mortality table. {ScaleWords.UseAsImprovement}");
        if (!MortalityContent().IsMatch(document.ContentType) && !CentralRates.ShownBy(document.ContentType))
            throw new InputRefusedException("", $"\"{name}\" is not a mortality table: its content type is \"{Fault.Excerpt(document.ContentType)}\"");
        if (OtherTitle().IsMatch(document.Name))
            throw new InputRefusedException("", $"\"{name}\" is not a mortality table: by its name it holds rates or factors of another kind");
        CheckParts(document);
    }

    public static void CheckParts(SoaDocument document)
    {
        var name = Fault.Excerpt(document.Name);
        if (document.Parts.Count == 0 || document.Parts.Any(part => part.Cells.Count == 0))
            throw new InputRefusedException("", $"\"{name}\" has no rates, or a part with none");
        if (document.Parts.FirstOrDefault(part => part.ScalingFactor.Length > 0 && WrittenNumber.Of(new Cell(part.ScalingFactor)).Whole() != 0) is { } scaled)
            throw new InputRefusedException("ScalingFactor", $"found {Fault.Excerpt(scaled.ScalingFactor)}; only unscaled tables, with 0, are read");
    }

    private static (List<SoaCell> Select, IReadOnlyList<SoaCell> Ultimate, string? Column) Arrange(IReadOnlyList<SoaPart> parts, string? wanted, RowFilter? filter)
    {
        if (parts is [var only] && only.Axes.Select(Axis).ToList() is ["age", "year"] or ["year", "age"])
        {
            var year = filter is null ? wanted : YearOf(filter, wanted);
            return ([], OneYear(only, year), $"year {year}");
        }

        if (filter is not null)
            throw new InputRefusedException("where", $"found {Fault.Excerpt($"{filter}")}, but the file has no such column to choose rows by");
        if (parts.FirstOrDefault(part => part.Axes.Select(Axis).ToList() is not (["age"] or ["age", "duration"]) || (part.Axes.Count == 1 && IsGrid(part))) is { } odd)
            throw new InputRefusedException("", $"the table goes by \"{Fault.Excerpt(string.Join(" and ", odd.Axes))}\"; expected age, or age and duration in years");

        // A select period of one year may come as a list, which only its description tells from a table of its own.
        var isSelectList = parts is [var first, var second] && first.Description.Contains("Select Age", StringComparison.Ordinal) && second.Description.Contains("Ultimate Age", StringComparison.Ordinal);
        if (parts.All(part => part.Axes.Count == 1) && parts.Count > 1 && !isSelectList)
            return OnePart(parts, wanted);
        if (wanted is not null)
            throw new InputRefusedException("column", $"found \"{Fault.Excerpt(wanted)}\", but the file holds one table and has no columns to choose from");

        var (earlier, last) = (parts.SkipLast(1).ToList(), parts[^1]);
        if (IsGrid(last))
            throw new InputRefusedException("", "the file does not end with ultimate rates, so nothing follows its select period");
        if ((earlier.Exists(part => part.Axes.Count == 1) && !isSelectList) || (earlier.Count > 1 && !earlier.TrueForAll(IsGrid)))
            throw new InputRefusedException("", $"the file has {parts.Count.Counted("part")}; expected select rates and then one part of ultimate rates");
        return ([.. earlier.SelectMany(part => part.Cells).Select(cell => cell with { Second = cell.Second ?? 1 })], last.Cells, null);
    }

    private static (List<SoaCell>, IReadOnlyList<SoaCell>, string?) OnePart(IReadOnlyList<SoaPart> parts, string? wanted)
    {
        if (parts.Any(part => part.Cells.Zip(part.Cells.Skip(1)).All(pair => pair.Second.First - pair.First.First > 1)))
            throw new InputRefusedException("", "the table is abridged: it gives ages in steps of several years; expected a value for every age");
        var columns = parts.Select((part, index) => new Column(index, part.Description)).ToList();
        var chosen = wanted is null
            ? throw new InputRefusedException("column", $"the file holds several tables; choose one by its number with --column: {string.Join("; ", columns.Select(part => $"{part.Index + 1} for {part.Name}"))}")
            : Column.Find(columns, wanted, "column");
        return ([], parts[chosen.Index].Cells, chosen.Name);
    }

    private static string YearOf(RowFilter filter, string? column) =>
        filter.Conditions is [var only] && Axis(only.Column) == "year" && (column ?? only.Value) == only.Value
            ? only.Value
            : throw new InputRefusedException("where", $"found {Fault.Excerpt($"{filter}")}; expected one year, such as Year=2021, and no other in --column");

    private static List<SoaCell> OneYear(SoaPart part, string? wanted)
    {
        var cells = part.Cells.Where(cell => cell.Second is not null).Select(cell => Axis(part.Axes[0]) == "age" ? cell : cell with { First = cell.Second!.Value, Second = cell.First }).ToList();
        var chosen = cells.FindAll(cell => $"{cell.Second}" == wanted);
        return chosen.Count > 0 ? chosen
            : throw new InputRefusedException("column", $"the file holds a table for each year from {cells.Min(cell => cell.Second)} to {cells.Max(cell => cell.Second)}; choose a year with --column, or as in --where Year={cells.Max(cell => cell.Second)}");
    }

    /// <summary>The British tables whose rows go by attained age differ from the rest only by a duration axis on their ultimate part.</summary>
    private static SelectBy Orientation(SoaDocument document, List<SoaCell> select) =>
        document.Parts[^1].Axes.Count > 1 && select.Exists(cell => cell.Second != select[0].Second) ? throw SelectGrid.UnknownOrientation() : SelectBy.IssueAge;

    private static bool IsGrid(SoaPart part) => part.Cells.Any(cell => cell.Second is not null);

    public static string Axis(string name) => Column.KeyOf(name) switch
    {
        "age" or "ages" or "issueage" or "attainedage" => "age",
        ['d', 'u', .., 'n'] or "durations" => "duration",
        var other => other,
    };

    [GeneratedRegex(@"^(?!.*(improvement|scale|factor)).*(mortality|\bCSO\b|life table|group life)", RegexOptions.IgnoreCase)]
    private static partial Regex MortalityContent();

    [GeneratedRegex(@"adjustment factors$|remarriage table", RegexOptions.IgnoreCase)]
    private static partial Regex OtherTitle();
}
