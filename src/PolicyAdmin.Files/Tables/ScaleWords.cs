using System.Text.RegularExpressions;

namespace PolicyAdmin.Files.Tables;

/// <summary>How a file says that it holds an improvement scale.</summary>
internal static partial class ScaleWords
{
    public const string UseAsImprovement =
        "An improvement scale can be used as the \"improvement\" of a mortality; table show reads one with --improvement";

    public static bool AreIn(string text) => Words().IsMatch(text);

    public static bool AreIn(AgeGrid grid) => AreIn($"{grid.Title} {grid.Corner}") || grid.Columns.Exists(column => AreIn(column.FullName));

    [GeneratedRegex(@"improvement|(?<!\p{L})(scale|skala|reduction|perbaikan|penurunan)(?!\p{L})", RegexOptions.IgnoreCase)]
    private static partial Regex Words();
}
