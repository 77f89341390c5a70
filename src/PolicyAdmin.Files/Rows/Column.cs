using System.Text.RegularExpressions;
using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Files.Rows;

/// <summary>A column's place from 0, its heading, and the heading over it that it may share with others.</summary>
internal sealed partial record Column(int Index, string Name, string Group = "")
{
    /// <summary>What a second row of headings adds under its name, such as a unit.</summary>
    public string Note { get; init; } = "";

    public string FullName => $"{$"{Group} {Name}".Trim()} {Note}".Trim();

    public string Key => KeyOf(Name);

    /// <summary>A heading with its letter case, spaces and punctuation taken out.</summary>
    public static string KeyOf(string heading) => PolicyWords.KeyOf(heading);

    public static string WithoutBrackets(string heading) => Brackets().Replace(heading, " ").Trim();

    public static bool IsTotalsLabel(Cell cell) => TotalsLabel().IsMatch(cell.Text);

    public static string List(IEnumerable<Column> columns) => string.Join(", ", columns.Take(40)) + (columns.Skip(40).Any() ? ", …" : "");

    /// <summary>The one column that a user means by a heading or by a number from 1.</summary>
    public static Column Find(IReadOnlyList<Column> columns, string wanted, string field)
    {
        var key = KeyOf(wanted);
        Func<Column, bool>[] tests =
        [
            column => column.Name == wanted.Trim(),
            column => column.Name.Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase),
            column => $"{column.Index + 1}" == wanted.Trim(),
            column => key.Length > 0 && (column.Key == key || KeyOf(column.FullName) == key),
            column => key.Length > 0 && (KeyOf(WithoutBrackets(column.Name)) == key || KeyOf(column.Group) == key),
        ];
        return tests.Select(test => columns.Where(test).ToList()).FirstOrDefault(found => found.Count > 0) switch
        {
            [var only] => only,
            null => throw new InputRefusedException(field, $"there is no column \"{Fault.Excerpt(wanted)}\"; expected the heading or number of one of {List(columns)}"),
            var several => throw new InputRefusedException(field, $"\"{Fault.Excerpt(wanted)}\" is ambiguous; give the number of one of {List(several)}"),
        };
    }

    public override string ToString() => FullName.Length == 0 ? $"column {Index + 1}" : $"column {Index + 1} \"{Fault.Excerpt(FullName)}\"";

    [GeneratedRegex(@"\([^()]*\)|\[[^\[\]]*\]")]
    private static partial Regex Brackets();

    [GeneratedRegex(@"^((grand|sub)[ -]?)?(totals?|sum|jumlah|average|mean|rata-rata)(:|( \p{L}+){0,3} ?:?| \(.*\))$", RegexOptions.IgnoreCase)]
    private static partial Regex TotalsLabel();
}
