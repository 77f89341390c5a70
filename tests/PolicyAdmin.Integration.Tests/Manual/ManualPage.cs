using System.Text.RegularExpressions;
using PolicyAdmin.Integration.Tests.Web.Api;

namespace PolicyAdmin.Integration.Tests.Manual;

/// <summary>A fenced block of a page.</summary>
internal sealed record CodeBlock(string Language, string Text);

/// <summary>A Markdown page of the repository, or one section of it.</summary>
internal sealed partial class ManualPage(string text)
{
    public string Text => text;

    public IReadOnlyList<CodeBlock> Blocks =>
        [.. Fence().Matches(text).Select(block => new CodeBlock(block.Groups["language"].Value, block.Groups["text"].Value))];

    /// <summary>The targets of its links and images.</summary>
    public IEnumerable<string> Links => Link().Matches(Prose).Select(link => link.Groups["target"].Value);

    /// <summary>The anchors that GitHub makes from its headings.</summary>
    public IEnumerable<string> Anchors => Heading().Matches(Prose)
        .Select(heading => Punctuation().Replace(heading.Groups["title"].Value, "").Replace(' ', '-').ToLowerInvariant());

    private string Prose => Fence().Replace(text, "");

    /// <param name="file">A path that is absolute, or relative to the top of the repository.</param>
    public static ManualPage Read(string file) => new(File.ReadAllText(Snapshot.PathOf(file)));

    /// <summary>The text from a second-level heading up to the next one.</summary>
    public ManualPage Section(string title) =>
        new(Assert.Single(text.Split("\n## "), section => section.StartsWith($"{title}\n", StringComparison.Ordinal)));

    [GeneratedRegex(@"^```(?<language>\w*)\n(?<text>.*?)^```$", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Fence();

    [GeneratedRegex(@"\]\((?<target>[^)\s]+)\)")]
    private static partial Regex Link();

    [GeneratedRegex("^#+ (?<title>.+)$", RegexOptions.Multiline)]
    private static partial Regex Heading();

    [GeneratedRegex(@"[^\w -]")]
    private static partial Regex Punctuation();
}
