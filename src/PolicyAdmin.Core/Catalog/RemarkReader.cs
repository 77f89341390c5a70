using PolicyAdmin.Core.Input;

namespace PolicyAdmin.Core.Catalog;

/// <summary>Gathers the remarks of a catalog file that the stored catalog does not have yet.</summary>
internal sealed class RemarkReader(ProductCatalog stored)
{
    private const int LongestText = 4000;
    private const int MostLines = 100;

    public List<Remark> Added { get; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>Reads the <c>remarks</c> of an object. Its <paramref name="subject"/> is null where the object itself has a fault.</summary>
    public void Read(JsonFields fields, RemarkSubject? subject)
    {
        if (TextOf(fields["remarks"]) is not { } text || subject is null)
            return;

        // An old file must change nothing, so remarks that were replaced do not come back by being repeated.
        var remark = new Remark(subject, text);
        if (!stored.Remarks.Contains(remark) && !Added.Contains(remark))
            Added.Add(remark);
        else if (stored.RemarksOn(subject) is { } latest && latest != text)
            Warnings.Add($"{subject}: the remarks \"{Fault.Excerpt(text)}\" were replaced by \"{Fault.Excerpt(latest)}\", which stay; to go back, reword them");
    }

    /// <summary>One text, or a list of lines.</summary>
    private static string? TextOf(JsonField field)
    {
        var lines = (field.IsArray ? field.Items(most: MostLines) : [field]) ?? [];
        var text = string.Join('\n', lines.Select(line => line.OptionalText(LongestText, allowLineBreaks: true))).ReplaceLineEndings("\n").Trim();
        if (text.Length <= LongestText)
            return text.Length > 0 ? text : null;
        field.Refuse($"found {text.Length.Counted("character")}; expected at most {LongestText:N0}");
        return null;
    }
}
