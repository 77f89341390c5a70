using System.Text.RegularExpressions;
using PolicyAdmin.Integration.Tests.Web.Api;

namespace PolicyAdmin.Integration.Tests.Manual;

public sealed partial class ManualTextTests
{
    private static readonly string Root = Snapshot.PathOf("");

    public static TheoryData<string> Pages => [.. PageFiles().Select(file => Path.GetRelativePath(Root, file))];

    [Theory]
    [MemberData(nameof(Pages))]
    public void Every_relative_link_leads_to_a_file_and_a_heading(string page)
    {
        var broken = ManualPage.Read(page).Links.Where(link => !IsExternal(link) && !Resolves(link, page)).ToList();

        Assert.True(broken.Count == 0, $"{page} has broken links: {string.Join(", ", broken)}");
    }

    [Fact]
    public void The_README_links_to_every_page()
    {
        var pages = Directory.GetFiles(Path.Combine(Root, "docs"), "*.md").Select(file => $"docs/{Path.GetFileName(file)}");

        Assert.Empty(pages.Except(ManualPage.Read("README.md").Links));
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void No_command_stores_a_sample_in_the_real_book(string page) =>
        Assert.DoesNotMatch(StoresSample(), ManualPage.Read(page).Text);

    [Fact]
    public void The_walk_through_defines_the_same_scratch_command_as_the_reference() =>
        Assert.Contains(Reader.ScratchDefinition, ManualPage.Read("docs/files.md").Text, StringComparison.Ordinal);

    private static IEnumerable<string> PageFiles() =>
    [
        Path.Combine(Root, "README.md"),
        Path.Combine(Root, "CONTRIBUTING.md"),
        .. Directory.GetFiles(Path.Combine(Root, "docs"), "*.md"),
        .. Directory.GetFiles(Path.Combine(Root, "src"), "README.md", SearchOption.AllDirectories),
    ];

    private static bool IsExternal(string link) => link.Contains("://", StringComparison.Ordinal);

    private static bool Resolves(string link, string page)
    {
        var parts = link.Split('#', 2);
        var target = parts[0].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page)!, parts[0]);
        if (!Path.Exists(Path.Combine(Root, target)))
            return false;
        return parts is not [_, var anchor] || ManualPage.Read(target).Anchors.Contains(anchor);
    }

    [GeneratedRegex(@"policyadmin (catalog apply|import) [^`\n]*samples/")]
    private static partial Regex StoresSample();
}
