using System.Text.RegularExpressions;
using PolicyAdmin.Core.Input;
using PolicyAdmin.Files.Rows;

namespace PolicyAdmin.Files.Tables;

/// <summary>Finds an improvement scale in a Society of Actuaries file.</summary>
internal static partial class SoaScales
{
    /// <summary>The database files a few scales under mortality, and then only the name shows what they are.</summary>
    public static bool IsScale(SoaDocument document) => ScaleWords.AreIn(document.ContentType) || ScaleName().IsMatch(document.Name);

    public static ScaleReading Read(SoaDocument document, string? wanted)
    {
        if (!IsScale(document))
        {
            var (name, content) = (Fault.Excerpt(document.Name), Fault.Excerpt(document.ContentType));
            throw new InputRefusedException("", $"\"{name}\" is not an improvement scale: its content type is \"{content}\"");
        }

        SoaTables.CheckParts(document);
        var part = Choose(document.Parts, wanted, "scales");
        var column = document.Parts.Count > 1 ? part.Description : null;
        return new ScaleReading(ScaleBuilder.Build(Cells(part), places: 0, column ?? ""), document.Format, document.Name, column);
    }

    public static SoaPart Choose(IReadOnlyList<SoaPart> parts, string? wanted, string kind)
    {
        var columns = parts.Select((part, index) => new Column(index, part.Description)).ToList();
        if (wanted is not null)
            return parts[Column.Find(columns, wanted, "column").Index];
        return parts is [var only]
            ? only
            : throw new InputRefusedException("column", $"the file holds several {kind}; {ScaleBuilder.ChooseOne}: {Column.List(columns)}");
    }

    private static List<ScaleCell> Cells(SoaPart part)
    {
        var isList = part.Cells.All(cell => cell.Second is null);
        var isGrid = part.Cells.All(cell => cell.Second is not null);
        return part.Axes.Select(SoaTables.Axis).ToList() switch
        {
            ["age"] when isList => [.. part.Cells.Select(cell => new ScaleCell(cell.First, null, cell.Cell, cell.Line))],
            ["age", "year"] when isGrid => [.. part.Cells.Select(cell => new ScaleCell(cell.First, cell.Second, cell.Cell, cell.Line))],
            ["year", "age"] when isGrid => [.. part.Cells.Select(cell => new ScaleCell(cell.Second!.Value, cell.First, cell.Cell, cell.Line))],
            _ => throw new InputRefusedException(
                "", $"the scale goes by \"{Fault.Excerpt(string.Join(" and ", part.Axes))}\"; expected a list by age, or a grid by age and year"),
        };
    }

    [GeneratedRegex(@"^(projection |improvement )?scale\b", RegexOptions.IgnoreCase)]
    private static partial Regex ScaleName();
}
