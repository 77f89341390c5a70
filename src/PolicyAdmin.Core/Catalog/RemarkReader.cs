using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Core.Catalog;

/// <summary>Gathers the remarks of a catalog file that the stored catalog does not have yet.</summary>
internal sealed class RemarkReader(ProductCatalog stored)
{
    private const int LongestText = 4000;
    private const int MostLines = 100;

    private readonly HashSet<Remark> _inFile = [];

    public List<Remark> Added { get; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>Reads the <c>remarks</c> of an object.</summary>
    /// <param name="fields">The object.</param>
    /// <param name="subject">Null where the object itself has a fault.</param>
    /// <param name="parts">The remarks on its parts, such as a basis's mortality. They join its own, each under the part's path.</param>
    public void Read(JsonFields fields, RemarkSubject? subject, IEnumerable<(string Path, JsonField Remarks)>? parts = null)
    {
        var text = TextOf(fields["remarks"]);
        foreach (var (path, remarks) in parts ?? [])
        {
            if (TextOf(remarks) is { Length: > 0 } more)
                text = $"{text}\n{path}: {more}".TrimStart();
        }

        if (text.Length > LongestText)
            fields.Refuse("remarks", $"found {text.Length.Counted("character")}; expected at most {LongestText:N0}");
        if (text.Length == 0 || subject is null)
            return;

        // An old file must change nothing, so remarks that were replaced do not come back by being repeated.
        var remark = new Remark(subject, text);
        if (!stored.Remarks.Contains(remark) && _inFile.Add(remark))
            Added.Add(remark);
        else if (stored.RemarksOn(subject) is { } latest && latest != text)
            Warnings.Add($"{subject}: the remarks \"{Fault.Excerpt(text)}\" were replaced by \"{Fault.Excerpt(latest)}\", which stay; to go back, reword them");
    }

    /// <summary>One text, or a list of lines. Empty where there is none.</summary>
    private static string TextOf(JsonField field)
    {
        var lines = (field.IsArray ? field.Items(most: MostLines) : [field]) ?? [];
        return string.Join('\n', lines.Select(line => line.OptionalText(LongestText, allowLineBreaks: true))).ReplaceLineEndings("\n").Trim();
    }
}
