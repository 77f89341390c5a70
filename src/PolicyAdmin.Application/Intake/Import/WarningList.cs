using System.Text.RegularExpressions;

namespace PolicyAdmin.Application.Intake.Import;

/// <summary>
/// The warnings of a file's rows, each once, with its count and first lines.
/// Those that differ only in their values are of one kind, and only a few of a kind are shown, so that none crowds out another.
/// </summary>
internal sealed partial class WarningList
{
    private const int MostKinds = 100;
    private const int MostOfAKind = 5;
    private const int MostLines = 3;

    private readonly Dictionary<string, Repeats> _byText = [];
    private readonly OrderedDictionary<string, Kind> _kinds = [];
    private long _ofOtherKinds;

    public void Add(string warning, long line)
    {
        if ((_byText.GetValueOrDefault(warning) ?? PlaceFor(warning)) is not { } repeats)
        {
            _ofOtherKinds++;
            return;
        }

        repeats.Count++;
        if (repeats.Lines.Count < MostLines)
            repeats.Lines.Add(line);
    }

    public IEnumerable<string> Lines()
    {
        foreach (var kind in _kinds.Values)
        {
            foreach (var text in kind.Texts)
            {
                var repeats = _byText[text];
                var count = repeats.Count > 1 ? $" ({repeats.Count.Counted("time")}, {repeats.Where})" : "";
                yield return $"line {repeats.Lines[0]}: {text}{count}";
            }

            if (kind.Others.Count > 0)
                yield return $"{kind.Others.Count.Counted("more warning")} like the one above, with other values, {kind.Others.Where}";
        }

        if (_ofOtherKinds > 0)
            yield return $"{_ofOtherKinds.Counted("more warning is", "more warnings are")} not shown";
    }

    private Repeats? PlaceFor(string warning)
    {
        var wording = Value().Replace(warning, "");
        if (!_kinds.TryGetValue(wording, out var kind))
        {
            if (_kinds.Count == MostKinds)
                return null;
            kind = _kinds[wording] = new Kind([], new Repeats());
        }

        if (kind.Texts.Count == MostOfAKind)
            return kind.Others;
        kind.Texts.Add(warning);
        return _byText[warning] = new Repeats();
    }

    /// <summary>Text in quotation marks, or a word with a digit in it. The field that a warning opens with stays.</summary>
    [GeneratedRegex("\"[^\"]*\"| [^ ]*[0-9][^ ]*", RegexOptions.NonBacktracking)]
    private static partial Regex Value();

    private sealed record Kind(List<string> Texts, Repeats Others);

    private sealed class Repeats
    {
        public long Count { get; set; }

        public List<long> Lines { get; } = [];

        public string Where => $"on line{(Count == 1 ? "" : "s")} {string.Join(", ", Lines)}{(Count > Lines.Count ? ", …" : "")}";
    }
}
