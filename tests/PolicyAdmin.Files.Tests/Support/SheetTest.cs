using PolicyAdmin.Application.Intake.Import;

namespace PolicyAdmin.Files.Tests.Support;

/// <summary>Imports a few columns of a sheet. Its policies are term policies of 2020-01-15 at age 40, unless the columns say otherwise.</summary>
public abstract class SheetTest : FileTest
{
    private static readonly string[] Usual = ["productCode=TERM", "issueDate=2020-01-15", "sumAssured=1000", "age=40"];

    /// <param name="headings">Separated by semicolons. A line break starts a second row of them.</param>
    /// <param name="rows">Separated by bars.</param>
    /// <param name="map">As for <c>--map</c>.</param>
    protected ImportOptions Sheet(string headings, string rows, params string[] map)
    {
        var lines = rows.Split('|').Select((row, index) => $"\nP{index + 1};2020;{row}");
        var path = Write($"policyNumber;reference;{headings.Replace("\n", "\n;;", StringComparison.Ordinal)}{string.Concat(lines)}");
        var names = headings.Replace("birthDate", "age", StringComparison.Ordinal).Split(';', '\n');
        var set = Usual.Where(pair => !names.Contains(pair.Split('=')[0]));
        return new ImportOptions(path) { Map = map, Set = [.. set] };
    }

    /// <summary>The same, for policies of another product.</summary>
    protected ImportOptions SheetOf(string product, string headings, string rows, params string[] map)
    {
        var sheet = Sheet(headings, rows, map);
        return sheet with { Set = [.. sheet.Set.Select(pair => pair == Usual[0] ? $"productCode={product}" : pair)] };
    }

    private protected Task<Imported> ImportAsync(string headings, string rows, params string[] map) => Imported.FromAsync(Sheet(headings, rows, map));

    private protected static Task<Imported> ImportCaseAsync(string name) => Imported.FromAsync(new ImportOptions(TestData.Case(name)));
}
